// How a method that is called on a list finds the list behind the Proxy.

import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';

/** What the methods need of a list. */
export interface List {
  /** The Proxy that users hold. */
  readonly view: object;
  /** The stored array, which no user may get hold of. */
  readonly items: unknown[];
  /** The same, or Vue's proxy of it, through which to read. */
  readonly store: object;
  readonly part: RuntimeField;
  /** Whether users get the very items that are stored. */
  readonly isDirect: boolean;
  /** An item as users see it. */
  read(stored: unknown): unknown;
  /** Turns values that are to stand from `start` on into stored forms, in place. A refusal is thrown. */
  accept(start: number, values: unknown[], source?: Source): unknown[];
  /**
   * Puts stored values in place of `length` items, all or nothing, and returns what it took out.
   * With `isReorder` they are those same items in another order.
   */
  replace(start: number, length: number, added: readonly unknown[], isReorder?: boolean): unknown[];
}

/** The key under which a view gives its `List`. */
export const HANDLER = /* @__PURE__ */ Symbol('handler');

/** The list that was last asked for a method. It saves that method a second trip through the Proxy. */
const asked: { list: List | undefined } = { list: undefined };

/** Remembers the list whose method is about to be called, for `listOf`. */
export function noteAsked(list: List): void {
  asked.list = list;
}

/** The list behind the `this` of a method; none if the method was borrowed for something else. */
export function listOf(view: unknown): List | undefined {
  const { list } = asked;
  asked.list = undefined;
  return list !== undefined && list.view === view ? list : (view as { [HANDLER]?: List })[HANDLER];
}

/** A method of a list, given the list, the arguments and the `this` of the call. */
export type Method = (list: List, args: unknown[], view: unknown) => unknown;

/** Functions to stand in for those of `Array`, by name. On anything but a list they do the same. */
export function listMethods(
  methods: Record<PropertyKey, Method>,
): [name: PropertyKey, method: unknown][] {
  return Reflect.ownKeys(methods).map((name) => {
    const method = methods[name] as Method;
    function listMethod(this: unknown, ...args: unknown[]): unknown {
      const list = listOf(this);
      return list
        ? method(list, args, this)
        : Reflect.apply(Array.prototype[name as 'push'], this, args);
    }
    return [name, listMethod];
  });
}
