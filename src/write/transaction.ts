import { share } from '../base/share.js';
import { type Node, traffic } from '../instance/node.js';
import { verify } from './verify.js';

/** One entry of the journal. */
export interface Step {
  /** Runs on a rollback, in reverse order. */
  undo(): void;
  /** Runs when the outermost transaction has passed its checks. A throw rolls everything back. */
  commit?(): void;
}

export const work = /* @__PURE__ */ share('work', {
  /** How many transactions are open. */
  depth: 0,
  journal: [] as Step[],
  /** For each open transaction, the length of the journal when it began. */
  starts: [] as number[],
  /** The nodes whose rules must run before the commit. */
  dirty: [] as Node[],
  /** Set by `watch` when it has news: runs after the outermost transaction has ended. */
  deliver: undefined as (() => void) | undefined,
});

function commit(): void {
  for (const node of work.dirty) if (node.live) verify(node);
  for (const step of work.journal) step.commit?.();
}

/** Runs `change` as one step: checked at the end of the outermost, undone on a throw. */
export function atomically<Result>(change: () => Result): Result {
  const { journal, dirty } = work;
  const start = journal.length;
  let result: Result;
  work.starts[work.depth++] = start;
  traffic.busy++;
  try {
    result = change();
    if (work.depth === 1) commit();
  } catch (error) {
    while (journal.length > start) journal.pop()?.undo();
    throw error;
  } finally {
    traffic.busy--;
    if (--work.depth === 0) {
      while (journal.length) journal.pop();
      while (dirty.length) (dirty.pop() as Node).dirty = 0;
    }
  }
  if (!work.depth) work.deliver?.();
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
