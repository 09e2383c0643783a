// Telling listeners of a commit: after it has ended, and in the order of the commits.

import { onRollback, sharedState } from '../base/state.js';
import type { Node, Observer } from '../instance/node.js';
import { pending } from '../write/transaction.js';

/** Listeners that write, and so wake each other, are stopped after this many rounds. */
const MAX_ROUNDS = 1000;

const delivery = /* @__PURE__ */ sharedState('delivery', {
  /** What the observers that were told of a write in the open transaction will do once it is committed. */
  waiting: [] as (() => void)[],
  /** The calls of listeners that are due. */
  queue: [] as (() => void)[],
  isRunning: false,
});

function callListeners(): void {
  let errors: unknown[] | undefined;
  for (let round = 0; delivery.queue.length; round++) {
    const { queue } = delivery;
    delivery.queue = [];
    if (round === MAX_ROUNDS) {
      errors ??= [];
      errors.push(new RangeError(`watch: listeners still write after ${MAX_ROUNDS} rounds`));
      break;
    }
    for (const call of queue) {
      try {
        call();
      } catch (error) {
        errors ??= [];
        errors.push(error);
      }
    }
  }
  if (errors)
    throw errors.length > 1
      ? new AggregateError(errors, 'watch: several listeners threw')
      : errors[0];
}

function deliver(): void {
  pending.deliver = undefined;
  const { waiting } = delivery;
  if (waiting.length) {
    delivery.waiting = [];
    for (const finish of waiting) finish();
  }
  // A listener's own write waits its turn, so that all watchers hear of commits in order.
  if (delivery.isRunning) return;
  delivery.isRunning = true;
  try {
    callListeners();
  } finally {
    delivery.isRunning = false;
  }
}

/** Runs `finish` when the open transaction has committed, before any listener; or `forget` on a rollback. */
export function afterCommit(finish: () => void, forget: () => void): void {
  delivery.waiting.push(finish);
  pending.deliver = deliver;
  onRollback(() => {
    delivery.waiting.pop();
    forget();
  });
}

/** Calls a listener when the commit that is ending has ended. */
export function tell(call: () => void): void {
  delivery.queue.push(call);
  pending.deliver = deliver;
}

/** Makes an observer hear of the writes to a node and inside it. Returns the function that ends that. */
export function observe(node: Node, observer: Observer): () => void {
  node.observers ??= new Set();
  node.observers.add(observer);
  return () => {
    if (node.observers?.delete(observer) && !node.observers.size) node.observers = undefined;
  };
}
