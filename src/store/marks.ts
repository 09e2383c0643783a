import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import { KeptKeys } from '../instance/document.js';
import { type Instance, KEPT, LAYOUT } from '../instance/layout.js';
import { deeper } from '../issue/validation-error.js';

// A mark records a value so that a later change shows. It holds stored forms and not JSON, which
// would cost more and, for a secret, differs each time. An immutable value is its own mark.

/** Pairs of a field and its stored form. Where the field is missing, the pair tells structure. */
type Trace = unknown[];

function textOf(field: RuntimeField, stored: unknown): string | undefined {
  return JSON.stringify(field.toJson(stored, 0));
}

function trace(field: RuntimeField, stored: unknown, depth: number, pairs: Trace): Trace {
  const { pick, part, model, opaque } = field.spec;
  if (stored == null) pairs.push(undefined, stored);
  else if (pick) trace(...pick(stored as never), depth, pairs);
  else if (model) {
    const next = deeper(depth, stored);
    pairs.push(undefined, (stored as Instance)[KEPT]);
    for (const one of (stored as Instance)[LAYOUT].fields)
      trace(one, one.held(stored), next, pairs);
  } else if (part) {
    const next = deeper(depth, stored);
    const keys = Array.isArray(stored) ? undefined : Object.keys(stored);
    const { length } = keys ?? (stored as unknown[]);
    pairs.push(undefined, keys ? -1 - length : length);
    for (let index = 0; index < length; index++) {
      const key = keys?.[index] ?? index;
      if (keys) pairs.push(undefined, key);
      trace(part(key), (stored as Properties)[key], next, pairs);
    }
  } else if (opaque) pairs.push(undefined, textOf(field, stored));
  else pairs.push(field, stored);
  return pairs;
}

function changesInside({ spec }: RuntimeField): boolean {
  return !!(spec.deep || spec.pick || spec.opaque);
}

/** The mark of what an instance holds in a field. */
export function markOf(field: RuntimeField, instance: Instance): unknown {
  return changesInside(field) ? trace(field, field.held(instance), 0, []) : field.held(instance);
}

function sameLeaf(field: RuntimeField | undefined, left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (!field || field.sensitive || typeof left !== 'object' || typeof right !== 'object') {
    return false;
  }
  return textOf(field, left) === textOf(field, right);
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
  if (field?.sensitive) return field.same(left, right);
  return sameLeaf(field, left, right) || left instanceof KeptKeys || right instanceof KeptKeys;
}

/** Whether a stored form has the values of another, each held by the same field. */
export function isFaithful(field: RuntimeField, original: unknown, copy: unknown): boolean {
  return sameTrace(trace(field, original, 0, []), trace(field, copy, 0, []), copiedLeaf);
}
