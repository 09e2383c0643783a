import type { Slots } from '../base/protocol.js';
import { setOwn } from '../descriptor/install.js';
import { tooDeep } from '../issue/refusal.js';
import { deeper, ValidationError } from '../issue/validation-error.js';

/** Whether a value is an object but no array. */
export function isRecord(value: unknown): value is Slots {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a value is an object of no class, from this realm or another. */
export function isPlain(value: unknown): value is Slots {
  if (!isRecord(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype);
}

/** Whether a value has its data in its properties, unlike a promise, a `Map` or a `Date`. */
export function holdsData(value: unknown): value is Slots {
  return (
    isPlain(value) || (isRecord(value) && !(Symbol.toStringTag in value || value instanceof Date))
  );
}

/** `record[key] = value`, where `__proto__` is a key like any other. */
export function put(record: Slots, key: string, value: unknown): void {
  if (key === '__proto__') setOwn(record, key, value);
  else record[key] = value;
}

/** `record[key]`, without what every object inherits. */
export function take(record: Slots, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(record, key) ? undefined : record[key];
}

/** The value at a path of a document. */
export function dig(document: Slots, path: readonly string[]): unknown {
  let value: unknown = document;
  for (const key of path) value = isRecord(value) ? take(value, key) : undefined;
  return value;
}

/** Whether a value is a plain `Date`, `Map` or `Set`: data that can be copied but not frozen. */
export function isBuiltIn(value: object): value is Date | Map<unknown, unknown> | Set<unknown> {
  return value instanceof Date || value.constructor === Map || value.constructor === Set;
}

/**
 * A deep copy of arrays, plain objects, dates, maps and sets. `finish` sees each object of the result,
 * including those of other classes, which are not copied.
 */
export function clone(value: unknown, depth: number, finish?: (copy: object) => void): unknown {
  if (typeof value !== 'object' || value === null) return value;
  let copy: object = value;
  if (Array.isArray(value)) {
    const next = deeper(depth, value);
    const items: unknown[] = new Array(value.length);
    for (let index = 0; index < items.length; index++) {
      items[index] = clone(value[index], next, finish);
    }
    copy = items;
  } else if (isPlain(value)) {
    const next = deeper(depth, value);
    // Spread defines its keys, so even `__proto__` is an own key by the time that it is assigned.
    const record = { ...value };
    for (const key in record) {
      const item = record[key];
      if (typeof item === 'object') record[key] = clone(item, next, finish);
    }
    copy = record;
  } else if (isBuiltIn(value)) {
    const content = value instanceof Date ? value : clone([...value], depth, finish);
    copy = new (value.constructor as new (content: unknown) => object)(content);
  }
  finish?.(copy);
  return copy;
}

/** A `clone` of input, or a `Refusal` if it is nested too deeply. */
export function copyInput(input: unknown, depth: number): unknown {
  try {
    return clone(input, depth);
  } catch (error) {
    if (error instanceof ValidationError) return tooDeep();
    throw error;
  }
}

/** Data as text that is the same for equal data, whatever the order of its keys. */
export function canonical(data: unknown): string {
  return JSON.stringify(data, (_key, value) => {
    if (typeof value === 'bigint') return `${value}n`;
    if (value instanceof Map || value instanceof Set) return [...value];
    return isPlain(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  });
}
