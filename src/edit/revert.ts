// One write as a history remembers it, and the way to take it back.

import { ownValue } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { locate, pathsTo } from '../composite/positions.js';
import { followerOf } from '../field/lead.js';
import { forEachKeptChange, type Kept, keptAt, withKept } from '../instance/kept-edits.js';
import { KEPT, type ModelInstance } from '../instance/layout.js';
import { mutableFieldsOf, type Node, nodeFor, nodeOf, type Replacement } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import type { Key } from '../issue/refusal.js';
import { copyStored } from '../load/copy-stored.js';
import { storeAll } from '../operation/patch.js';
import { childOf, containerOf, mapParts, withResolved } from '../value/parts.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { isFixed, storedFallback, verifyAgain, writeItems } from './plan.js';
import { isInPlace, revertedItems, type Splice } from './revert-items.js';
import { alikeChildren, isSameValue } from './state.js';

/** A write. Its containers are copies, which later writes do not reach; its instances are the real ones. */
export interface Entry extends Splice {
  /** The instance or container that was written. */
  readonly node: Node;
  /** The instance that a container belonged to, and the path from there, in case an equal one takes its place. */
  readonly place: ReturnType<typeof locate>;
  readonly field: RuntimeField;
  readonly key: Key;
}

/**
 * A stored value with copies of its containers, down to its instances. A value read from a live row
 * is copied whole, since it refuses every write.
 */
function detached(part: RuntimeField, stored: unknown): unknown {
  const [owner, child] = childOf(part, stored) ?? [];
  if (!owner || !child) return stored;
  if (nodeOf(child)?.refuseWrite) return copyStored(part, stored, 0, new Map());
  return withResolved(
    stored,
    containerOf(owner) ? mapParts(owner, child, detached) : unwrap(child),
  );
}

/** The entry for a write that was just made to a node. */
export function entryOf(node: Node, { field, key, removed, added }: Replacement): Entry {
  const copies = (items: readonly unknown[]): readonly unknown[] =>
    field.isMutable ? items.map((item) => detached(field, item)) : [...items];
  const start = typeof key === 'number' ? key : 0;
  const items = typeof key === 'number' ? (node.target as unknown as unknown[]) : [];
  const end = start + added.length;
  return {
    node,
    place: locate(node),
    field,
    key,
    start,
    removed: copies(removed),
    added: copies(added),
    previous: copies(items.slice(Math.max(start - 1, 0), start)),
    next: copies(items.slice(end, end + 1)),
  };
}

/** An instance, or a container with its field. */
type Child = readonly [owner: RuntimeField | undefined, target: Properties];

function childUnder([owner, target]: Child, key: Key): Child | undefined {
  const container = containerOf(owner);
  if (container) return childOf(container.partAt(key), ownValue(target, `${key}`));
  const field = mutableFieldsOf(target, nodeOf(target)?.addedFields).find(
    ({ name }) => name === key,
  );
  return field && childOf(field, field.held(target));
}

/** The instance or container at a path of attribute names. */
function childAt(instance: object, path: readonly Key[]): Child | undefined {
  const root: Child = [undefined, instance as Properties];
  return path.reduce((child: Child | undefined, key) => child && childUnder(child, key), root);
}

/**
 * What an entry has written, if `root` still holds it. It is reached through `root`, so that Vue sees
 * the write if that is its proxy.
 */
function targetOf(
  root: object,
  { node, place: [instance, inside] }: Entry,
): Properties | undefined {
  const top = nodeFor(root);
  const [direct] = pathsTo(top, node);
  if (direct) return top.target === root ? node.target : childAt(root, direct)?.[1];
  const [path] = node.field ? pathsTo(top, nodeFor(instance)) : [];
  const [owner, target] = (path && childAt(root, [...path, ...inside])) ?? [];
  return owner?.spec === node.field?.spec ? target : undefined;
}

