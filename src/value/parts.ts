// Walking into stored values. Unions and references only stand around the field that owns a value,
// and `resolve` is the one place that looks past them.

import { LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import type { Key } from '../issue/refusal.js';
import type { Source } from './source.js';
import type { ContainerSpec, FieldTable, Held, LeafSpec, ModelSpec, RuntimeField } from './spec.js';
import { OPTION } from './symbols.js';

/** What a union stores for a value that does not tell by itself which option took it. */
export interface Chosen {
  readonly [OPTION]: number;
  readonly value: unknown;
}

/** Whether a stored form records which option of a union took the value. */
export function isChosen(stored: unknown): stored is Chosen {
  return (stored as Chosen | undefined)?.[OPTION] !== undefined;
}

/** The fields that a field is made of. */
export function partsOf({ spec }: RuntimeField): readonly RuntimeField[] {
  return spec.sort === 'leaf' ? [] : spec.parts();
}

/** The options of a union, or the target of a reference. Any other field has none. */
export function choicesOf({ spec }: RuntimeField): readonly RuntimeField[] {
  return spec.sort === 'choice' ? spec.parts() : [];
}

/** The class, if a field is a nested model. */
export function modelOf({ spec }: RuntimeField): ModelSpec['model'] | undefined {
  return spec.sort === 'model' ? spec.model : undefined;
}

/** The spec, if a field is a container. */
export function containerOf(field: RuntimeField | undefined): ContainerSpec | undefined {
  return field?.spec.sort === 'container' ? field.spec : undefined;
}

/** The spec, if a field is a leaf. */
export function leafOf({ spec }: RuntimeField): LeafSpec | undefined {
  return spec.sort === 'leaf' ? spec : undefined;
}

/** The fields that a field comes down to, past the choices that pass input on as it is. */
export function candidatesOf(field: RuntimeField, seen = new Set<RuntimeField>()): RuntimeField[] {
  if (seen.has(field)) return [];
  seen.add(field);
  if (field.spec.sort !== 'choice' || field.options.convert) return [field];
  return field.spec.parts().flatMap((part) => candidatesOf(part, seen));
}

/** The field that owns a stored value, and its stored form there. `pass` sees each choice on the way. */
export function resolve(field: RuntimeField, stored: unknown, pass?: (held: Held) => void): Held {
  const { spec } = field;
  if (spec.sort !== 'choice' || stored == null) return [field, stored];
  pass?.([field, stored]);
  const [part, value] = spec.select(stored);
  return resolve(part, value, pass);
}

/** A stored value with `value` in place of what `resolve` finds in it. */
export function withResolved(stored: unknown, value: unknown): unknown {
  return isChosen(stored) ? { ...stored, value: withResolved(stored.value, value) } : value;
}

/** If a stored value is an instance or a container: that, and the field that owns it. */
export function childOf(
  field: RuntimeField,
  stored: unknown,
): readonly [field: RuntimeField, child: Properties] | undefined {
  if (!field.isMutable) return undefined;
  const held = resolve(field, stored);
  return held[0].isMutable && held[1] != null ? (held as never) : undefined;
}

type Visit = (part: RuntimeField, stored: unknown, key: Key) => void;

/** Calls `visit` for each part of the container `field` or, for any other, each slot of an instance. */
export function forEachPart(target: object, field: RuntimeField | undefined, visit: Visit): void {
  const container = containerOf(field);
  if (container) {
    container.forEach(target as never, (stored, key) => visit(container.partAt(key), stored, key));
  } else {
    for (const part of (target as { [LAYOUT]: FieldTable })[LAYOUT].storedFields) {
      visit(part, part.held(target), part.name);
    }
  }
}

/** Plain data in the shape of a stored container, with `change` applied to each part. */
export function mapParts(
  field: RuntimeField,
  stored: object,
  change: (part: RuntimeField, stored: unknown) => unknown,
): object {
  const container = field.spec as ContainerSpec;
  return container.map(stored as never, (item, key) => change(container.partAt(key), item));
}

/**
 * Whether `test` holds for a field, or for one of the parts that `lookInto` leads to. A `ref` whose
 * target does not exist yet could hold anything, and so counts as a match.
 */
export function anyPart(
  field: RuntimeField,
  test: (part: RuntimeField) => unknown,
  lookInto: (part: RuntimeField) => readonly RuntimeField[] | false = partsOf,
): boolean {
  const found = new Map([[field, 0]]);
  let deepCount = 0;
  try {
    for (const [part, depth] of found) {
      // A `ref` that makes a new field each time has no end.
      if (test(part) || (depth > 8 && ++deepCount > 1000)) return true;
      for (const inner of lookInto(part) || []) if (!found.has(inner)) found.set(inner, depth + 1);
    }
    return false;
  } catch {
    return true;
  }
}

/**
 * Whether each value of a field is a primitive or an instance, stored as it reads and with no
 * `check` around an instance. Such a value needs no note of the field that took it.
 */
export function isSelfDescribing(field: RuntimeField): boolean {
  function hasOwnForm({ spec, options }: RuntimeField): unknown {
    if (spec.sort === 'leaf') return spec.read ?? spec.toJson ?? spec.identity;
    return spec.sort === 'choice' ? spec.read && options.check : spec.sort === 'container';
  }
  return !anyPart(field, hasOwnForm, choicesOf);
}

/** The place of a field in input from `source`. */
export function pathIn(field: RuntimeField, source: Source): readonly string[] {
  return source.json ? field.path : [field.name];
}

/** Whether `nullable` allows `null` in a field, or in one of its choices. */
export function isNullable(field: RuntimeField): boolean {
  return anyPart(field, ({ options }) => options.nullable, choicesOf);
}

/** In an array, JSON can write an absent item only as `null`. */
export function takesNullAsAbsent(part: RuntimeField): boolean {
  return part.absence.storesUndefined && !part.options.nullable;
}

/** What messages call a field: the name of its model, or else that of its kind. */
export function kindNameOf({ spec }: RuntimeField): string {
  return spec.sort === 'model' ? nameOf(spec.model) : spec.kind;
}

/** Each choice around a stored value, from the outside in, and then the field that owns it. */
export function layersOf(field: RuntimeField, stored: unknown): Held[] {
  const layers: Held[] = [];
  layers.push(resolve(field, stored, (held) => layers.push(held)));
  return layers;
}

/** The fields that may own a value of `field`: itself, or those behind its unions and references. */
export function ownersOf(field: RuntimeField): RuntimeField[] {
  const found = new Set([field]);
  for (const one of found) for (const part of choicesOf(one)) found.add(part);
  return [...found];
}
