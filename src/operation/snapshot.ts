import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { mapParts } from '../collection/container.js';
import type { RuntimeField } from '../field/field.js';
import type { FieldLike } from '../field/to-field.js';
import { type Instance, LAYOUT, layoutOf } from '../instance/layout.js';
import { readThrough } from '../instance/node.js';
import type { AnyModel, FieldsOf } from '../instance/types.js';
import { deeper } from '../issue/validation-error.js';
import { observe } from '../write/links.js';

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

const SNAPSHOT = Symbol.for('attrium.snapshot');

/** Makes a frozen form once, and keeps it until its instance or container changes. */
function remembered(
  target: object,
  field: RuntimeField | undefined,
  make: (target: Properties) => object,
): object {
  const node = observe(target, field);
  node.cache ??= new Map();
  const { cache } = node;
  if (!cache.has(SNAPSHOT)) cache.set(SNAPSHOT, Object.freeze(make(node.target)));
  return cache.get(SNAPSHOT) as object;
}

function ofStored(field: RuntimeField, stored: unknown, owner: object, depth: number): unknown {
  if (!field.deep || stored == null) return field.read(stored, owner);
  const { pick, model } = field.spec;
  if (pick) return ofStored(...pick(stored as never), owner, depth);
  if (model) return ofInstance(stored as Instance, depth);
  const next = deeper(depth, owner);
  return remembered(stored, field, (target) =>
    mapParts(field, target, (part, item) => ofStored(part, item, owner, next)),
  );
}

function ofInstance(instance: Instance, depth: number): object {
  const next = deeper(depth, instance);
  return remembered(instance, undefined, (target) => {
    const values: Properties = {};
    for (const field of instance[LAYOUT].fields) {
      const stored = field.held(target);
      const value =
        stored === undefined
          ? field.options.fallback?.(target)
          : ofStored(field, stored, target, next);
      if (value !== undefined) put(values, field.name, value);
    }
    return values;
  });
}

/**
 * An instance's values as frozen plain data, by attribute name. It is the same object until
 * something changes, and so is each part of it, which is what `useSyncExternalStore` needs.
 */
export function snapshot<Target extends AnyModel>(instance: Target): Snapshot<Target> {
  layoutOf('snapshot', instance);
  readThrough(instance);
  return ofInstance(instance as unknown as Instance, 0) as Snapshot<Target>;
}
