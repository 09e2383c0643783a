// The loops of `Array` would pass the Proxy for every item, so a list has its own, over the stored
// array. They are written out because V8 inlines such a loop, and its callback, into the caller.
import { type List, listOf } from './list-method.js';

export type Visitor = (item: unknown, index: number, list: unknown) => unknown;
type Reducer = (total: unknown, item: unknown, index: number, list: unknown) => unknown;

type Readable = Pick<List, 'isDirect' | 'read'> & { readonly store: unknown[] };

/** The `this` of a loop: a list, or whatever the loop was borrowed for. */
function readable(view: unknown): Readable {
  return (listOf(view) ?? {
    store: view,
    isDirect: true,
    read: (item: unknown) => item,
  }) as Readable;
}

/** A callback and its `this` as one function. What is no function throws as it does for an array. */
export function bound<Callback>(callback: Callback, receiver?: unknown): Callback {
  if (typeof callback !== 'function') [].forEach(callback as never);
  return receiver === undefined ? callback : ((callback as Visitor).bind(receiver) as Callback);
}

/** An index that no list reaches, and that V8 still holds as a small integer. */
const PAST_THE_END = 2 ** 30 - 1;

class ListIterator {
  declare private readonly list: Readable;
  declare private readonly store: unknown[];
  declare private readonly isDirect: boolean;
  declare private index: number;

  constructor(list: Readable) {
    this.list = list;
    this.store = list.store;
    this.isDirect = list.isDirect;
    this.index = 0;
  }

  next(): IteratorResult<unknown> {
    const { list, store, isDirect, index } = this;
    const done = index >= store.length;
    this.index = done ? PAST_THE_END : index + 1;
    return {
      value: done ? undefined : isDirect ? store[index] : list.read(store[index]),
      done,
    } as IteratorResult<unknown>;
  }
}

// As in an array, a loop ends at the length that it began with, or sooner if the list shrinks.
const LOOPS = {
  forEach(callback: Visitor, receiver?: unknown): void {
    const list = readable(this);
    const visit = bound(callback, receiver);
    const { store, isDirect } = list;
    for (let index = 0, end = store.length; index < end && index < store.length; index++) {
      visit(isDirect ? store[index] : list.read(store[index]), index, this);
    }
  },

  map(callback: Visitor, receiver?: unknown): unknown[] {
    const list = readable(this);
    const change = bound(callback, receiver);
    const { store, isDirect } = list;
    const results = new Array(store.length);
    for (let index = 0, end = store.length; index < end && index < store.length; index++) {
      results[index] = change(isDirect ? store[index] : list.read(store[index]), index, this);
    }
    return results;
  },

  filter(callback: Visitor, receiver?: unknown): unknown[] {
    const list = readable(this);
    const test = bound(callback, receiver);
    const { store, isDirect } = list;
    const results: unknown[] = [];
    for (let index = 0, end = store.length; index < end && index < store.length; index++) {
      const item = isDirect ? store[index] : list.read(store[index]);
      if (test(item, index, this)) results.push(item);
    }
    return results;
  },

  reduce(callback: Reducer, ...start: unknown[]): unknown {
    const list = readable(this);
    const step = bound(callback);
    const { store, isDirect } = list;
    const first = start.length ? 0 : 1;
    // Without a start and without items, the method of `Array` throws its error.
    let total = first ? (store.length ? list.read(store[0]) : [].reduce(step as never)) : start[0];
    for (let index = first, end = store.length; index < end && index < store.length; index++) {
      total = step(total, isDirect ? store[index] : list.read(store[index]), index, this);
    }
    return total;
  },

  find(callback: Visitor, receiver?: unknown): unknown {
    const list = readable(this);
    const test = bound(callback, receiver);
    const { store, isDirect } = list;
    for (let index = 0, end = store.length; index < end; index++) {
      const item = isDirect ? store[index] : list.read(store[index]);
      if (test(item, index, this)) return item;
    }
    return undefined;
  },

  some(callback: Visitor, receiver?: unknown): boolean {
    const list = readable(this);
    const test = bound(callback, receiver);
    const { store, isDirect } = list;
    for (let index = 0, end = store.length; index < end && index < store.length; index++) {
      if (test(isDirect ? store[index] : list.read(store[index]), index, this)) return true;
    }
    return false;
  },

  every(callback: Visitor, receiver?: unknown): boolean {
    const list = readable(this);
    const test = bound(callback, receiver);
    const { store, isDirect } = list;
    for (let index = 0, end = store.length; index < end && index < store.length; index++) {
      if (!test(isDirect ? store[index] : list.read(store[index]), index, this)) return false;
    }
    return true;
  },

  values(): unknown {
    return new ListIterator(readable(this));
  },
};

/** The loops of a list, by name. */
export function listLoops(): [name: string | symbol, method: unknown][] {
  // From there an iterator inherits `Symbol.iterator`, and the helpers where the runtime has them.
  const iteratorPrototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  Object.setPrototypeOf(ListIterator.prototype, iteratorPrototype);
  return [...Object.entries(LOOPS), [Symbol.iterator, LOOPS.values]];
}
