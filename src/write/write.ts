// Making a change that has been checked: by which route, and with what effect on its holders.

import type { Properties } from '../base/protocol.js';
import { activity, onRollback } from '../base/state.js';
import type { Layout, ModelInstance } from '../instance/layout.js';
import { type Node, nodeOf, type Reached, type Replacement } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import type { Key } from '../issue/refusal.js';
import { throwRefusal, toError } from '../issue/validation-error.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { adopt } from './bind.js';
import { assertWritable, refuseCycle } from './check.js';
import { link, nodeToWrite, reachedFrom, unlink } from './links.js';
import { atomically, pending } from './transaction.js';
import { checkInvariants } from './verify.js';

/** One checked change to an instance or a container, ready to be made. */
export interface Write extends Replacement {
  /** Puts one of `removed` and `added` in the place of the other, and does nothing else. */
  swap(from: readonly unknown[], to: readonly unknown[]): void;
  /** The values are kept in a store, so there are no children to link. */
  readonly isElsewhere?: boolean;
}

/**
 * How a write is made. `journalled` is the definition. `direct` is a shortcut where nothing needs
 * to know of it, and `alone` one where only the instance's own invariants and watchers do.
 */
export type Route = 'direct' | 'alone' | 'journalled';

/** What the route depends on, of the field that is written. */
type Written = Pick<RuntimeField, 'isMutable' | 'leads'>;

/** Whether a write to an attribute may have more to undo than its slot. */
export function needsJournal({ isMutable, leads }: Written): boolean {
  return isMutable || leads !== undefined;
}

/**
 * The route of a write to what has `node`: a container, or with `field` an instance. Generated
 * setters mirror it for an instance without a node.
 */
export function routeOf(node: Node | undefined, field?: Written): Route {
  if (activity.busy || (field && needsJournal(field))) return 'journalled';
  if (!node?.isLinked) return 'direct';
  const isHeld = node.owner ?? node.storeStandIn ?? node.refuseWrite ?? node.sharers?.size;
  if (isHeld || !field) return 'journalled';
  return node.observers || node.cache || node.snapshot || node.layout?.hasOwnRules
    ? 'alone'
    : 'direct';
}

/** Makes a change or takes it back, together with the links of the children that come and go. */
function swap(
  node: Node | undefined,
  change: Write,
  from: readonly unknown[],
  to: readonly unknown[],
): void {
  const { field, key } = change;
  change.swap(from, to);
  if (!field.isMutable || change.isReorder || change.isElsewhere) return;
  const keyAt = (offset: number): Key => (typeof key === 'number' ? key + offset : key);
  for (const [offset, stored] of from.entries()) unlink(node, field, stored, keyAt(offset));
  for (const [offset, stored] of to.entries()) link(node, field, stored, keyAt(offset));
}

function apply(node: Node | undefined, change: Write): void {
  const { field, removed, added } = change;
  if (field.isMutable && !change.isReorder && !change.isElsewhere)
    for (const stored of added) adopt(field, stored);
  swap(node, change, removed, added);
}

/** Whether a change only puts the same content back, so that watchers and snapshots pass over it. */
function isRewrite({ field, removed, added, isReorder }: Write): boolean {
  if (isReorder || removed.length !== added.length) return false;
  return removed.every((before, offset) => field.isUnchanged(before, added[offset]));
}

/** Drops what the reached nodes have worked out from their contents. */
function invalidate(all: readonly Reached[], keepsSnapshots: boolean): void {
  for (const { node, through } of all) {
    node.cache = undefined;
    if (!keepsSnapshots) node.snapshot = undefined;
    node.index?.noteChanged(through);
    node.shownItems?.noteChanged(through);
  }
}

/**
 * The journalled route, inside a transaction: drop caches, store, and tell watchers what to expect.
 * The transaction then runs the rules of all holders, and undoes the write or commits it.
 */
function journal(target: object, source: Node | undefined, change: Write): void {
  const all = reachedFrom(source, change);
  let isShown = false;
  for (const { node } of all) {
    const { cache, snapshot } = node;
    // After a rollback these are right again, and a snapshot keeps its identity.
    if (cache ?? snapshot) onRollback(() => Object.assign(node, { cache, snapshot }));
    if (snapshot ?? node.observers) isShown = true;
  }
  const isNews = isShown && !isRewrite(change);
  invalidate(all, !isNews);
  apply(source, change);
  onRollback(() => {
    // The target may have got its node since.
    const node = nodeOf(target);
    swap(node, change, change.added, change.removed);
    invalidate(reachedFrom(node), false);
  });
  pending.unverified.push(all);
  for (const reached of all) {
    if (!isNews || !reached.node.observers) continue;
    for (const observer of reached.node.observers)
      observer.written(reached, source as Node, change);
  }
  for (const { node } of all) {
    node.refuseWrite?.();
    node.storeStandIn?.(source as Node);
  }
  change.field.leads?.follow(change.field, target, change.added[0]);
}

/** Makes a change by the journalled route, as a transaction of its own if none is open. */
export function writeJournalled(target: object, node: Node | undefined, change: Write): void {
  atomically(() => journal(target, node, change));
}

/** Makes a change to the parts of a container. */
export function writeParts(node: Node, change: Write): void {
  if (routeOf(node) === 'direct') apply(node, change);
  else writeJournalled(node.target, node, change);
}

function writeAlone(
  instance: ModelInstance,
  node: Node,
  field: RuntimeField,
  before: unknown,
  stored: unknown,
): void {
  const { cache, snapshot } = node;
  field.hold(instance, stored);
  node.cache = node.snapshot = undefined;
  try {
    const refusal = checkInvariants(instance, (node.layout as Layout).invariants, VALUES);
    if (refusal) throw toError(instance, refusal);
  } catch (error) {
    field.hold(instance, before);
    Object.assign(node, { cache, snapshot });
    throw error;
  }
  if (!node.observers) return;
  for (const observer of node.observers) observer.committed(field, before, stored);
  pending.deliver?.();
}

/** Stores an accepted value in an attribute of a model, or one that can change inside in any class. */
export function writeAttribute(holder: object, field: RuntimeField, stored: unknown): void {
  const node = nodeToWrite(holder, field);
  assertWritable(node, field.name);
  const held = field.held(holder);
  const before = field.isMutable && typeof held === 'object' && held ? unwrap(held) : held;
  if (Object.is(before, stored)) return;
  const route = routeOf(node, field);
  if (route === 'direct') field.hold(holder, stored);
  // Another object may be the same content again, and a first value may bring a key with it. Only
  // the journalled route looks for the one, and takes back the other.
  else if (route === 'alone' && before !== undefined && (typeof stored !== 'object' || !stored)) {
    writeAlone(holder as ModelInstance, node as Node, field, before, stored);
  } else {
    const cycle = field.isMutable && refuseCycle(unwrap(holder), field, stored);
    if (cycle) throwRefusal(holder, field.name, cycle);
    const swap: Write['swap'] = (_from, to) => field.hold(holder, to[0]);
    writeJournalled(holder, node, {
      field,
      key: field.name,
      removed: [before],
      added: [stored],
      swap,
    });
  }
}

/** Stores a simple value in an object of no model. Nothing observes it, but a transaction undoes it. */
export function writePlain(holder: object, field: RuntimeField, stored: unknown): void {
  function holdOrDrop(value: unknown): void {
    if (value === undefined) delete (holder as Properties)[field.slot];
    else field.hold(holder, value);
  }
  const before = Object.hasOwn(holder, field.slot) ? field.held(holder) : undefined;
  holdOrDrop(stored);
  onRollback(() => holdOrDrop(before));
}
