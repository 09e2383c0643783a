// The generated getter and setter of one field.
import { literal, type Scope } from '../base/generate.js';
import { throwRefusal } from '../issue/validation-error.js';
import { acceptCode, bindPart, ruleTests, storesInput } from './glue.js';
import type { RuntimeField } from './kind.js';
import { isOmissible, mayBeAbsent } from './traits.js';

/** What an accessor may take for granted on the class that gets it, as expressions on `this`. */
export interface AccessorContext {
  /** Tells whether nothing else needs to know of a write. */
  isUnobserved: string;
  /** Tells whether a value of `field` that can change inside needs nothing before it is read. */
  mayHandOut?(field: string): string;
  /** Whether the class is a model, whose constructor has filled the slots. */
  isModel?: boolean;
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
  const mayHandOut = field.isMutable ? context.mayHandOut?.(self) : 'true';
  if (deprecated || !mayHandOut) return general;
  if (context.isModel && !(read || field.isMutable || mayBeAbsent(field))) return `return ${slot};`;
  const value = read
    ? `stored === null ? null : ${bindPart(scope, field, 'read', read)}(stored, this, ${literal(field.name)})`
    : 'stored';
  return `const stored = ${slot};
    if (stored !== undefined && stored !== ABSENT${field.isMutable ? ` && (${mayHandOut})` : ''}) return ${value};
    ${isOmissible(field) && !field.options.fallback ? 'if (stored === ABSENT) return undefined;' : ''}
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
  if (once || deprecated || field.isMutable || field.spec.leads) return general;
  const store = `if (${context.isUnobserved}) ${slot} = value;
    else ${context.isModel ? `this[TRACKER].write(this, ${self}, value)` : `${self}.store(this, value)`};`;
  if (storesInput(field)) {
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
