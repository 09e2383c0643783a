// A rule may read a computed attribute whose field refuses the value. The read has to throw, but to
// whoever asked the rule it is one more issue of the input.

import type { Refusal } from '../issue/refusal.js';
import type { Source } from './source.js';
import type { RuntimeField } from './spec.js';

/** Method of such an error: gives its refusal, with the path from a stored value. */
export const AS_REFUSAL = Symbol.for('attrium.asRefusal');

/**
 * Gives the refusal of such an error. `stored` is a value of `field`, or without `field` an
 * instance.
 */
export type AsRefusal = (
  stored: unknown,
  field: RuntimeField | undefined,
  source: Source,
) => Refusal;

/** The refusal for what a rule over `stored` has thrown. Any other error is thrown again. */
export function refusalFor(error: unknown, ...where: Parameters<AsRefusal>): Refusal {
  const asRefusal = (error as { [AS_REFUSAL]?: AsRefusal } | undefined)?.[AS_REFUSAL];
  if (!asRefusal) throw error;
  return asRefusal(...where);
}