/** Takes back what it can of the replacing of one container by another, inside the one that is there now. */
function revertInside(part: RuntimeField, held: unknown, before: unknown, after: unknown): void {
  const [owner, target, written] = alikeChildren(part, held, after) ?? [];
  const container = containerOf(owner);
  if (!owner || !container || !target || !written || isFixed(target)) return;
  const earlier =
    alikeChildren(part, held, before)?.[2] ??
    container.map((container.isIndexed ? [] : {}) as never, () => {});
  if (container.items?.splice) {
    const splice = {
      start: 0,
      removed: earlier as never,
      added: written as never,
      previous: [],
      next: [],
    };
    revertItems(owner, target as never, splice);
  } else if (container.entries) {
    for (const key of Object.keys({ ...earlier, ...written }))
      revertEntry(owner, target, key, ownValue(earlier, key), ownValue(written, key));
  }
}

/**
 * `before`, ready to be stored in `holder` again. The commit runs its rules, since it may have been
 * changed while no holder had it.
 */
function putBack(holder: Node, part: RuntimeField, before: unknown): unknown {
  const stored = detached(part, before);
  verifyAgain(holder, part, stored);
  return stored;
}

/** Whether a place still has what a write gave it. A live row gives new objects with each read. */
function isStill(part: RuntimeField, held: unknown, after: unknown): boolean {
  const child = childOf(part, held)?.[1];
  return child && nodeOf(child)?.refuseWrite
    ? part.isEqual(held, after)
    : isSameValue(part, held, after);
}

function revertEntry(
  owner: RuntimeField,
  dict: Properties,
  key: string,
  before: unknown,
  after: unknown,
): void {
  const { partAt, entries } = owner.spec as ContainerSpec;
  const [part, held] = [partAt(key), ownValue(dict, key)];
  if (!isStill(part, held, after)) revertInside(part, held, before, after);
  else if (!isSameValue(part, held, before))
    entries?.write(dict as never, key, putBack(nodeFor(dict, owner), part, before));
}

function revertItems(owner: RuntimeField, list: unknown[], splice: Splice): void {
  const { partAt, items } = owner.spec as ContainerSpec;
  const part = partAt(0);
  const again = (item: unknown): unknown => putBack(nodeFor(list, owner), part, item);
  const { start, removed, added } = splice;
  if (isInPlace(part, list, splice))
    items?.splice?.(list as never, start, added.length, removed.map(again), true);
  else writeItems(owner, list, revertedItems(part, list, splice, again), true);
}

function revertKept(instance: ModelInstance, field: RuntimeField, before: Kept, after: Kept): void {
  const { places } = instance[LAYOUT];
  let kept = field.held(instance) as Kept;
  if (kept === after) kept = before;
  else {
    forEachKeptChange(places, before, after, (path, from, to) => {
      if (JSON.stringify(keptAt(kept, path)) === JSON.stringify(to))
        kept = withKept(kept, places, path, from);
    });
  }
  field.store(instance, kept);
}

function revertAttribute(
  instance: ModelInstance,
  field: RuntimeField,
  before: unknown,
  after: unknown,
): void {
  const held = field.held(instance);
  if (!isStill(field, held, after)) {
    revertInside(
      field,
      held,
      before ?? (field.isMutable ? storedFallback(field, instance) : undefined),
      after,
    );
    return;
  }
  const changes = new Map([[field, putBack(nodeFor(instance), field, before)]]);
  // The follower has an entry of its own, which has been taken back already.
  const follower = followerOf(instance, field);
  if (follower) changes.set(follower, follower.held(instance));
  storeAll(instance, changes);
}

/** Takes a write back, inside a transaction. What somebody else has written there since is left standing. */
export function revert(root: object, entry: Entry): void {
  const target = targetOf(root, entry);
  if (!target) return;
  const {
    node: { field: owner },
    field,
    key,
    removed: [before],
    added: [after],
  } = entry;
  if (field.slot === KEPT)
    revertKept(target as ModelInstance, field, before as Kept, after as Kept);
  else if (!owner) revertAttribute(target as ModelInstance, field, before, after);
  else if (typeof key === 'string') revertEntry(owner, target, key, before, after);
  else revertItems(owner, target as never, entry);
}
