import type { Slots } from '../descriptor/protocol.js';
import type { Engine } from '../field/field.js';
import { deeper } from '../field/validation-error.js';
import { type Instance, LAYOUT, REST } from './layout.js';

// A mark records a value so that a later change shows. It holds stored forms and not JSON, which
// would cost more and, for a secret, differs each time. An immutable value is its own mark.

/** Pairs of a field and its stored form. Where the field is missing, the pair tells structure. */
type Trace = unknown[];

function textOf(field: Engine, stored: unknown): string | undefined {
  return JSON.stringify(field.toJson(stored, 0));
}

function trace(field: Engine, stored: unknown, depth: number, pairs: Trace): Trace {
  const { pick, part, model, opaque } = field.spec;
  if (stored == null) pairs.push(undefined, stored);
  else if (pick) trace(...pick(stored as never), depth, pairs);
  else if (model) {
    const next = deeper(depth, stored);
    pairs.push(undefined, (stored as Instance)[REST]);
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
      trace(part(key), (stored as Slots)[key], next, pairs);
    }
  } else if (opaque) pairs.push(undefined, textOf(field, stored));
  else pairs.push(field, stored);
  return pairs;
}

function changesInside({ spec }: Engine): boolean {
  return !!(spec.deep || spec.pick || spec.opaque);
}

/** The mark of what an instance holds in a field. */
export function markOf(field: Engine, instance: Instance): unknown {
  return changesInside(field) ? trace(field, field.held(instance), 0, []) : field.held(instance);
}

function sameLeaf(field: Engine | undefined, left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (!field || field.sensitive || typeof left !== 'object' || typeof right !== 'object') {
    return false;
  }
  return textOf(field, left) === textOf(field, right);
}

/** Whether two marks of one field stand for the same value. */
export function sameMark(field: Engine, left: unknown, right: unknown): boolean {
  if (!changesInside(field)) return sameLeaf(field, left, right);
  const [before, after] = [left as Trace, right as Trace];
  if (before.length !== after.length) return false;
  for (let index = 0; index < before.length; index += 2) {
    const leaf = before[index] as Engine | undefined;
    if (leaf !== after[index] || !sameLeaf(leaf, before[index + 1], after[index + 1])) return false;
  }
  return true;
}
