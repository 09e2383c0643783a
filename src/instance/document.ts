// An instance as plain data in JSON shape.

import { put, take } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { clone } from '../value/clone.js';
import type { Place, RuntimeField } from '../value/spec.js';
import type { KeptKeys } from './kept-keys.js';

/** Writes an instance, which stands inside `depth` objects. */
export type ToJson = (instance: object, depth: number) => Properties;

/** The JSON under one key: of a field, or of the object that holds further ones. */
export function writeClaim(
  instance: object,
  claim: RuntimeField | Place,
  kept: KeptKeys | undefined,
  key: string,
  depth: number,
): unknown {
  if (!(claim instanceof Map)) return claim.toJson(claim.held(instance), depth);
  const inner = kept?.inner(key);
  const record = writePlace(instance, claim, inner ?? undefined, depth + 1);
  // An object that the document lacked is written only if a field inside it has a value.
  return inner || Object.keys(record).length ? record : inner;
}

/** One object of the JSON form: the keys that it came with in their order, then the new ones. */
export function writePlace(
  instance: object,
  place: Place,
  kept: KeptKeys | undefined,
  depth: number,
): Properties {
  const record: Properties = {};
  const keptValues = kept?.values;
  const keys = kept?.keys ?? [];
  let claimed = 0;
  for (const key of keys) {
    const claim = place.get(key);
    const value = claim
      ? writeClaim(instance, claim, kept, key, depth)
      : keptValues && clone(take(keptValues, key), depth);
    if (claim) claimed++;
    if (value !== undefined) put(record, key, value);
  }
  if (claimed === place.size) return record;
  for (const [key, claim] of place) {
    if (keys.includes(key)) continue;
    const value = writeClaim(instance, claim, kept, key, depth);
    if (value !== undefined) put(record, key, value);
  }
  return record;
}
