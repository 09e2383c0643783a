// The generated getter and setter of one field.
import { literal, type Scope } from '../base/generate.js';
import { settings } from '../base/state.js';
import type { Accessor } from '../descriptor/install.js';
import { throwRefusal } from '../issue/validation-error.js';
import type { RuntimeField } from '../value/spec.js';
import { needsJournal } from '../write/write.js';
import { acceptCode, bindPart, glueScope, ruleTests } from './accept-code.js';

/** Where an accessor will stand. */
interface AccessorContext {
  /** An expression on `this` that holds only if `routeOf` would answer `direct`. */
  isDirect: string;
  /** Whether the class is a model, whose constructor has filled the slots. */
  isModel?: boolean;
}

/** For the fields that a model is declared with. */
export const ON_MODEL: AccessorContext = {
  isDirect: 'this[NODE] === undefined && this[INSTANCE_BRAND] === NO_TIE && activity.busy === 0',
  isModel: true,
};

/** For a field that `define` attaches. On a model it takes the general way. */
const ON_ANY_CLASS: AccessorContext = {
  isDirect: 'this[WRITE] === undefined && activity.busy === 0',
};

/** An expression that holds only if `handOut` would have nothing to do for the field `self`. */
function isHandedOutCode(self: string): string {
  return `(this[NODE] === undefined ? ${self}.knownInnerRules === false : this[NODE]?.isLinked || this[NODE]?.tie !== undefined) || activity.isRuleRunning`;
}

function getterCode(
  scope: Scope,
  field: RuntimeField,
  self: string,
  slot: string,
  context: AccessorContext,
): string {
  const { read } = field.spec;
  const { deprecated } = field.options;
  const general = `return ${self}.get(this);`;
  if (deprecated || (field.isMutable && !context.isModel)) return general;
  if (context.isModel && !(read || field.isMutable || field.absence.mayBeUnset))
    return `return ${slot};`;
  const value = read
    ? `stored === null ? null : ${bindPart(scope, field, 'read', read)}(stored, this, ${literal(field.name)})`
    : 'stored';
  return `const stored = ${slot};
    if (stored !== undefined && stored !== ABSENT${field.isMutable ? ` && (${isHandedOutCode(self)})` : ''}) return ${value};
    ${field.absence.storesUndefined && !field.options.fallback ? 'if (stored === ABSENT) return undefined;' : ''}
    ${general}`;
}

function setterCode(
  scope: Scope,
  field: RuntimeField,
  self: string,
  slot: string,
  context: AccessorContext,
): string {
  const { once, deprecated } = field.options;
  const general = `${self}.set(this, value);`;
  if (once || deprecated || needsJournal(field)) return general;
  const store = `if (${context.isDirect}) ${slot} = value;
    else ${context.isModel ? `this[WRITE](this, ${self}, value)` : `${self}.store(this, value)`};`;
  if (field.storesInput) {
    return `if (${ruleTests(scope, field, 'value').join(' && ')}) {
      ${store}
    } else ${general}`;
  }
  const refuse = `${scope.bind('refuse', throwRefusal)}(this, ${literal(field.name)}, value);`;
  return `if (value === undefined || typeof value === 'object') return ${general}
    let source = VALUES, partDepth = 1, prepared;
    ${acceptCode(scope, field, 'value', 'values', refuse)}
    if (value === undefined) return ${self}.store(this, value);
    ${store}`;
}

/** A field's accessor, which does at once what `get` and `set` would do in the usual case. */
export function accessorCode(scope: Scope, field: RuntimeField, context: AccessorContext): string {
  const self = bindPart(scope, field, 'field', field);
  const slot = `this[${bindPart(scope, field, 'slot', field.slot)}]`;
  return `{
    get() {
      ${getterCode(scope, field, self, slot, context)}
    },
    set(value) {
      ${setterCode(scope, field, self, slot, context)}
    },
  }`;
}

/** The generated accessor of a field that is attached by itself; `undefined` where that is off. */
export function generateAccessor(
  field: RuntimeField,
  context = ON_ANY_CLASS,
  variables = {},
): Accessor | undefined {
  if (!settings.compile) return undefined;
  const scope = glueScope(variables);
  return scope.run(field.name, `return ${accessorCode(scope, field, context)};`);
}
