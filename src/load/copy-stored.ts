// Copies of stored values, which pass no `convert` again and lose nothing to a read form.

import { isDate, take } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { loading } from '../base/state.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { Refusal } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { childOf, containerOf, mapParts, withResolved } from '../value/parts.js';
import { READ_VALUES, VALUES } from '../value/source.js';
import type { IsDerived, RuntimeField } from '../value/spec.js';
import { noteHandedIn } from '../write/bind.js';
import { assemble, orThrow } from './construct.js';
import { planOf } from './plan-of.js';

/** The copy of each instance met so far, so that a child held twice is copied once. */
export type Copies = Map<object, ModelInstance>;

/** A stored value that shares nothing mutable with `stored`. */
export function copyStored(
  part: RuntimeField,
  stored: unknown,
  depth: number,
  copies: Copies,
): unknown {
  const [field, child] = childOf(part, stored) ?? [];
  if (!field || !child) return stored;
  if (containerOf(field)) {
    const next = deeper(depth, child);
    return withResolved(
      stored,
      mapParts(field, child, (inner, item) => copyStored(inner, item, next, copies)),
    );
  }
  const earlier = copies.get(child);
  if (earlier) noteHandedIn(earlier);
  return withResolved(stored, earlier ?? copyInstance(child as ModelInstance, depth, copies));
}

/** A deep copy of an instance. `replaced` holds stored forms to take in place of the original's. */
export function copyInstance(
  original: ModelInstance,
  depth: number,
  copies: Copies,
  replaced?: Map<RuntimeField, unknown>,
): ModelInstance {
  const layout = original[LAYOUT];
  const type = original.constructor as ModelType;
  // The values in `replaced` were accepted earlier and may hold instances that were handed in. No
  // count equals -1, so `complete` looks for them.
  const known = replaced ? -1 : loading.unbound;
  const next = deeper(depth, original);
  const values = layout.storedFields.map((field) =>
    replaced?.has(field)
      ? replaced.get(field)
      : copyStored(field, field.held(original), next, copies),
  );
  const isDerived: IsDerived | undefined =
    replaced && ((follower, leader) => replaced.has(leader) && !replaced.has(follower));
  const construction = { plan: planOf(type), source: VALUES, depth, known };
  const made = orThrow(type, assemble(construction, values, isDerived));
  copies.set(original, made);
  return made;
}

/** Key, in the options of a field that was derived from another, of those it was declared with. */
export const DECLARATION = Symbol.for('attrium.declaration');

/** What all fields share that stem from one call of a factory, and so have the same rules. */
export function declarationOf({ options }: RuntimeField): unknown {
  return options[DECLARATION] ?? options;
}

/** The input for `field` that stands for what `other`, a field with other rules, has stored. */
function inputFor(field: RuntimeField, other: RuntimeField, instance: ModelInstance): unknown {
  const stored = other.held(instance);
  const value = other.read(stored, instance, other.name);
  // A `Date` ends at milliseconds.
  return isDate(value) && field.kind === other.kind ? other.toJson(stored, 0) : value;
}

/**
 * The stored form for `field` of the attribute of that name in an instance of any model, or a
 * `Refusal`. `depth` counts the objects around the value.
 */
export function copyAttribute(
  field: RuntimeField,
  instance: ModelInstance,
  depth: number,
  copies: Copies,
): unknown {
  const other = instance[LAYOUT].declared.get(field.name);
  if (other && declarationOf(other) === declarationOf(field)) {
    const stored = other.held(instance);
    if (stored === undefined) return field.accept(stored, VALUES, depth);
    return copyStored(field, stored, depth, copies);
  }
  const input = other ? inputFor(field, other, instance) : take(instance, field.name);
  const { convert } = field.options;
  const source = convert && convert === other?.options.convert ? READ_VALUES : VALUES;
  const known = loading.unbound;
  const stored = field.accept(input, source, depth);
  const mayShare = !(stored instanceof Refusal) && loading.lastHandedIn > known;
  return mayShare ? copyStored(field, stored, depth, copies) : stored;
}
