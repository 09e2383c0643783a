import { isRecord } from '../base/data.js';
import { generate } from '../base/generate.js';
import { RuntimeField } from '../field/field.js';
import { acceptCode, scopeOf } from '../field/glue.js';
import { JSON_DATA, type Kind, rule, VALUES } from '../field/kind.js';
import { KeptKeys, sift, toDocument } from '../instance/document.js';
import { type Instance, KEPT, LAYOUT, type Layout, type ModelType } from '../instance/layout.js';
import { gather, type Key, Refusal, refuseWith } from '../issue/refusal.js';
import { toError, type ValidationError } from '../issue/validation-error.js';
import { construct, orThrow } from '../load/construct.js';
import { refusalOf } from '../load/load.js';
import { isFaithful } from './marks.js';

/** A field for what `unknown: 'keep'` kept. Its JSON is the document less the attributes. */
function restField(layout: Layout): RuntimeField {
  const spec: Kind = {
    kind: 'rest',
    rules: [rule('type', 'an object', 'object', isRecord)],
    parse(record) {
      const rest = new KeptKeys();
      return sift(record, layout.places, false, rest, 0) ?? rest;
    },
    toJson: (rest) => toDocument({ [LAYOUT]: layout, [KEPT]: rest }, 0),
  };
  return Object.assign(new RuntimeField(spec, { default: () => ({}) }), {
    name: '...',
    slot: KEPT,
  });
}

/** One field for each slot of an instance, in the order in which `construct` takes values. */
export function storedFields(layout: Layout): readonly RuntimeField[] {
  return layout.unknown === 'keep' ? [...layout.fields, restField(layout)] : layout.fields;
}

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
  const all = new Set([field]);
  for (const { kind, options, spec } of all) {
    if (options.convert || spec.standard || spec.model || kind === 'union') return true;
    for (const part of spec.inner?.() ?? []) all.add(part);
  }
  return false;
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

/** Turns JSON forms into stored forms or refusals, in place, and tells whether all passed. */
function acceptorOf(fields: readonly RuntimeField[]): (forms: unknown[]) => boolean {
  const scope = scopeOf({ Refusal, source: JSON_DATA, next: 1 });
  const steps = fields.map(
    (field, index) =>
      `v=forms[${index}];${acceptCode(scope, field, 'v', 'passed=false')}forms[${index}]=v;`,
  );
  return (
    generate(
      'stored',
      scope,
      `return forms=>{let v,passed=true;${steps.join('\n')}return passed}`,
    ) ??
    ((forms) =>
      fields.reduce((passed, field, index) => {
        forms[index] = field.accept(forms[index], JSON_DATA, 1);
        return passed && !(forms[index] instanceof Refusal);
      }, true))
  );
}

/** The function that makes an instance from one JSON form per field. It uses the array up. */
export function loaderOf(
  type: ModelType,
  fields: readonly RuntimeField[],
): (forms: unknown[]) => Instance {
  const accept = acceptorOf(fields);
  const { length } = type[LAYOUT].fields;
  return (forms) => {
    if (accept(forms)) return orThrow(type, construct(type, forms, VALUES));
    const rest = forms[length];
    const ofRest = rest instanceof Refusal ? gather(undefined, rest, '...') : undefined;
    return orThrow(type, refusalOf(type, forms, VALUES, ofRest));
  };
}
