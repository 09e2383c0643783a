import { isPlainObject, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { createLeaf } from '../field/field.js';
import type { FieldFactory, Json } from '../field/types.js';
import { gather, MAX_DEPTH, Refusal, refuse, tooDeep } from '../issue/refusal.js';
import { dataFromCells } from '../text/data.js';
import { canonicalText } from '../value/canonical.js';
import { clone } from '../value/clone.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';

/** A frozen copy of a JSON value, or a `Refusal`. A key whose value is `undefined` is left out. */
export function frozenJson(input: unknown, depth: number): unknown {
  const type = typeof input;
  if (type === 'string' || type === 'boolean' || input === null || Number.isFinite(input)) {
    return input;
  }
  const isList = Array.isArray(input);
  if (!isList && !isPlainObject(input)) return refuse('type', 'a JSON value', input, 'json');
  if (depth >= MAX_DEPTH) return tooDeep();
  const copy = (isList ? [] : {}) as Properties;
  let refusal: Refusal | undefined;
  for (const key of isList ? input.keys() : Object.keys(input)) {
    const item = (input as Properties)[key];
    if (item === undefined && !isList) continue;
    const stored = frozenJson(item, depth + 1);
    if (stored instanceof Refusal) refusal = gather(refusal, stored, key);
    else put(copy, key as string, stored);
    if (refusal?.isFinal) break;
  }
  return refusal ?? Object.freeze(copy);
}

/** A field of any JSON value, held as a frozen copy: assign a new value to change it. */
export const json: FieldFactory<Json> = (given?: unknown) => {
  const options = fieldOptions<FieldOptions>('json', given);
  return createLeaf(
    {
      kind: 'json',
      withOptions: json,
      text: { fromCells: dataFromCells(options), isJson: true },
      holdsDoubles: true,
      parse: (input, _source, depth) => frozenJson(input, depth),
      toJson: clone,
      identity: (stored) => canonicalText(stored),
    },
    options,
  );
};
