// The methods of a list that only read. Those of `Array` would pass the Proxy for every item, so
// these run on the stored array. A callback gets the list as its last argument, never that array.
import { isEqual, isUnchanged } from '../field/compare.js';
import { READ_VALUES } from '../field/source.js';
import { Refusal } from '../issue/refusal.js';
import { type List, listMethods, listOf, type Method } from './list-method.js';

type Visitor = (item: unknown, index: number, list: unknown) => unknown;
type Reducer = (total: unknown, item: unknown, index: number, list: unknown) => unknown;

/** The array to read for the `this` of a method. */
function itemsOf(view: unknown): unknown[] {
  const list = listOf(view);
  return list?.isDirect ? list.items : Array.from(view as unknown[]);
}

/** A callback and its `this` as one function. What is no function throws as it does for an array. */
function bound<Callback>(callback: Callback, receiver?: unknown): Callback {
  if (typeof callback !== 'function') [].forEach(callback as never);
  return receiver === undefined ? callback : ((callback as Visitor).bind(receiver) as Callback);
}

/** The first index at which `test` answers as `wanted`, or -1. */
function indexWhere(view: unknown, items: unknown[], test: Visitor, wanted: boolean): number {
  for (let index = 0, { length } = items; index < length && index < items.length; index++) {
    if (!!test(items[index], index, view) === wanted) return index;
  }
  return -1;
}

// The usual methods are written out: V8 inlines such a loop, and its callback, into the caller.
const LOOPS = {
  forEach(callback: Visitor, receiver?: unknown): void {
    const items = itemsOf(this);
    const visit = bound(callback, receiver);
    for (let index = 0, { length } = items; index < length && index < items.length; index++) {
      visit(items[index], index, this);
    }
  },

  map(callback: Visitor, receiver?: unknown): unknown[] {
    const items = itemsOf(this);
    const change = bound(callback, receiver);
    const results = new Array(items.length);
    for (let index = 0; index < results.length && index < items.length; index++) {
      results[index] = change(items[index], index, this);
    }
    return results;
  },

  filter(callback: Visitor, receiver?: unknown): unknown[] {
    const items = itemsOf(this);
    const test = bound(callback, receiver);
    const results: unknown[] = [];
    for (let index = 0, { length } = items; index < length && index < items.length; index++) {
      const item = items[index];
      if (test(item, index, this)) results.push(item);
    }
    return results;
  },

  reduce(callback: Reducer, ...start: unknown[]): unknown {
    const items = itemsOf(this);
    const step = bound(callback);
    let total = start.length ? start[0] : items.length ? items[0] : [].reduce(step as never);
    for (
      let index = start.length ? 0 : 1, { length } = items;
      index < length && index < items.length;
      index++
    ) {
      total = step(total, items[index], index, this);
    }
    return total;
  },

  find(callback: Visitor, receiver?: unknown): unknown {
    const items = itemsOf(this);
    const test = bound(callback, receiver);
    for (let index = 0, { length } = items; index < length; index++) {
      const item = items[index];
      if (test(item, index, this)) return item;
    }
    return undefined;
  },

  some(callback: Visitor, receiver?: unknown): boolean {
    return indexWhere(this, itemsOf(this), bound(callback, receiver), true) >= 0;
  },

  every(callback: Visitor, receiver?: unknown): boolean {
    return indexWhere(this, itemsOf(this), bound(callback, receiver), false) < 0;
  },

  values(): unknown {
    return itemsOf(this).values();
  },
};

/** The method of `Array`, on the stored array. */
function direct(name: string): Method {
  return ({ items }, args) => Reflect.apply(Array.prototype[name as 'at'], items, args);
}

/** The same for a method whose callback would get that array as its last argument. */
function withCallback(name: string): Method {
  return (list, [callback, ...rest], view) => {
    const call = bound(callback as Visitor);
    function withList(this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(call, this, args.fill(view, -1));
    }
    return direct(name)(list, [withList, ...rest], view);
  };
}

function byName(names: string, make: (name: string) => Method): Record<string, Method> {
  return Object.fromEntries(names.split(' ').map((name) => [name, make(name)]));
}

/** The reading methods of a list whose items read as they are stored. */
export const READERS: [name: string | symbol, method: unknown][] = /* @__PURE__ */ (() => [
  ...Object.entries(LOOPS),
  [Symbol.iterator, LOOPS.values],
  ...listMethods({
    ...byName('at concat entries flat includes indexOf join keys lastIndexOf slice', direct),
    ...byName('toReversed toSorted toSpliced with', direct),
    ...byName('findIndex findLast findLastIndex flatMap reduceRight', withCallback),
  }),
])();

/**
 * `indexOf` or `lastIndexOf` for items that are made anew on each read, such as dates. It finds the
 * item that a value was read from or, failing that, an equal one.
 */
function search(list: List, name: 'indexOf' | 'lastIndexOf', [value, ...from]: unknown[]): number {
  const { items, part, view } = list;
  const find = (among: unknown, wanted: unknown): number =>
    Reflect.apply(Array.prototype[name], among, [wanted, ...from]);
  const found = find(view, value);
  const stored =
    found < 0 && Object(value) === value ? part.accept(value, READ_VALUES, 2) : undefined;
  if (stored === undefined || stored instanceof Refusal) return found;
  const isMadeAnew = (item: unknown): boolean => !Object.is(list.read(item), list.read(item));
  const findBy = (isSame: typeof isEqual): number =>
    find(
      items.map((item) => isSame(part, item, stored) && isMadeAnew(item)),
      true,
    );
  const exact = findBy(isUnchanged);
  return exact < 0 ? findBy(isEqual) : exact;
}

/** The searching methods of any other list. */
export const SEARCHES = /* @__PURE__ */ listMethods({
  indexOf: (list, args) => search(list, 'indexOf', args),
  lastIndexOf: (list, args) => search(list, 'lastIndexOf', args),
  includes: (list, args, view) =>
    Reflect.apply(Array.prototype.includes, view, args) || search(list, 'indexOf', args) >= 0,
});
