import { checking } from '../base/checking.js';
import { share } from '../base/share.js';
import type { RuntimeField } from '../field/field.js';
import { VALUES } from '../field/kind.js';
import { type Instance, LAYOUT } from '../instance/layout.js';
import { type Node, nodeOf, type Replacement, traffic, unwrap } from '../instance/node.js';
import { gather, type Key, refuseWith } from '../issue/refusal.js';
import { toAttributeError, toError } from '../issue/validation-error.js';
import { expose, link, refuseCycle, unlink } from './links.js';
import { atomically, work } from './transaction.js';
import { checkInvariants, errorAt, WRITTEN, WRITTEN_INSIDE } from './verify.js';

/** One checked change to an instance or a container, ready to be made. */
export interface Write extends Replacement {
  apply(): void;
  revert(): void;
}

const visits = /* @__PURE__ */ share('visits', { count: 0 });

/** A node and all that hold it, nearest first, with their caches dropped. */
function touch(node: Node | undefined, keepCaches: boolean): Node[] {
  if (!node) return [];
  const affected = [node];
  const visit = ++visits.count;
  for (const each of affected) {
    const { cache } = each;
    // After a rollback the old cache is right again, and a snapshot keeps its identity.
    if (cache && keepCaches) work.journal.push({ undo: () => Object.assign(each, { cache }) });
    each.cache = undefined;
    if (each !== node) each.index = undefined;
    for (const link of each.parents) {
      const parent = link.deref();
      if (parent && parent.visit !== visit) {
        parent.visit = visit;
        affected.push(parent);
      }
    }
  }
  return affected;
}

/** Throws unless a node may be written now. */
export function assertWritable(node: Node | undefined, ...path: Key[]): void {
  if (checking.invariant !== undefined) {
    throw new TypeError(`The invariant "${checking.invariant}" tried to write; it may only read`);
  }
  if (node?.frozen) throw frozenError(node, ...path);
}

/** The error for a write to what is frozen. */
export function frozenError(node: Node, ...path: Key[]): Error {
  const refusal = refuseWith('frozen', 'is frozen and read-only');
  return errorAt(node, gather(undefined, refusal, ...path), toAttributeError);
}

/**
 * The one write path: drop caches, store, tell watchers what to expect. The transaction around
 * it then runs the invariants, and either undoes the write or commits it and calls the watchers.
 */
export function write(target: object, change: Write): void {
  atomically(() => {
    const node = nodeOf(target);
    const affected = touch(node, true);
    change.apply();
    work.journal.push({
      undo() {
        change.revert();
        touch(nodeOf(target), false);
      },
    });
    for (const each of affected) {
      if (!each.dirty) work.dirty.push(each);
      each.dirty |= each === node ? WRITTEN : WRITTEN_INSIDE;
      each.observer?.written(node as Node, change);
    }
  });
}

/** The value of a follower for a value of its leader; no value clears it. */
export function derived(leader: RuntimeField, stored: unknown, follower: RuntimeField): unknown {
  const value =
    stored == null ? undefined : leader.spec.leads?.derive(leader.read(stored) as never);
  return value ?? (follower.options.nullable && !follower.options.optional ? null : undefined);
}

/**
 * The same path for a simple value in an instance that nothing holds, outside any transaction.
 * One step needs no journal.
 */
function writeAlone(
  instance: Instance,
  node: Node | undefined,
  field: RuntimeField,
  before: unknown,
  stored: unknown,
): void {
  field.hold(instance, stored);
  if (!node) return;
  const { cache } = node;
  node.cache = undefined;
  try {
    const refusal = checkInvariants(instance, VALUES, node.invariants);
    if (refusal) throw toError(instance, refusal);
  } catch (error) {
    field.hold(instance, before);
    node.cache = cache;
    throw error;
  }
  node.observer?.committed?.(field, before, stored);
}

/** Stores an accepted value in an attribute of a model. */
export function writeAttribute(instance: Instance, field: RuntimeField, stored: unknown): void {
  const { name, spec } = field;
  const node = expose(instance);
  assertWritable(node, name);
  let before = field.held(instance);
  if (!(field.deep || field.fussy || traffic.busy || node?.parents.length)) {
    if (!Object.is(before, stored)) writeAlone(instance, node, field, before, stored);
    return;
  }
  const layout = instance[LAYOUT];
  if (typeof before === 'object' && before && field.deep) before = unwrap(before);
  if (Object.is(before, stored)) return;
  const cycle = field.deep && refuseCycle(unwrap(instance), field, stored);
  if (cycle) throw toError(instance, gather(undefined, cycle, name));

  function swap(from: unknown, to: unknown): void {
    field.hold(instance, to);
    if (!field.deep || layout.byName.get(name) !== field) return;
    unlink(nodeOf(instance), field, from);
    link(nodeOf(instance), field, to, name);
  }

  const change: Write = {
    apply: () => swap(before, stored),
    revert: () => swap(stored, before),
    field,
    key: name,
    removed: [before],
    added: [stored],
  };
  const follower = spec.leads && layout.byName.get(spec.leads.name);
  if (!follower) write(instance, change);
  else {
    atomically(() => {
      write(instance, change);
      follower.set(instance, derived(field, stored, follower));
    });
  }
}
