// How a union, a reference and a field that wraps another read a record of text.

import { dig } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { Refusal } from '../issue/refusal.js';
import { modelOf } from '../value/parts.js';
import { READ_VALUES, type Source, VALUES } from '../value/source.js';
import type { FieldTable, Place, RuntimeField, TextForm } from '../value/spec.js';
import { AS_FIELD } from '../value/symbols.js';
import { isBlank, takesBlank } from './blanks.js';
import { cellFor, joinCells } from './cells.js';
import { nest } from './record.js';

/** A copy of an instance as a form leaves it in which nothing is ticked or chosen. */
function untick(value: unknown, source: Source): unknown {
  const instance = value as { [LAYOUT]?: FieldTable } | undefined;
  if (!instance?.[LAYOUT]) return value;
  const entries = instance[LAYOUT].fields.map((field) => {
    const unticked = field.spec.text?.whenMissing?.(source);
    const isBox = unticked === false || Array.isArray(unticked);
    return [field.name, isBox ? unticked : untick(field.read(field.held(instance)), source)];
  });
  const { accept } = Object(instance.constructor)[AS_FIELD]() as RuntimeField;
  const copy = accept(Object.fromEntries(entries), READ_VALUES, 1);
  return copy instanceof Refusal ? instance : copy;
}

/** The input for a reference to `target` that has no key in a record of text. */
function missingTarget(ref: RuntimeField, target: RuntimeField, source: Source): unknown {
  if (!ref.absence.allowsBlank) return target.spec.text?.whenMissing?.(source);
  if (!source.form) return undefined;
  if (modelOf(target)) {
    return ref.makeDefault && untick(ref.accept(undefined, VALUES, 1), source);
  }
  const unticked = target.spec.text?.whenMissing?.(source);
  return unticked === false || !ref.options.optional ? unticked : undefined;
}

/** The input for a reference to `target`, from its cell. */
function targetFromCells(
  ref: RuntimeField,
  target: () => RuntimeField,
  cell: unknown,
  source: Source,
  depth: number,
): unknown {
  if (!ref.absence.allowsBlank || !isBlank(cell, depth))
    return cellFor(target(), cell, source, depth);
  return (source.form && cell !== '' && missingTarget(ref, target(), source)) || '';
}

/** The text form of a reference, whose own options say what a blank means. */
export function refText(ref: () => RuntimeField, target: () => RuntimeField): TextForm {
  return {
    fromCells: (cell, source, depth) => targetFromCells(ref(), target, cell, source, depth),
    whenMissing: (source) => missingTarget(ref(), target(), source),
  };
}

/** The text form of a field around `inner`. `outer` is `inner` with the wrapper's own options. */
export function wrapperText(outer: RuntimeField, inner: RuntimeField): TextForm {
  return {
    // One text may be the wrapper's own, such as an envelope. `through` reads it if it is not.
    fromCells: (cell, source, depth) =>
      typeof cell === 'string' ? cell : targetFromCells(outer, () => inner, cell, source, depth),
    whenMissing(source) {
      const input = missingTarget(outer, inner, source);
      // A default that only the wrapper can read is left to it.
      return input instanceof Refusal ? undefined : input;
    },
  };
}

/** The text form of a union. Each option reads the cell in its own way, unless `convert` comes first. */
export function unionText(union: () => RuntimeField): TextForm {
  return {
    fromCells(cell, _source, depth) {
      const field = union();
      const joined = joinCells(cell);
      const hasBlankParts = joined !== '' && !field.absence.allowsBlank && takesBlank(field);
      if (!hasBlankParts && isBlank(cell, depth)) return '';
      return field.options.convert ? joined : cell;
    },
  };
}

/** The tag of a record of text, whose key may be nested or loosely spelled. `places` has the tag alone. */
export function tagInText(
  field: RuntimeField,
  places: Place,
  record: Properties,
  source: Source,
): unknown {
  const document = nest(record, places, source);
  const cell = document instanceof Refusal ? undefined : dig(document, field.path);
  return cell === undefined ? cell : cellFor(field, cell, source, 1);
}
