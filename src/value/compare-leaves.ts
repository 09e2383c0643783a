// When two stored values without parts are the same. `compare.ts` does the rest, which a program
// needs only if it has a container, a union or a reference.

import { leafOf } from './parts.js';
import type { RuntimeField } from './spec.js';
/** Whether two values without parts mean the same. */
export function isEqualLeaf(
  field: RuntimeField,
  left: unknown,
  right: unknown,
  identity = leafOf(field)?.identity,
): boolean {
  if (Object.is(left, right)) return true;
  if (left == null || right == null) return false;
  const equals = leafOf(field)?.equals;
  if (equals) return equals(left as never, right as never);
  return identity ? identity(left as never) === identity(right as never) : left === right;
}

/** Whether two values without parts are written the same way. */
export function isSameSpelling(field: RuntimeField, left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
  if (leafOf(field)?.byReference || field.sensitive) return false;
  return JSON.stringify(field.toJson(left, 0)) === JSON.stringify(field.toJson(right, 0));
}
