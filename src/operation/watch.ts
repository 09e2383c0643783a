import { assertArgument } from '../base/arguments.js';
import { onRollback, sharedState } from '../base/state.js';
import { layoutOf } from '../instance/layout.js';
import type { Node, Observer, Reached, Replacement } from '../instance/node.js';
import type { AnyModel } from '../model/types.js';
import type { RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { pending } from '../write/transaction.js';
import { type Change, ChangeLog } from './changes.js';

type Listener = (changes: Change[]) => void;

/** Watchers that write, and so wake each other, are stopped after this many rounds. */
const MAX_ROUNDS = 1000;

const delivery = /* @__PURE__ */ sharedState('delivery', {
  /** The watchers that were told of a write in the open transaction. */
  waiting: [] as Watcher[],
  /** Committed changes, in the order of their commits. */
  queue: [] as [Watcher, Change[]][],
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
    for (const [watcher, changes] of queue) {
      try {
        if (changes.length) watcher.listener?.(changes);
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
  if (delivery.waiting.length) {
    for (const watcher of delivery.waiting.splice(0)) watcher.enqueue();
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

class Watcher implements Observer {
  /** None once it has been stopped. */
  listener: Listener | undefined;
  readonly #node: Node;
  #log: ChangeLog | undefined;

  constructor(node: Node, listener: Listener) {
    this.#node = node;
    this.listener = listener;
  }

  written(observed: Reached, source: Node, replacement: Replacement): void {
    if (!this.#log) {
      this.#log = new ChangeLog();
      delivery.waiting.push(this);
      onRollback(() => {
        this.#log = undefined;
        delivery.waiting.pop();
      });
    }
    this.#log.record(observed, source, replacement);
    pending.deliver = deliver;
  }

  committed(field: RuntimeField, before: unknown, stored: unknown): void {
    const { target } = this.#node;
    const change = {
      path: [field.name],
      from: field.read(before, target),
      to: field.read(stored, target),
    };
    delivery.queue.push([this, [change]]);
    pending.deliver = deliver;
  }

  /** Queues what the transaction that has just committed has changed. */
  enqueue(): void {
    const log = this.#log as ChangeLog;
    this.#log = undefined;
    delivery.queue.push([this, log.finish()]);
  }
}

/**
 * Calls `listener` after each commit that changes the instance or anything inside it. Returns the
 * function that stops it. If a listener throws, the others still run and the write stands.
 *
 * @example
 * const stop = a.watch(book, (changes) => console.log(changes));
 */
export function watch(instance: AnyModel, listener: (changes: Change[]) => void): () => void {
  layoutOf('watch', instance);
  assertArgument(typeof listener === 'function', 'watch', 'expected a function to call');
  const node = linkInside(instance);
  const watcher = new Watcher(node, listener);
  node.observers ??= new Set();
  node.observers.add(watcher);
  return () => {
    watcher.listener = undefined;
    if (node.observers?.delete(watcher) && !node.observers.size) node.observers = undefined;
  };
}
