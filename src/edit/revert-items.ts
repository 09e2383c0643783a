// Taking a write to a list back, after other writes may have moved its items.

import { append } from '../base/data.js';
import { nodeOf } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import { identityOf } from '../value/compare.js';
import { childOf, containerOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { isSameValue } from './state.js';

/** A write to a list, and the items that stood before and behind it. */
export interface Splice {
  readonly start: number;
  readonly removed: readonly unknown[];
  readonly added: readonly unknown[];
  /** Each has one item, or none at an end of the list. */
  readonly previous: readonly unknown[];
  readonly next: readonly unknown[];
}

/** What tells an item wherever it stands: an instance is itself, and anything else is its value. */
function tokenOf(part: RuntimeField, stored: unknown): unknown {
  const [owner, child] = childOf(part, stored) ?? [];
  return child && !containerOf(owner) && !nodeOf(child)?.refuseWrite
    ? unwrap(child)
    : identityOf(part, stored);
}

/** Whether the list still has the write at its index. */
export function isInPlace(
  part: RuntimeField,
  list: readonly unknown[],
  { start, added, previous, next }: Splice,
): boolean {
  const has = (items: readonly unknown[], from: number): boolean =>
    from + items.length <= list.length &&
    items.every((item, offset) => isSameValue(part, list[from + offset], item));
  return added.length ? has(added, start) : has([...previous, ...next], start - previous.length);
}

/** Finds items in a list. Each position is given out once. */
function finder(
  part: RuntimeField,
  list: readonly unknown[],
): (item: unknown, near: number) => number | undefined {
  const positions = new Map<unknown, number[]>();
  for (const [position, item] of list.entries()) append(positions, tokenOf(part, item), position);
  return (item, near) => {
    const all = positions.get(tokenOf(part, item)) ?? [];
    return all.splice(
      all.findIndex((position) => position >= near),
      1,
    )[0];
  };
}

/**
 * The items of a list without a write: what it added goes, what it reordered is put back in order, and
 * what it removed comes back beside its old neighbour. `putBack` makes an item ready to be stored.
 */
export function revertedItems(
  part: RuntimeField,
  list: readonly unknown[],
  splice: Splice,
  putBack: (item: unknown) => unknown,
): readonly unknown[] {
  const { start, removed, added, previous, next } = splice;
  const find = finder(part, list);
  const found = added.map((item, offset) => find(item, start + offset));
  const present = found.filter((position) => position !== undefined);
  // Somebody else has overwritten all that it wrote.
  if (added.length && added.length === removed.length && !present.length) return list;
  const findAdded = finder(part, added);
  const twins = removed.map((item) => findAdded(item, 0));
  const slots = twins
    .flatMap((twin) => (twin === undefined ? [] : (found[twin] ?? [])))
    .sort((left, right) => right - left);
  /** For each position, from one before the first, the items that take its place. */
  const stretches = [[], ...list.map((item) => [item])];
  for (const position of present) stretches[position + 1] = [];
  const behindPrevious = previous.length ? find(previous[0], start - 1) : undefined;
  const beforeNext = next.length ? find(next[0], start) : undefined;
  let at = present.length
    ? present.reduce((least, position) => Math.min(least, position))
    : (beforeNext ??
      (behindPrevious === undefined ? Math.min(start, list.length) : behindPrevious + 1));
  twins.forEach((twin, offset) => {
    const position = twin === undefined ? undefined : found[twin];
    if (position !== undefined) at = (slots.pop() as number) + 1;
    if (position !== undefined) stretches[at]?.push(list[position]);
    else if (twin === undefined) stretches[at]?.push(putBack(removed[offset]));
  });
  return stretches.flat();
}
