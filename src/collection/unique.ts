import type { RuntimeField } from '../field/field.js';
import { identity } from '../field/identity.js';
import { gather, type Refusal, refuse } from '../issue/refusal.js';

/** Changes how often `index` counts a value, and returns the new count. */
export function count(index: Map<unknown, number>, key: unknown, by: number): number {
  const total = (index.get(key) ?? 0) + by;
  if (total) index.set(key, total);
  else index.delete(key);
  return total;
}

export function repeated(item: RuntimeField, stored: unknown, position: number): Refusal {
  const value = item.deep ? undefined : item.read(stored);
  const refusal = refuse('unique', 'an item that is not yet in the list', value, true);
  for (const problem of item.deep ? refusal.problems : [])
    problem.stock = 'repeats an earlier item';
  return gather(undefined, refusal, position);
}

/** Refuses each item that repeats an earlier one. */
export function refuseRepeats(item: RuntimeField, items: readonly unknown[]): Refusal | undefined {
  const seen = new Set<unknown>();
  let all: Refusal | undefined;
  for (let position = 0; position < items.length && !all?.final; position++) {
    const size = seen.size;
    seen.add(identity(item, items[position]));
    if (seen.size === size) all = gather(all, repeated(item, items[position], position));
  }
  return all;
}
