import { activity, onRollback } from '../base/state.js';
import { type Holders, type Node, nodeOf, type Replacement } from '../instance/node.js';
import { gather, type Key, type Refusal, refuseWith } from '../issue/refusal.js';
import { toAttributeError } from '../issue/validation-error.js';
import { holdersOf } from './links.js';
import { atomically, pending } from './transaction.js';

/** One checked change to an instance or a container, ready to be made. */
export interface Write extends Replacement {
  /** Makes the change. It may enter steps of its own into the journal. */
  apply(): void;
  revert(): void;
}

/** The refusal of a write to what is frozen. */
export function refuseFrozen(...path: Key[]): Refusal {
  return gather(undefined, refuseWith('frozen', 'is frozen and read-only'), ...path);
}

/** Throws while an invariant is running. */
export function assertMayWrite(): void {
  if (activity.invariant === undefined) return;
  throw new TypeError(`The invariant "${activity.invariant}" tried to write; it may only read`);
}

/** Throws unless an attribute of the instance with this node may be written now. */
export function assertWritable(node: Node | undefined, name: string): void {
  assertMayWrite();
  if (node?.frozenBy) throw toAttributeError(node.target, refuseFrozen(name));
}

/** Drops what the holders have worked out from their contents. */
function invalidate(holders: Holders, keepsSnapshots: boolean): void {
  for (const [holder, children] of holders) {
    holder.cache = undefined;
    if (!keepsSnapshots) holder.snapshot = undefined;
    holder.index?.noteChanged(children);
  }
}

/**
 * The journalled write: drop caches, store, tell watchers what to expect. The transaction around
 * it then runs the rules of all holders, and either undoes the write or commits it and calls the
 * watchers.
 */
export function write(target: object, change: Write): void {
  atomically(() => {
    const node = nodeOf(target);
    const holders = holdersOf(node);
    for (const holder of holders.keys()) {
      const { cache, snapshot } = holder;
      // After a rollback these are right again, and a snapshot keeps its identity.
      if (cache ?? snapshot) onRollback(() => Object.assign(holder, { cache, snapshot }));
    }
    const isSilent = !node || !!pending.isRewrite?.(change);
    invalidate(holders, isSilent);
    change.apply();
    onRollback(() => {
      change.revert();
      invalidate(holdersOf(nodeOf(target)), false);
    });
    for (const [holder, children] of holders) {
      const changed = pending.unverified.get(holder);
      if (changed) for (const child of children) changed.push(child);
      else pending.unverified.set(holder, [...children]);
      if (isSilent || !holder.observers) continue;
      for (const observer of holder.observers) observer.written(node, holders, change);
    }
    for (const holder of holders.keys()) holder.afterWrite?.(node as Node);
  });
}
