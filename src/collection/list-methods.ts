import type { Guard } from './container.js';

/** What the methods need of a list's guard. */
export interface Mutable extends Guard {
  readonly items: unknown[];
  read(stored: unknown): unknown;
  accept(start: number, values: readonly unknown[]): unknown[];
  replace(start: number, length: number, added: readonly unknown[]): unknown[];
}

/** The key under which a list gives its guard to the methods below. */
export const GUARD = /* @__PURE__ */ Symbol('guard');

type Method = (list: Mutable, args: unknown[], self: unknown) => unknown;

/** An index argument as the methods of `Array` read it: a negative one counts from the end. */
function position(argument: unknown, length: number, otherwise: number): number {
  const index = argument === undefined ? otherwise : Math.trunc(argument as number) || 0;
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

function insert(list: Mutable, start: number, values: unknown[]): number {
  list.replace(start, 0, list.accept(start, values));
  return list.items.length;
}

/** Orders values as `sort` does without a comparison: as text. */
function byText(left: unknown, right: unknown): number {
  return `${left}` < `${right}` ? -1 : +(`${left}` > `${right}`);
}

/** Each works out its result apart from the list, and then makes one checked change. */
const METHODS: Record<string, Method> = {
  push: (list, values) => insert(list, list.items.length, values),
  unshift: (list, values) => insert(list, 0, values),
  pop: (list) => list.read(list.replace(Math.max(list.items.length - 1, 0), 1, [])[0]),
  shift: (list) => list.read(list.replace(0, 1, [])[0]),

  splice(list, args) {
    const { length } = list.items;
    const start = position(args[0], length, 0);
    const count = args.length === 1 ? length : Math.max(Math.trunc(args[1] as number) || 0, 0);
    return list
      .replace(start, count, list.accept(start, args.slice(2)))
      .map((item) => list.read(item));
  },

  fill(list, [value, from, to], self) {
    const { length } = list.items;
    const start = position(from, length, 0);
    const count = Math.max(position(to, length, length) - start, 0);
    list.replace(start, count, list.accept(start, new Array(count).fill(value)));
    return self;
  },

  copyWithin(list, [target, from, to], self) {
    const { items } = list;
    const start = position(target, items.length, 0);
    const source = items.slice(from as number, to as number).slice(0, items.length - start);
    // A container belongs to one place, so it is copied; anything else is already checked.
    const copies = list.part.deep
      ? list.accept(
          start,
          source.map((item) => list.read(item)),
        )
      : source;
    list.replace(start, copies.length, copies);
    return self;
  },

  reverse(list, _args, self) {
    list.replace(0, list.items.length, list.items.toReversed());
    return self;
  },

  sort(list, [compare = byText], self) {
    const pairs = list.items.map((item) => (item === undefined ? item : [item, list.read(item)]));
    pairs.sort((left, right) => (compare as typeof byText)(left?.[1], right?.[1]));
    // As in an array, what the comparison has pushed stays behind the sorted items.
    const sorted = pairs.map((pair) => pair?.[0]);
    list.replace(0, sorted.length, sorted);
    return self;
  },
};

function mutator(name: string, method: Method): unknown {
  return function (this: unknown[] & { [GUARD]?: Mutable }, ...args: unknown[]): unknown {
    const list = this[GUARD];
    if (!list) return Reflect.apply(Array.prototype[name as 'push'], this, args);
    return method(list, args, this);
  };
}

/** The methods that a list has in place of those of `Array` that mutate. */
export const MUTATORS: ReadonlyMap<unknown, unknown> = /* @__PURE__ */ (() =>
  new Map(Object.entries(METHODS).map(([name, method]) => [name, mutator(name, method)])))();

/** `push` for one list. It saves the trip through the Proxy that finds the guard. */
export function pusherOf(list: Mutable): unknown {
  return function (this: unknown, ...values: unknown[]): unknown {
    if (this === list.node.view && list.store === list.node.target)
      return insert(list, list.items.length, values);
    return Reflect.apply(MUTATORS.get('push') as () => number, this, values);
  };
}
