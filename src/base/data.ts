import type { Properties } from './protocol.js';

/** Gives an object a plain value of its own, whatever its prototypes say and whatever the key. */
export function setOwn(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

/** Whether a value is of a built-in class such as `Promise`, from this realm or another. */
export function isOfBuiltIn(value: unknown, name: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${name}]`;
}

/** Whether a value is a `Date`, from this realm or another. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || isOfBuiltIn(value, 'Date');
}

/** Whether a value is an object but no array. */
export function isRecord(value: unknown): value is Properties {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a value is an object of no class, from this realm or another. */
export function isPlainObject(value: unknown): value is Properties {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** Whether a value has its data in its properties, unlike a promise, a `Map` or a `Date`. */
export function holdsData(value: unknown): value is Properties {
  return (
    isPlainObject(value) || (isRecord(value) && !(Symbol.toStringTag in value || isDate(value)))
  );
}

/** `record[key] = value`, where `__proto__` is a key like any other. */
export function put(record: Properties, key: string | number, value: unknown): void {
  if (key === '__proto__') setOwn(record, key, value);
  else record[key] = value;
}

/** `record[key]`, without what every object inherits. */
export function take(record: Properties, key: string): unknown {
  return Object.hasOwn(record, key) || !isInherited(key) ? record[key] : undefined;
}

/** `record[key]` if that is an own property, and else `undefined`. */
export function ownValue(record: object, key: string | number): unknown {
  return Object.hasOwn(record, key) ? (record as Properties)[key] : undefined;
}

/** Adds an item to the list that a map has under a key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** The value at a path of a document. */
export function dig(document: Properties, path: readonly string[]): unknown {
  let value: unknown = document;
  for (let index = 0; index < path.length; index++)
    value = isRecord(value) ? take(value, path[index] as string) : undefined;
  return value;
}

/** Whether a value is a plain `Date`, `Map` or `Set`: data that can be copied but not frozen. */
export function isBuiltIn(value: object): value is Date | Map<unknown, unknown> | Set<unknown> {
  const name = value.constructor?.name;
  return isDate(value) || ((name === 'Map' || name === 'Set') && isOfBuiltIn(value, name));
}

/** `text.trim()`, without the call where both ends are visible ASCII, as they nearly always are. */
export function trimmed(text: string): string {
  const first = text.charCodeAt(0);
  const last = text.charCodeAt(text.length - 1);
  return first > 32 && last > 32 && (first | last) < 128 ? text : text.trim();
}

/** Whether every object inherits something under a key, as with `toString` and `__proto__`. */
export function isInherited(key: string): boolean {
  return key in Object.prototype;
}
