import { LAYOUT } from '../base/protocol.js';
import { loading, settings } from '../base/state.js';
import { acceptCode, glueScope } from '../codegen/accept-code.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { gather, type Key, Refusal, refuseWith } from '../issue/refusal.js';
import { toError, type ValidationError } from '../issue/validation-error.js';
import type { ClassPlan } from '../load/class-plan.js';
import { construct, orThrow, refusalOf } from '../load/construct.js';
import { planOf } from '../load/plan-of.js';
import { anyPart, choicesOf, leafOf, modelOf } from '../value/parts.js';
import { JSON_DATA, VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { isFaithful } from './marks.js';

/** The error for a value that a model accepts and a store cannot keep, or the other way round. */
export function formatError(
  model: object,
  path: readonly Key[],
  message: string,
  format?: string,
): ValidationError {
  return toError(model, gather(undefined, refuseWith('format', message, format), ...path));
}

/** Whether loading, at any depth, transforms a value or chooses its field or class. */
function mayLoadOtherwise(field: RuntimeField): boolean {
  return anyPart(
    field,
    (part) =>
      part.options.convert || leafOf(part)?.standard || modelOf(part) || choicesOf(part).length > 1,
  );
}

const UNFAITHFUL =
  'cannot be stored, as it would not load as the same value: look for a convert or a schema that ' +
  'changes its own result, a union whose options look alike in JSON, or a subclass with more fields';

/** The function that gives a stored form's JSON form. It refuses one that would load otherwise. */
export function serialiserOf(model: object, field: RuntimeField): (stored: unknown) => unknown {
  if (!mayLoadOtherwise(field)) return (stored) => field.toJson(stored, 1);
  return (stored) => {
    const json = field.toJson(stored, 1);
    const loaded = field.accept(json, JSON_DATA, 1);
    if (!(loaded instanceof Refusal) && isFaithful(field, stored, loaded)) return json;
    throw formatError(model, [field.name], UNFAITHFUL);
  };
}

type AcceptAll = (forms: unknown[]) => boolean;

function generateAcceptAll(fields: readonly RuntimeField[]): AcceptAll | undefined {
  const scope = glueScope({ source: JSON_DATA, partDepth: 1 });
  const steps = fields.map(
    (field, index) => `value = forms[${index}];
      ${acceptCode(scope, field, 'value', 'json', 'passed = false;')}
      forms[${index}] = value;`,
  );
  return scope.run(
    'stored',
    `return function acceptAll(forms) {
      let value, prepared, passed = true;
      ${steps.join('\n')}
      return passed;
    };`,
  );
}

/** Turns JSON forms into stored forms or refusals, in place, and tells whether all passed. */
function acceptorOf(fields: readonly RuntimeField[]): AcceptAll {
  const general: AcceptAll = (forms) =>
    fields.reduce((passed, field, index) => {
      forms[index] = field.accept(forms[index], JSON_DATA, 1);
      return passed && !(forms[index] instanceof Refusal);
    }, true);
  return (settings.compile && generateAcceptAll(fields)) || general;
}

/** The function that makes an instance from one JSON form per slot. It uses the array up. */
export function loaderOf(type: ModelType): (forms: unknown[]) => ModelInstance {
  const { fields, storedFields } = type[LAYOUT];
  const accept = acceptorOf(storedFields);
  let plan: ClassPlan | undefined;
  return (forms) => {
    plan ??= planOf(type);
    const construction = { plan, source: VALUES, depth: 0, known: loading.unbound };
    if (accept(forms)) return orThrow(type, construct(construction, forms));
    const kept = forms[fields.length];
    const ofKept = kept instanceof Refusal ? gather(undefined, kept, '...') : undefined;
    return orThrow(type, refusalOf(type, forms, VALUES, ofKept));
  };
}
