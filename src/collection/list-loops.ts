// The loops of `Array` would pass the Proxy for every item, so a list has its own, over the stored
// array. They are written out because V8 inlines such a loop, and its callback, into the caller.
import { listOf } from './list-method.js';

/** The callback of `forEach`, `map` and the like. */
export type Visitor = (item: unknown, index: number, list: unknown) => unknown;
type Reducer = (total: unknown, item: unknown, index: number, list: unknown) => unknown;

/** The array behind the `this` of a loop, or else whatever the loop was borrowed for. */
function itemsOf(view: unknown): unknown[] {
  const list = listOf(view);
  return list?.isDirect ? list.items : (view as unknown[]);
}

/** A callback and its `this` as one function. What is no function throws as it does for an array. */
export function bound<Callback>(callback: Callback, receiver?: unknown): Callback {
  if (typeof callback !== 'function') [].forEach(callback as never);
  return receiver === undefined ? callback : ((callback as Visitor).bind(receiver) as Callback);
}

/** An index that no list reaches, and that V8 still holds as a small integer. */
const PAST_THE_END = 2 ** 30 - 1;

class ListIterator {
  declare private readonly items: unknown[];
  declare private index: number;

  constructor(items: unknown[]) {
    this.items = items;
    this.index = 0;
  }

  next(): IteratorResult<unknown> {
    const { items, index } = this;
    const done = index >= items.length;
    this.index = done ? PAST_THE_END : index + 1;
    return { value: done ? undefined : items[index], done } as IteratorResult<unknown>;
  }
}

// As in an array, a loop ends at the length that it began with, or sooner if the list shrinks.
const LOOPS = {
  forEach(callback: Visitor, receiver?: unknown): void {
    const items = itemsOf(this);
    const visit = bound(callback, receiver);
    for (let index = 0, end = items.length; index < end && index < items.length; index++) {
      visit(items[index], index, this);
    }
  },

  map(callback: Visitor, receiver?: unknown): unknown[] {
    const items = itemsOf(this);
    const change = bound(callback, receiver);
    const results = new Array(items.length);
    for (let index = 0, end = items.length; index < end && index < items.length; index++) {
      results[index] = change(items[index], index, this);
    }
    return results;
  },

  filter(callback: Visitor, receiver?: unknown): unknown[] {
    const items = itemsOf(this);
    const test = bound(callback, receiver);
    const results: unknown[] = [];
    for (let index = 0, end = items.length; index < end && index < items.length; index++) {
      const item = items[index];
      if (test(item, index, this)) results.push(item);
    }
    return results;
  },

  reduce(callback: Reducer, ...start: unknown[]): unknown {
    const items = itemsOf(this);
    const step = bound(callback);
    const first = start.length ? 0 : 1;
    // Without a start and without items, the method of `Array` throws its error.
    let total = first ? (items.length ? items[0] : [].reduce(step as never)) : start[0];
    for (let index = first, end = items.length; index < end && index < items.length; index++) {
      total = step(total, items[index], index, this);
    }
    return total;
  },

  find(callback: Visitor, receiver?: unknown): unknown {
    const items = itemsOf(this);
    const test = bound(callback, receiver);
    for (let index = 0, end = items.length; index < end; index++) {
      const item = items[index];
      if (test(item, index, this)) return item;
    }
    return undefined;
  },

  some(callback: Visitor, receiver?: unknown): boolean {
    const items = itemsOf(this);
    const test = bound(callback, receiver);
    for (let index = 0, end = items.length; index < end && index < items.length; index++) {
      if (test(items[index], index, this)) return true;
    }
    return false;
  },

  every(callback: Visitor, receiver?: unknown): boolean {
    const items = itemsOf(this);
    const test = bound(callback, receiver);
    for (let index = 0, end = items.length; index < end && index < items.length; index++) {
      if (!test(items[index], index, this)) return false;
    }
    return true;
  },

  values(): unknown {
    return new ListIterator(itemsOf(this));
  },
};

/** The loops of a list whose items read as they are stored, by name. */
export function listLoops(): [name: string | symbol, method: unknown][] {
  // From there an iterator inherits `Symbol.iterator`, and the helpers where the runtime has them.
  const iteratorPrototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  Object.setPrototypeOf(ListIterator.prototype, iteratorPrototype);
  return [...Object.entries(LOOPS), [Symbol.iterator, LOOPS.values]];
}
