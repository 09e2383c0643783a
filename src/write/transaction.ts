import { activity, sharedState } from '../base/state.js';
import type { Node, Replacement } from '../instance/node.js';
import { verify } from './verify.js';

/** What is left to do when the open transactions end. */
export const pending = /* @__PURE__ */ sharedState('commit', {
  /** The nodes whose rules must run before the commit, each with its children that have changed. */
  unverified: new Map<Node, Node[]>(),
  /** Work that many undone writes would each need, and that is done once after them all. */
  afterRollback: new Set<() => void>(),
  /** Set by `watch` and `snapshot`, which pass over a write that only puts the same content back. */
  isRewrite: undefined as ((replacement: Replacement) => boolean) | undefined,
  /** Set by `watch` when it has news: runs after the outermost transaction has ended. */
  deliver: undefined as (() => void) | undefined,
});

function commit(): void {
  for (const [node, children] of pending.unverified) if (node.isLinked) verify(node, children);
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
      if (pending.unverified.size) pending.unverified = new Map();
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
