import { isBuiltIn, isDate, isPlainObject } from '../base/data.js';
import { tooDeep } from '../issue/refusal.js';
import { deeper, ValidationError } from '../issue/validation-error.js';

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
      const item = value[index];
      items[index] = typeof item === 'object' ? clone(item, next, finish) : item;
    }
    copy = items;
  } else if (isPlainObject(value)) {
    const next = deeper(depth, value);
    // Spread defines its keys, so even `__proto__` is an own key by the time that it is assigned.
    const record = { ...value };
    for (const key in record) {
      const item = record[key];
      if (typeof item === 'object') record[key] = clone(item, next, finish);
    }
    copy = record;
  } else if (isBuiltIn(value)) {
    const content = isDate(value) ? value : clone([...value], depth, finish);
    copy = new (value.constructor as new (content: unknown) => object)(content);
  }
  finish?.(copy);
  return copy;
}

/** A copy in which a change throws, for a value that a change would not reach. */
export function frozenCopy(value: unknown): unknown {
  return clone(value, 0, (part) => {
    if (Array.isArray(part) || isPlainObject(part)) Object.freeze(part);
  });
}

/** A `clone` of input, or a `Refusal` if it is nested too deeply. */
export function copyInput(input: unknown, depth: number, finish?: (copy: object) => void): unknown {
  try {
    return clone(input, depth, finish);
  } catch (error) {
    if (error instanceof ValidationError) return tooDeep();
    throw error;
  }
}
