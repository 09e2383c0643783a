// Walking into stored values. Unions and references only stand around the field that owns a value,
// and `resolve` is the one place that looks past them.
import { put } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import type { Key } from '../issue/refusal.js';
import type { Container, FieldTable, Held, RuntimeField } from './kind.js';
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

/** The field that owns a stored value, and its stored form there. `pass` sees each field on the way. */
export function resolve(field: RuntimeField, stored: unknown, pass?: (held: Held) => void): Held {
  let held: Held = [field, stored];
  while (held[0].spec.select && held[1] != null) {
    pass?.(held);
    held = held[0].spec.select(held[1] as never);
  }
  return held;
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

/** Calls `visit` for each part of a container or, without a `container`, each slot of an instance. */
export function forEachPart(target: object, container: Container | undefined, visit: Visit): void {
  if (container) {
    for (const key of Array.isArray(target) ? target.keys() : Object.keys(target)) {
      visit(container.partAt(key), (target as Properties)[key], key);
    }
  } else {
    for (const part of (target as { [LAYOUT]: FieldTable })[LAYOUT].storedFields) {
      visit(part, part.held(target), part.name);
    }
  }
}

/** A new array or record with `change` applied to each part of a stored container. */
export function mapParts(
  { spec }: RuntimeField,
  stored: object,
  change: (part: RuntimeField, stored: unknown) => unknown,
): object {
  const copy = (Array.isArray(stored) ? new Array(stored.length) : {}) as Properties;
  forEachPart(stored, spec.container, (part, item, key) => put(copy, key, change(part, item)));
  return copy;
}
