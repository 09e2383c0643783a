// A mark records a value so that a later change shows. It holds stored forms and not JSON, which
// would cost more and, for a secret, differs each time. An immutable value is its own mark.

import { KEPT, type ModelInstance } from '../instance/layout.js';
import { deeper } from '../issue/validation-error.js';
import { isEqual } from '../value/compare.js';
import { isSameSpelling } from '../value/compare-leaves.js';
import { containerOf, forEachPart, resolve } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';

/**
 * Pairs of a field and its stored form. A pair without a field is a bracket, a key or a value that
 * is compared with `===`.
 */
type Trace = unknown[];

const END = Symbol('end');

function trace(declared: RuntimeField, held: unknown, depth: number, pairs: Trace): Trace {
  const [field, stored] = resolve(declared, held);
  const { spec } = field;
  if (stored == null) pairs.push(undefined, stored);
  else if (spec.sort !== 'leaf') {
    const next = deeper(depth, stored);
    const isIndexed = containerOf(field)?.isIndexed;
    pairs.push(undefined, isIndexed ? '[' : '{');
    forEachPart(stored, field, (part, value, key) => {
      if (!isIndexed) pairs.push(undefined, key);
      trace(part, value, next, pairs);
    });
    pairs.push(undefined, END);
  } else if (spec.byReference) pairs.push(undefined, JSON.stringify(field.toJson(stored, 0)));
  else pairs.push(field, stored);
  return pairs;
}

function changesInside({ spec }: RuntimeField): boolean {
  return spec.sort !== 'leaf' || !!spec.byReference;
}

/** The mark of what an instance holds in a field. */
export function markOf(field: RuntimeField, instance: ModelInstance): unknown {
  return changesInside(field) ? trace(field, field.held(instance), 0, []) : field.held(instance);
}

function sameLeaf(field: RuntimeField | undefined, left: unknown, right: unknown): boolean {
  return left === right || (!!field && isSameSpelling(field, left, right));
}

function sameTrace(left: Trace, right: Trace, same: typeof sameLeaf): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index += 2) {
    const leaf = left[index] as RuntimeField | undefined;
    if (leaf !== right[index] || !same(leaf, left[index + 1], right[index + 1])) return false;
  }
  return true;
}

/** Whether two marks of one field stand for the same value. */
export function sameMark(field: RuntimeField, left: unknown, right: unknown): boolean {
  return changesInside(field)
    ? sameTrace(left as Trace, right as Trace, sameLeaf)
    : sameLeaf(field, left, right);
}

/** Loading makes secrets and kept keys anew, so a copy cannot have the very same ones. */
function copiedLeaf(field: RuntimeField | undefined, left: unknown, right: unknown): boolean {
  if (field?.sensitive) return isEqual(field, left, right);
  return field?.slot === KEPT || sameLeaf(field, left, right);
}

/** Whether a stored form has the values of another, each held by the same field. */
export function isFaithful(field: RuntimeField, original: unknown, copy: unknown): boolean {
  return sameTrace(trace(field, original, 0, []), trace(field, copy, 0, []), copiedLeaf);
}
