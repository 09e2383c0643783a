// The methods of a list that only read, as far as they need no loop of their own.

import { type Problem, Refusal } from '../issue/refusal.js';
import { canonicalText } from '../value/canonical.js';
import { isEqual, isMadeAgain } from '../value/compare.js';
import { READ_VALUES } from '../value/source.js';
import { bound, type Visitor } from './list-loops.js';
import { type List, listMethods, type Method } from './list-method.js';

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

/** The other reading methods of a list whose items read as they are stored. */
export const READERS = /* @__PURE__ */ (() =>
  listMethods({
    ...byName('at concat entries flat includes indexOf join keys lastIndexOf slice', direct),
    ...byName('toReversed toSorted toSpliced with', direct),
    ...byName('findIndex findLast findLastIndex flatMap reduceRight', withCallback),
  }))();

/**
 * `indexOf` or `lastIndexOf` for items that are made anew on each read, such as dates. It finds the
 * item that a value was read from or, failing that, an equal one.
 */
function search(list: List, name: 'indexOf' | 'lastIndexOf', [value, ...from]: unknown[]): number {
  const { items, part, view } = list;
  const find = (among: unknown, wanted: unknown): number =>
    Reflect.apply(Array.prototype[name], among, [wanted, ...from]);
  const found = find(view, value);
  if (found >= 0 || Object(value) !== value) return found;
  const isMadeAnew = (item: unknown): boolean => !Object.is(list.read(item), list.read(item));
  const findBy = (matches: (item: unknown) => boolean): number =>
    find(
      items.map((item) => matches(item) && isMadeAnew(item)),
      true,
    );
  const stored = part.accept(value, READ_VALUES, 2);
  // Inside a transaction an item may break its `check` for a while.
  if (stored instanceof Refusal) {
    const isCheck = ({ code }: Problem): boolean => code === 'check' || code === 'unique';
    const wanted = stored.problems.every(isCheck) && canonicalText(value, true);
    return wanted ? findBy((item) => canonicalText(list.read(item), true) === wanted) : -1;
  }
  const exact = findBy((item) => isMadeAgain(part, item, stored));
  return exact < 0 ? findBy((item) => isEqual(part, item, stored)) : exact;
}

function* readEach(list: List): Generator<unknown> {
  for (const item of list.store as unknown[]) yield list.read(item);
}

/** The reading methods of any other list. The rest are those of `Array`, through the Proxy. */
export const INDIRECT_READERS = /* @__PURE__ */ listMethods({
  [Symbol.iterator]: readEach,
  indexOf: (list, args) => search(list, 'indexOf', args),
  lastIndexOf: (list, args) => search(list, 'lastIndexOf', args),
  includes: (list, args, view) =>
    Reflect.apply(Array.prototype.includes, view, args) || search(list, 'indexOf', args) >= 0,
});
