// What blank and missing cells of text mean to a field that is made of others.
import { isPlainObject } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { MAX_DEPTH, Refusal } from '../issue/refusal.js';
import { cellFor, isFilled } from './cells.js';
import type { FieldTable, RuntimeField } from './kind.js';
import { READ_VALUES, type Source, VALUES } from './source.js';
import { asField } from './to-field.js';
import { mayBeLeftOut } from './traits.js';

/** Whether a cell is blank, or holds cells that all are. An empty record is a value. */
export function isBlank(cell: unknown, depth: number): boolean {
  if (!Array.isArray(cell) && !isPlainObject(cell)) return !isFilled(cell);
  const cells = Object.values(cell);
  return depth < MAX_DEPTH && cells.length > 0 && cells.every((one) => isBlank(one, depth + 1));
}

/** Whether blank cells mean something to a field, so that as an item it keeps its place. */
export function takesBlank(field: RuntimeField, around: readonly RuntimeField[] = []): boolean {
  if (mayBeLeftOut(field)) return true;
  const { container, model, parts } = field.spec;
  // A `ref` that makes a new field each time has no end.
  if (!parts || model || around.includes(field) || around.length > 8) return false;
  const takes = (part: RuntimeField): boolean => takesBlank(part, [...around, field]);
  return container ? parts().every(takes) : parts().some(takes);
}

/** A copy of an instance as a form leaves it in which nothing is ticked or chosen. */
function untick(value: unknown, source: Source): unknown {
  const instance = value as { [LAYOUT]?: FieldTable } | undefined;
  if (!instance?.[LAYOUT]) return value;
  const entries = instance[LAYOUT].fields.map((field) => {
    const unticked = field.spec.missingText?.(source);
    const isBox = unticked === false || Array.isArray(unticked);
    return [field.name, isBox ? unticked : untick(field.read(field.held(instance)), source)];
  });
  const { accept } = asField(instance.constructor) as RuntimeField;
  const copy = accept(Object.fromEntries(entries), READ_VALUES, 1);
  return copy instanceof Refusal ? instance : copy;
}

/** The input for a reference to `target` that has no key in a record of text. */
export function missingTarget(ref: RuntimeField, target: RuntimeField, source: Source): unknown {
  if (!mayBeLeftOut(ref)) return target.spec.missingText?.(source);
  if (!source.form) return undefined;
  if (target.spec.model) {
    return ref.makeDefault && untick(ref.accept(undefined, VALUES, 1), source);
  }
  const unticked = target.spec.missingText?.(source);
  return unticked === false || !ref.options.optional ? unticked : undefined;
}

/** The input for a reference to `target`, from its cell. */
export function targetFromCells(
  ref: RuntimeField,
  target: () => RuntimeField,
  cell: unknown,
  source: Source,
  depth: number,
): unknown {
  if (!mayBeLeftOut(ref) || !isBlank(cell, depth)) return cellFor(target(), cell, source, depth);
  return (source.form && cell !== '' && missingTarget(ref, target(), source)) || '';
}
