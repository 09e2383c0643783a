// Copies of an instance share its kept keys, so an edit makes new ones.

import { take } from '../base/data.js';
import type { FieldTable, Place, RuntimeField } from '../value/spec.js';
import { KeptKeys } from './kept-keys.js';

/** What is kept of an object: `null` if the document had that in its place, nothing if it had nothing. */
export type Kept = KeptKeys | null | undefined;

/** The field that holds what a model keeps, if it keeps keys. */
export function keptFieldOf({ fields, storedFields }: FieldTable): RuntimeField | undefined {
  return storedFields[fields.length];
}

/** The value of an unclaimed key. */
export function keptValue(kept: Kept, key: string): unknown {
  return kept?.values && take(kept.values, key);
}

/**
 * `kept` with other values for some unclaimed keys, and another `Kept` for some inner places.
 * `undefined` removes a key, and a new one comes last.
 */
export function editKept(kept: Kept, place: Place, edits: ReadonlyMap<string, unknown>): KeptKeys {
  const keys = [...new Set([...(kept?.keys ?? []), ...edits.keys()])];
  const edited = new KeptKeys(
    keys.filter((key) => !edits.has(key) || edits.get(key) !== undefined),
  );
  for (const key of edited.keys) {
    const isPlace = place.get(key) instanceof Map;
    const before = isPlace ? kept?.inner(key) : keptValue(kept, key);
    const value = edits.has(key) ? edits.get(key) : before;
    if (value === undefined) continue;
    if (isPlace) edited.keepInner(key, value as KeptKeys | null);
    else edited.keep(key, value);
  }
  return edited;
}

/** Calls `visit` for each unclaimed key whose value is not the same in two states, at any depth. */
export function forEachKeptChange(
  place: Place,
  before: Kept,
  after: Kept,
  visit: (path: string[], from: unknown, to: unknown) => void,
): void {
  for (const key of new Set([...(before?.keys ?? []), ...(after?.keys ?? [])])) {
    const claim = place.get(key);
    if (claim instanceof Map) {
      forEachKeptChange(claim, before?.inner(key), after?.inner(key), (path, from, to) =>
        visit([key, ...path], from, to),
      );
      continue;
    }
    const from = keptValue(before, key);
    const to = keptValue(after, key);
    if (from !== to && JSON.stringify(from) !== JSON.stringify(to)) visit([key], from, to);
  }
}
