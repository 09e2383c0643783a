import { activity, sharedState } from '../base/state.js';
import type { Node, Reached } from '../instance/node.js';
import { verify } from './verify.js';

/** What is left to do when the open transactions end. */
export const pending = /* @__PURE__ */ sharedState('commit', {
  /** For each write, the nodes that it has reached. Their rules must run before the commit. */
  unverified: [] as Reached[][],
  /** Work that many undone writes would each need, and that is done once after them all. */
  afterRollback: new Set<() => void>(),
  /** Set by `watch` when it has news: runs after the outermost transaction has ended. */
  deliver: undefined as (() => void) | undefined,
});

/** A `check` that writes gives the commit more to verify, but not without end. */
const MAX_PASSES = 1000;

/** The nodes that several writes have reached, each of them once. */
export function joinReached(writes: readonly Reached[][]): Iterable<Reached> {
  const joined = new Map<Node, Reached>();
  for (const all of writes) {
    for (const { node, through } of all) {
      const known = joined.get(node);
      if (known) for (const child of through) known.through.push(child);
      else joined.set(node, { node, through: [...through] });
    }
  }
  return joined.values();
}

function commit(): void {
  const { unverified } = pending;
  for (let pass = 0; unverified.length; pass++) {
    if (pass === MAX_PASSES) throw new RangeError('a check keeps writing to what it checks');
    const all =
      unverified.length > 1 ? joinReached(unverified.splice(0)) : (unverified.pop() as Reached[]);
    for (const { node, through } of all) if (node.isLinked) verify(node, through);
  }
  for (const step of activity.journal) step.commit?.();
}

function rollBack(start: number): void {
  const { journal } = activity;
  while (journal.length > start) journal.pop()?.undo();
  for (const finish of pending.afterRollback) finish();
  pending.afterRollback.clear();
}

/** Runs `change` as one step: checked at the end of the outermost, undone on a throw. */
export function atomically<Result>(change: () => Result): Result {
  const { journal, transactions } = activity;
  const start = journal.length;
  const isOutermost = transactions.push(start) === 1;
  let result: Result;
  activity.busy++;
  try {
    result = change();
    if (isOutermost) commit();
  } catch (error) {
    rollBack(start);
    throw error;
  } finally {
    activity.busy--;
    transactions.pop();
    if (isOutermost) {
      // Popping is quicker than setting the length, for the few steps that most commits have.
      while (journal.length) journal.pop();
      if (pending.unverified.length) pending.unverified.length = 0;
    }
  }
  if (isOutermost) pending.deliver?.();
  return result;
}

/**
 * Runs synchronous writes to any models as one step. Invariants are checked at the end, watchers
 * hear of everything at once, and a throw undoes it all. Transactions nest.
 *
 * @example
 * a.transaction(() => {
 *   from.balance -= 10;
 *   to.balance += 10;
 * });
 */
export function transaction<Result>(
  change: () => Result & (Result extends PromiseLike<unknown> ? 'a synchronous function' : unknown),
): Result {
  const refuseAsync = (): never => {
    throw new TypeError('transaction: expected a synchronous function, not an async one');
  };
  if (typeof change !== 'function') throw new TypeError('transaction: expected a function');
  if (Symbol.toStringTag in change) refuseAsync();
  return atomically(() => {
    const result = change();
    return typeof (result as PromiseLike<unknown>)?.then === 'function' ? refuseAsync() : result;
  });
}
