// What blank and missing cells of text mean to a field that is made of others.
import { isPlainObject } from '../base/data.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { choicesOf, containerOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { isFilled } from './cells.js';

/** Whether a cell is blank, or holds cells that all are. An empty record is a value. */
export function isBlank(cell: unknown, depth: number): boolean {
  if (!Array.isArray(cell) && !isPlainObject(cell)) return !isFilled(cell);
  const cells = Object.values(cell);
  return depth < MAX_DEPTH && cells.length > 0 && cells.every((one) => isBlank(one, depth + 1));
}

/** Whether blank cells mean something to a field, so that as an item it keeps its place. */
export function takesBlank(field: RuntimeField, around: readonly RuntimeField[] = []): boolean {
  if (field.absence.allowsBlank) return true;
  // A `ref` that makes a new field each time has no end.
  if (around.includes(field) || around.length > 8) return false;
  const takes = (part: RuntimeField): boolean => takesBlank(part, [...around, field]);
  return containerOf(field)?.parts().every(takes) ?? choicesOf(field).some(takes);
}
