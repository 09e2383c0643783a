// The methods of a list that change it.

import { READ_VALUES } from '../value/source.js';
import { type List, listMethods } from './list-method.js';

/** An index argument as the methods of `Array` read it: a negative one counts from the end. */
function position(argument: unknown, length: number, otherwise: number): number {
  const index = argument === undefined ? otherwise : Math.trunc(argument as number) || 0;
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

function insert(list: List, start: number, values: unknown[]): number {
  list.replace(start, 0, list.accept(start, values));
  return list.items.length;
}

/** Orders values as `sort` does without a comparison: as text. */
function byText(left: unknown, right: unknown): number {
  return `${left}` < `${right}` ? -1 : +(`${left}` > `${right}`);
}

/** Each works out its result apart from the list, and then makes one checked change. */
export const MUTATORS = /* @__PURE__ */ listMethods({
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

  fill(list, [value, from, to], view) {
    const { length } = list.items;
    const start = position(from, length, 0);
    const count = Math.max(position(to, length, length) - start, 0);
    list.replace(start, count, list.accept(start, new Array(count).fill(value)));
    return view;
  },

  copyWithin(list, [target, from, to], view) {
    const { items } = list;
    const start = position(target, items.length, 0);
    const source = items.slice(from as number, to as number).slice(0, items.length - start);
    // A container belongs to one place, so it is copied; anything else is already checked.
    const copies = list.part.isMutable
      ? list.accept(
          start,
          source.map((item) => list.read(item)),
          READ_VALUES,
        )
      : source;
    list.replace(start, copies.length, copies);
    return view;
  },

  reverse(list, _args, view) {
    list.replace(0, list.items.length, list.items.toReversed(), true);
    return view;
  },

  sort(list, [compare = byText], view) {
    const before = list.items.slice();
    const pairs = before.map((item) => (item === undefined ? item : [item, list.read(item)]));
    pairs.sort((left, right) => (compare as typeof byText)(left?.[1], right?.[1]));
    // As in an array, what the comparison has pushed stays behind the sorted items.
    const sorted = pairs.map((pair) => pair?.[0]);
    const isReorder = before.every((item, index) => Object.is(item, list.items[index]));
    list.replace(0, sorted.length, sorted, isReorder && before.length <= list.items.length);
    return view;
  },
});
