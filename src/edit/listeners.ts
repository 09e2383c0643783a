import { assertFunction } from '../base/arguments.js';
import { activity } from '../base/state.js';
import { tell } from '../operation/delivery.js';
import { pending } from '../write/transaction.js';

/** The listeners of a history or a draft. */
export class Listeners {
  readonly #all = new Set<{ readonly listener: () => void; isDue?: boolean }>();

  get size(): number {
    return this.#all.size;
  }

  /** Returns the function that takes the listener away again. */
  add(listener: () => void): () => void {
    assertFunction('subscribe', listener);
    const entry = { listener };
    this.#all.add(entry);
    return () => void this.#all.delete(entry);
  }

  clear(): void {
    this.#all.clear();
  }

  /** Queues a call of each, as for a watcher: one that throws does not keep the others from running. */
  queue(): void {
    for (const entry of this.#all) {
      entry.isDue = true;
      tell(() => {
        // One call serves for all that has happened before it.
        if (!entry.isDue || !this.#all.has(entry)) return;
        entry.isDue = false;
        entry.listener();
      });
    }
  }

  /** The same for a change that is no commit. In a transaction, they are called when that has ended. */
  call(): void {
    this.queue();
    if (!activity.transactions.length) pending.deliver?.();
    // A transaction that is rolled back delivers nothing, but this change stays.
    else void Promise.resolve().then(() => pending.deliver?.());
  }
}
