import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { Node } from '../instance/node.js';
import { pending } from '../write/transaction.js';

const orders = /* @__PURE__ */ new WeakMap<Node, KeyOrder>();

/**
 * The order of a dict's keys, from the first deletion that could be undone. An entry that comes
 * back goes to the end of an object, so after a rollback the keys are sorted by their old ranks.
 */
export class KeyOrder {
  readonly #target: Properties;
  readonly #store: Properties;
  readonly #ranks: Map<string, number>;
  #nextRank: number;

  static known(node: Node): KeyOrder | undefined {
    return orders.get(node);
  }

  /** `store` is the node's target, or Vue's proxy of it. */
  static of(node: Node, store: Properties): KeyOrder {
    const order = orders.get(node) ?? new KeyOrder(node.target, store);
    orders.set(node, order);
    return order;
  }

  private constructor(target: Properties, store: Properties) {
    this.#target = target;
    this.#store = store;
    this.#ranks = new Map(Object.keys(target).map((key, rank) => [key, rank]));
    this.#nextRank = this.#ranks.size;
  }

  /** Follows the adding or the deleting of a key. */
  follow(key: string, isAdded: boolean): void {
    if (isAdded) this.#ranks.set(key, this.#nextRank++);
    else this.#ranks.delete(key);
  }

  /** For a key that is about to go: the function to call if it has come back. */
  remember(key: string): () => void {
    const rank = this.#ranks.get(key) as number;
    return () => {
      this.#ranks.set(key, rank);
      pending.afterRollback.add(this.#sort);
    };
  }

  readonly #sort = (): void => {
    for (const [key] of [...this.#ranks].sort(([, left], [, right]) => left - right)) {
      const value = this.#target[key];
      delete this.#store[key];
      put(this.#store, key, value);
    }
  };
}
