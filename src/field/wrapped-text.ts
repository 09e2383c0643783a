// A field that wraps another reads a record of text as that one does.
import { Refusal } from '../issue/refusal.js';
import { missingTarget, targetFromCells } from './blank-cells.js';
import { FieldDescriptor } from './field.js';
import type { Kind, RuntimeField } from './kind.js';

/** The hooks of a field around `inner`. Its own `options` say what a blank means. */
export function wrappedText(
  inner: RuntimeField,
  { optional, nullable, fallback, default: preset }: RuntimeField['options'],
): Pick<Kind, 'wraps' | 'fromCells' | 'missingText'> {
  const outer = new FieldDescriptor(inner.spec, {
    optional,
    nullable,
    fallback,
    default: preset,
  } as RuntimeField['options']);
  // A default that only the wrapper can read is left to it.
  const missingText: Kind['missingText'] = (source) => {
    const input = missingTarget(outer, inner, source);
    return input instanceof Refusal ? undefined : input;
  };
  return {
    // A function, so that printing a secret's field does not show the default of the one in it.
    wraps: inner.spec.wraps ?? (() => inner),
    // One text may be the wrapper's own, such as an envelope. `through` reads it if it is not.
    fromCells: (cell, source, depth) =>
      typeof cell === 'string' ? cell : targetFromCells(outer, () => inner, cell, source, depth),
    missingText,
  };
}
