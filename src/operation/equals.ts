import { isBuiltIn, isPlainObject } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import { type Instance, KEPT, LAYOUT, layoutOf } from '../instance/layout.js';
import { unwrap } from '../instance/node.js';
import type { AnyModel } from '../instance/types.js';
import { deeper } from '../issue/validation-error.js';

type Same = (left: unknown, right: unknown, key: string | number) => boolean;

/** Whether two arrays, or two records, have the same keys and by `same` the same parts. */
function sameParts(left: Properties, right: Properties, same: Same): boolean {
  if (Array.isArray(left) || Array.isArray(right)) {
    if (!Array.isArray(left) || !Array.isArray(right) || left.length !== right.length) return false;
    return left.every((item, index) => same(item, right[index], index));
  }
  const keys = Object.keys(left);
  if (keys.length !== Object.keys(right).length) return false;
  return keys.every((key) => Object.hasOwn(right, key) && same(left[key], right[key], key));
}

/** Compares data that no field describes: plain data by content, other objects by identity. */
function sameData(left: unknown, right: unknown, depth: number): boolean {
  if (left === right || Object.is(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
  const next = deeper(depth, left);
  if (isBuiltIn(left) && left.constructor === right.constructor) {
    return left instanceof Date
      ? +left === +right
      : sameData([...left], [...(right as Set<unknown>)], depth);
  }
  if (![left, right].every((side) => Array.isArray(side) || isPlainObject(side))) return false;
  return sameParts(left as Properties, right as Properties, (a, b) => sameData(a, b, next));
}

function sameStored(field: RuntimeField, left: unknown, right: unknown, depth: number): boolean {
  if (left === right || left == null || right == null) return left === right;
  const { pick, part, model, equals: own, opaque } = field.spec;
  if (pick) {
    const [inner, a] = pick(left as never);
    const [other, b] = pick(right as never);
    return inner === other && sameStored(inner, a, b, depth);
  }
  if (model) return sameInstance(left as Instance, right as Instance, depth);
  if (part) {
    const next = deeper(depth, left);
    return sameParts(left as Properties, right as Properties, (a, b, key) =>
      sameStored(part(key), a, b, next),
    );
  }
  if (own || field.sensitive) return field.same(left, right);
  return opaque
    ? sameData(left, right, depth)
    : sameData(field.toJson(left, 0), field.toJson(right, 0), depth);
}

function sameInstance(left: Instance, right: Instance, depth: number): boolean {
  if (left.constructor !== right.constructor) return false;
  const next = deeper(depth, left);
  return (
    left[LAYOUT].fields.every((field) =>
      sameStored(field, field.held(left), field.held(right), next),
    ) && sameData({ ...(left[KEPT] as object) }, { ...(right[KEPT] as object) }, -2)
  );
}

/** Whether two instances are of one class and have equal values, at every depth. */
export function equals(left: AnyModel, right: unknown): boolean {
  layoutOf('equals', left);
  if (typeof right !== 'object' || !right) return false;
  return sameInstance(unwrap(left as unknown as Instance), unwrap(right as Instance), 0);
}
