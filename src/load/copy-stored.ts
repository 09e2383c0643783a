// Copies of stored values, which pass no `convert` again and lose nothing to a read form.
import { isDate, take } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { loading, noteHandedIn } from '../base/state.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf, mapParts, withResolved } from '../field/parts.js';
import { READ_VALUES, VALUES } from '../field/source.js';
import { deriveFollowers } from '../instance/followers.js';
import type { Instance, ModelType } from '../instance/layout.js';
import { Refusal } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { planOf } from './class-plan.js';
import { construct, orThrow } from './construct.js';
import { refusalOf } from './load.js';

/** The copy of each instance met so far, so that a child held twice is copied once. */
export type Copies = Map<object, Instance>;

/** A stored value that shares nothing mutable with `stored`. */
export function copyStored(
  part: RuntimeField,
  stored: unknown,
  depth: number,
  copies: Copies,
): unknown {
  const [field, child] = childOf(part, stored) ?? [];
  if (!field || !child) return stored;
  if (field.spec.container) {
    const next = deeper(depth, child);
    return withResolved(
      stored,
      mapParts(field, child, (inner, item) => copyStored(inner, item, next, copies)),
    );
  }
  const earlier = copies.get(child);
  if (earlier) noteHandedIn(earlier);
  return withResolved(stored, earlier ?? copyInstance(child as Instance, depth, copies));
}

/** A deep copy of an instance. `replaced` holds stored forms to take in place of the original's. */
export function copyInstance(
  original: Instance,
  depth: number,
  copies: Copies,
  replaced?: Map<RuntimeField, unknown>,
): Instance {
  const layout = original[LAYOUT];
  const type = original.constructor as ModelType;
  // A patch has been accepted before, and may have had instances in it.
  const known = replaced ? -1 : loading.knownInstances;
  const next = deeper(depth, original);
  const values = layout.storedFields.map((field) =>
    replaced?.has(field)
      ? replaced.get(field)
      : copyStored(field, field.held(original), next, copies),
  );
  if (replaced) {
    deriveFollowers(
      layout,
      values,
      (follower, leader) => replaced.has(leader) && !replaced.has(follower),
    );
    orThrow(type, refusalOf(type, values, VALUES));
  }
  const made = orThrow(
    type,
    construct({ plan: planOf(type), source: VALUES, depth, known }, values),
  );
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
function inputFor(field: RuntimeField, other: RuntimeField, instance: Instance): unknown {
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
  instance: Instance,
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
  const known = loading.knownInstances;
  const stored = field.accept(input, source, depth);
  const mayShare = !(stored instanceof Refusal) && loading.knownInstances !== known;
  return mayShare ? copyStored(field, stored, depth, copies) : stored;
}
