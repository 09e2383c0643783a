import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { LAYOUT } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { storedFormOf } from '../composite/fallback.js';
import type { FieldLike } from '../field/to-field.js';
import type { ModelInstance } from '../instance/layout.js';
import { layoutOf } from '../instance/layout.js';
import type { Holder } from '../instance/node.js';
import { type Node, readThrough } from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { unlessLeftOut } from '../model/left-out.js';
import type { AnyModel, FieldsOf } from '../model/types.js';
import { frozenCopy } from '../value/clone.js';
import { childOf, containerOf, mapParts } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { addPast } from './past.js';

type SnapshotValue<Value> = Value extends { toJSON(): object }
  ? Snapshot<Value>
  : Value extends readonly unknown[] | Record<string, unknown>
    ? { readonly [Key in keyof Value]: SnapshotValue<Value[Key]> }
    : Value;

/** An instance's values by attribute name, read-only at every depth. */
export type Snapshot<Target extends AnyModel> = {
  readonly [Name in keyof FieldsOf<Target> as FieldsOf<Target>[Name] extends FieldLike
    ? Name
    : never]: SnapshotValue<Target[Name & keyof Target]>;
};

/** `isPassing` is for what a fallback has just made, which nobody holds and so needs no links. */
function ofStored(
  part: RuntimeField,
  stored: unknown,
  instance: object,
  depth: number,
  isPassing: boolean,
): unknown {
  const [field, target] = childOf(part, stored) ?? [];
  if (!target) return part.read(stored, instance);
  return isPassing && !loading.handedIn.has(target)
    ? Object.freeze(ofHolder({ target, field }, instance, depth, true))
    : ofNode(linkInside(target, field), instance, depth);
}

/** What an attribute without a value reads as. */
function ofFallback(field: RuntimeField, instance: object, depth: number): unknown {
  const value = unlessLeftOut(() => field.options.fallback?.(instance));
  if (!field.isMutable || typeof value !== 'object' || !value) return value;
  const stored = storedFormOf(field, value);
  return stored instanceof Refusal
    ? frozenCopy(value)
    : ofStored(field, stored, instance, depth, true);
}

function ofAttributes(instance: ModelInstance, depth: number, isPassing: boolean): object {
  const values: Properties = {};
  for (const field of instance[LAYOUT].fields) {
    const stored = field.held(instance);
    const value =
      stored === undefined
        ? ofFallback(field, instance, depth)
        : ofStored(field, stored, instance, depth, isPassing);
    if (value !== undefined) put(values, field.name, value);
  }
  return values;
}

function ofHolder(
  { target, field }: Holder,
  instance: object,
  depth: number,
  isPassing: boolean,
): object {
  const next = deeper(depth, instance);
  return field && containerOf(field)
    ? mapParts(field, target, (part, item) => ofStored(part, item, instance, next, isPassing))
    : ofAttributes(target as ModelInstance, next, isPassing);
}

/** The frozen form of an instance or container, which its node keeps until something changes. */
function ofNode(node: Node, instance: object, depth: number): object {
  if (node.snapshot) return node.snapshot;
  const values = ofHolder(node, instance, depth, false);
  addPast(node, values as Properties);
  // The node of a live row keeps nothing.
  node.snapshot = Object.freeze(values);
  return values;
}

/**
 * An instance's values as frozen plain data, by attribute name. It is the same object until
 * something changes, and so is each part of it, which is what `useSyncExternalStore` needs.
 * `restore` goes back to one, and `diff` compares two.
 *
 * @example
 * const before = a.snapshot(book);
 * book.price = 5;
 * a.restore(book, before);
 */
export function snapshot<Target extends AnyModel>(instance: Target): Snapshot<Target> {
  layoutOf('snapshot', instance);
  const node = linkInside(instance);
  readThrough(instance);
  return ofNode(node, instance, 0) as Snapshot<Target>;
}
