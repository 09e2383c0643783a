import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { FieldLike } from '../field/to-field.js';
import { layoutOf } from '../instance/layout.js';
import { type Node, readThrough } from '../instance/node.js';
import { deeper } from '../issue/validation-error.js';
import { unlessLeftOut } from '../model/left-out.js';
import type { AnyModel, FieldsOf } from '../model/types.js';
import { childOf, mapParts } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';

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

function ofStored(part: RuntimeField, stored: unknown, instance: object, depth: number): unknown {
  const found = childOf(part, stored);
  return found
    ? ofNode(linkInside(found[1], found[0]), instance, depth)
    : part.read(stored, instance);
}

function ofAttributes({ target, layout }: Node, depth: number): object {
  const values: Properties = {};
  for (const field of layout?.fields ?? []) {
    const stored = field.held(target);
    const value =
      stored === undefined
        ? unlessLeftOut(() => field.options.fallback?.(target))
        : ofStored(field, stored, target, depth);
    if (value !== undefined) put(values, field.name, value);
  }
  return values;
}

/** The frozen form of an instance or container, which its node keeps until something changes. */
function ofNode(node: Node, instance: object, depth: number): object {
  const next = deeper(depth, instance);
  const frozen =
    node.snapshot ??
    Object.freeze(
      node.field
        ? mapParts(node.field, node.target, (part, item) => ofStored(part, item, instance, next))
        : ofAttributes(node, next),
    );
  node.snapshot = frozen;
  return frozen;
}

/**
 * An instance's values as frozen plain data, by attribute name. It is the same object until
 * something changes, and so is each part of it, which is what `useSyncExternalStore` needs.
 */
export function snapshot<Target extends AnyModel>(instance: Target): Snapshot<Target> {
  layoutOf('snapshot', instance);
  const node = linkInside(instance);
  readThrough(instance);
  return ofNode(node, instance, 0) as Snapshot<Target>;
}
