// What blank and missing cells of text mean to a field that is made of others.
import { isPlainObject } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { isFilled } from '../field/cells.js';
import type { RuntimeField } from '../field/kind.js';
import { READ_VALUES, type Source, VALUES } from '../field/source.js';
import { asField } from '../field/to-field.js';
import type { Instance } from '../instance/layout.js';
import { MAX_DEPTH, Refusal } from '../issue/refusal.js';

/** Whether a cell is blank, or holds cells that all are. An empty record is a value. */
export function isBlank(cell: unknown, depth: number): boolean {
  if (!Array.isArray(cell) && !isPlainObject(cell)) return !isFilled(cell);
  const cells = Object.values(cell);
  return depth < MAX_DEPTH && cells.length > 0 && cells.every((one) => isBlank(one, depth + 1));
}

/** Whether a field's own options give it a value, or none, when its cell is blank. */
export function mayBeLeftOut({ options, makeDefault }: RuntimeField): boolean {
  return !!(options.optional || options.nullable || options.fallback || makeDefault);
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
  const instance = value as Instance | undefined;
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
