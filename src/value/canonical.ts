import { isBuiltIn, isDate, isPlainObject } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { deeper } from '../issue/validation-error.js';

const objectNumbers = /* @__PURE__ */ new WeakMap<object, number>();
let objectCount = 0;

/**
 * Text that is the same for equal data, whatever the order of its keys. An instance of a class
 * stands for itself if it is held `byReference`, and otherwise for its JSON.
 */
export function canonicalText(data: unknown, byReference?: boolean, depth = 0): string {
  if (typeof data === 'string') return JSON.stringify(data);
  if (Object(data) !== data) return typeof data === 'bigint' ? `${data}n` : String(data);
  const object = data as Properties;
  const next = deeper(depth, object);
  const textOfPart = (part: unknown): string => canonicalText(part, byReference, next);
  if (isDate(object)) return `Date ${+object}`;
  if (Array.isArray(object)) return `[${Array.from(object, textOfPart)}]`;
  if (isBuiltIn(object)) return object.constructor.name + textOfPart([...(object as Set<unknown>)]);
  if (!isPlainObject(data)) {
    if (byReference) {
      if (!objectNumbers.has(object)) objectNumbers.set(object, objectCount++);
      return `#${objectNumbers.get(object)}`;
    }
    if (typeof object.toJSON === 'function') return textOfPart(object.toJSON());
  }
  return `{${Object.entries(object).map(textOfPart).sort()}}`;
}
