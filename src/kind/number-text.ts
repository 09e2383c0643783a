import type { TextOptions } from '../field/types.js';
import { type Refusal, refuse } from '../issue/refusal.js';

/** The digits of a number written as text, with a point for a decimal mark and no grouping. */
export function plainDigits(text: string, { decimal }: TextOptions): string | Refusal {
  if (!decimal && /^[+-]?[\d.]*,[\d.,]*$/.test(text)) {
    return refuse('decimal', "a number without a comma, or the option decimal: ',' or '.'", text);
  }
  // The marks are swapped for a decimal comma, so that one grammar reads both.
  let digits = decimal === ',' ? text.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ',')) : text;
  if (decimal && /^[+-]?[1-9]\d{0,2}([,\s']\d{3})+(\.\d*)?$/.test(digits)) {
    digits = digits.replace(/[,\s']/g, '');
  }
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(digits)) return digits;
  return refuse(
    'type',
    decimal ? `a number with decimal '${decimal}'` : 'a number',
    text,
    'number',
  );
}
