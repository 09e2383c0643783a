import { put } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { storedFormOf } from '../composite/fallback.js';
import { keysOf } from '../composite/positions.js';
import type { FieldLike } from '../field/to-field.js';
import type { Json } from '../field/types.js';
import { layoutOf, type ModelInstance } from '../instance/layout.js';
import {
  type ChildIndex,
  type Holder,
  holdsChildren,
  type Node,
  type Reached,
  readThrough,
} from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { unlessLeftOut } from '../model/left-out.js';
import type { AnyModel, FieldsOf } from '../model/types.js';
import { frozenCopy } from '../value/clone.js';
import { childOf, containerOf, mapParts } from '../value/parts.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { pastFor, pastPart, withPast } from './past.js';

type SnapshotValue<Value> = Value extends { toJSON(): object }
  ? Snapshot<Value>
  : Value extends readonly unknown[] | Record<string, unknown>
    ? { readonly [Key in keyof Value]: SnapshotPart<Value[Key]> }
    : Value;

/** Any JSON is read-only already, and has no end that a mapping could reach. */
type SnapshotPart<Value> = Json extends Value ? Value : SnapshotValue<Value>;

/** An instance's values by attribute name, read-only at every depth. */
export type Snapshot<Target extends AnyModel> = {
  readonly [Name in keyof FieldsOf<Target> as FieldsOf<Target>[Name] extends FieldLike
    ? Name
    : never]: SnapshotPart<Target[Name & keyof Target]>;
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

/** The items of a list's last snapshot. After writes inside some of them, only those are looked at again. */
class ShownItems implements ChildIndex {
  readonly #list: Node;
  readonly #shown: unknown[];
  #past: unknown[];
  readonly #changed = new Set<Node>();

  constructor(list: Node, shown: unknown[], past: unknown[]) {
    this.#list = list;
    this.#shown = shown.slice();
    this.#past = past;
  }

  noteChanged(children: readonly Reached[]): void {
    // The write was to the list itself.
    if (!children.length) this.#list.shownItems = undefined;
    for (const { node } of children) this.#changed.add(node);
  }

  next(instance: object, depth: number): object {
    const list = this.#list;
    const past = this.#past.slice();
    for (const child of this.#changed) {
      for (const index of keysOf(list, child) as number[]) {
        const part = (containerOf(list.field) as ContainerSpec).partAt(index);
        this.#shown[index] = ofStored(
          part,
          list.target[index],
          instance,
          deeper(depth, instance),
          false,
        );
        past[index] = pastPart(part, list.target[index], this.#shown[index]);
      }
    }
    this.#changed.clear();
    this.#past = past;
    return withPast(this.#shown.slice(), past);
  }
}

function takeSnapshot(node: Node, instance: object, depth: number): object {
  if (node.shownItems) return (node.shownItems as ShownItems).next(instance, depth);
  const values = ofHolder(node, instance, depth, false);
  const past = pastFor(node, values as Properties);
  if (Array.isArray(values) && holdsChildren(node.field as RuntimeField))
    node.shownItems = new ShownItems(node, values, past as unknown[]);
  return withPast(values, past);
}

/** The frozen form of an instance or container, which its node keeps until something changes. */
function ofNode(node: Node, instance: object, depth: number): object {
  // The node of a live row ignores this assignment, so the result is not read back from it.
  const values = node.snapshot ?? takeSnapshot(node, instance, depth);
  node.snapshot = values;
  return values;
}

/**
 * An instance's values by attribute name, as frozen objects and arrays. Fallbacks are included, and
 * computed attributes are not. It returns the same object until something changes, as
 * `useSyncExternalStore` needs, and reuses each stored model, list and dict that has not changed.
 * `restore` goes back to a snapshot, and `diff` compares two.
 *
 * A `Date` or `Uint8Array` in it is a copy, but is not frozen. What an `instanceOf` or `unknown`
 * field holds is neither copied nor frozen.
 *
 * @example
 * const before = a.snapshot(book);
 * book.price = 5;
 * before.price; // 12
 * a.restore(book, before);
 * @throws TypeError if `instance` is no instance of a model.
 * @throws ValidationError if values are nested more than 256 levels deep.
 */
export function snapshot<Target extends AnyModel>(instance: Target): Snapshot<Target> {
  layoutOf('snapshot', instance);
  const node = linkInside(instance);
  readThrough(instance);
  return ofNode(node, instance, 0) as Snapshot<Target>;
}
