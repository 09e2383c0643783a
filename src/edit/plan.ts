// An edit first works out its writes, and all that is wrong with them. Only then are they made.

import { storedFormOf } from '../composite/fallback.js';
import type { ModelInstance } from '../instance/layout.js';
import { forEachChild, type Node, nodeFor, nodeOf, type Reached } from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { copyStored } from '../load/copy-stored.js';
import { unlessLeftOut } from '../model/left-out.js';
import { leadersFirst, storeAll } from '../operation/patch.js';
import { childOf, containerOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { atomically, pending } from '../write/transaction.js';

/** One write that is yet to be made. */
export interface PlannedWrite {
  /** The instance or container that it changes. */
  readonly target: object;
  /** In a rehearsal, no hook or wrapper of the user's sees it. */
  make(isRehearsal?: boolean): void;
}

/**
 * The writes of an edit, children before their holders. If it is `undefined`, nothing may be
 * written, and the edit gives a changed copy.
 */
export type Plan = PlannedWrite[] | undefined;

/** Whether no write can go into an instance or container, so that a changed copy must take its place. */
export function isFixed(child: object): boolean {
  const node = nodeOf(child);
  return !!(node?.frozenBy || node?.refuseWrite || node?.storeStandIn);
}

/**
 * A part that an edit leaves alone: itself, or without a plan a copy, since a changed copy shares
 * nothing with its original.
 */
export function untouched(plan: Plan, part: RuntimeField, stored: unknown): unknown {
  return plan ? stored : copyStored(part, stored, 0, new Map());
}

/** Plans to store values that have been accepted in attributes. */
export function planAttributes(
  plan: PlannedWrite[],
  instance: ModelInstance,
  changes: ReadonlyMap<RuntimeField, unknown>,
): void {
  if (!changes.size) return;
  function make(isRehearsal?: boolean): void {
    if (!isRehearsal) storeAll(instance, changes);
    else for (const field of leadersFirst(changes)) field.store(instance, changes.get(field));
  }
  plan.push({ target: instance, make });
}

/** Plans to store values under keys of a dict, in their order. `undefined` removes a key. */
export function planEntries(
  plan: PlannedWrite[],
  owner: RuntimeField,
  dict: object,
  entries: readonly [string, unknown][],
): void {
  function make(): void {
    for (const [key, stored] of entries)
      containerOf(owner)?.entries?.write(dict as never, key, stored);
  }
  if (entries.length) plan.push({ target: dict, make });
}

/** Whether two arrays have the very same items. */
export function hasSameItems(left: readonly unknown[], right: readonly unknown[]): boolean {
  return left.length === right.length && left.every((item, index) => Object.is(item, right[index]));
}

/** How many items at their start, and then how many at their end, two arrays have in common. */
export function commonEnds(
  left: readonly unknown[],
  right: readonly unknown[],
): [start: number, end: number] {
  const shorter = Math.min(left.length, right.length);
  let start = 0;
  let end = 0;
  while (start < shorter && Object.is(left[start], right[start])) start++;
  while (
    start + end < shorter &&
    Object.is(left[left.length - 1 - end], right[right.length - 1 - end])
  )
    end++;
  return [start, end];
}

/** Makes a list have `items`, by one write of the stretch that differs. */
export function writeItems(
  owner: RuntimeField,
  list: readonly unknown[],
  items: readonly unknown[],
  mayRepeat?: boolean,
): void {
  const [start, end] = commonEnds(list, items);
  const added = items.slice(start, items.length - end);
  containerOf(owner)?.items?.splice?.(
    list as never,
    start,
    list.length - end - start,
    added,
    mayRepeat,
  );
}

/** Plans `writeItems`. Tells whether the container allows it. */
export function planItems(
  plan: PlannedWrite[],
  owner: RuntimeField,
  list: readonly unknown[],
  items: readonly unknown[],
): boolean {
  if (hasSameItems(list, items)) return true;
  if (!containerOf(owner)?.items?.splice) return false;
  plan.push({ target: list, make: () => writeItems(owner, list, items) });
  return true;
}

/** Makes the writes of a plan, all or none. */
export function carryOut(plan: readonly PlannedWrite[]): void {
  atomically(() => {
    for (const write of plan) write.make();
  });
}

/**
 * Has the commit run every rule in and around a value that comes from an earlier state, and so has
 * passed no field on its way in.
 */
export function verifyAgain(holder: Node, part: RuntimeField, stored: unknown): void {
  const [field, target] = childOf(part, stored) ?? [];
  if (!target) return;
  const node = nodeFor(target, field);
  const all = new Map<Node, Reached>([
    [holder, { node: holder, through: [{ node, through: [] }] }],
    [node, { node, through: [] }],
  ]);
  for (const reached of all.values()) {
    if (reached.node === holder) continue;
    forEachChild(reached.node, (child, owner) => {
      const inner = nodeFor(child, owner);
      if (!all.has(inner)) all.set(inner, { node: inner, through: [] });
      reached.through.push(all.get(inner) as Reached);
    });
  }
  pending.unverified.push([...all.values()]);
}

/** The stored form of what an attribute reads as while it has no value; nothing if its field would refuse that. */
export function storedFallback(field: RuntimeField, instance: object): unknown {
  const value = unlessLeftOut(() => field.options.fallback?.(instance));
  const stored = value === undefined ? value : storedFormOf(field, value);
  return stored instanceof Refusal ? undefined : stored;
}
