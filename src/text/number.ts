import { type Refusal, refuse } from '../issue/refusal.js';
import type { TextOptions } from '../value/source.js';

const ZERO = 48;
const MINUS = 45;

/**
 * The number for text such as `-12.5`, and `NaN` for any other spelling. Up to 15 digits and their
 * power of ten are exact in a double, so the one division rounds as `Number` does.
 */
function simpleNumber(text: string, { decimal }: TextOptions): number {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  const mark = decimal === ',' ? 44 : 46;
  let digits = text.length > start && text.length <= 15 ? 0 : NaN;
  let divisor = 0;
  for (let index = start; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      divisor *= 10;
    } else if (code === mark && !divisor && index > start) divisor = 1;
    else return NaN;
  }
  if (divisor) digits /= divisor;
  return start ? -digits : digits;
}

/**
 * The digits of a number written as text, with a point for a decimal mark and no grouping. A field
 * that is `coarse` holds no thousandths, so for it the point in `2.000` may well group thousands.
 */
export function plainDigits(
  text: string,
  { decimal }: TextOptions,
  coarse?: boolean,
): string | Refusal {
  let digits = text.replaceAll('\u2212', '-').replaceAll('\u2019', "'");
  if (!decimal) {
    const hasComma = /^[+-]?[\d.']*,[\d.,]*$/.test(digits);
    if (hasComma || (coarse && /^[+-]?[1-9]\d{0,2}(\.\d{3})+$/.test(digits))) {
      const mark = hasComma ? 'comma' : 'point';
      return refuse(
        'decimal',
        `a number without a ${mark}, or the option decimal: ',' or '.'`,
        text,
      );
    }
  }
  // The marks are swapped for a decimal comma, so that one grammar reads both.
  if (decimal === ',') digits = digits.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ','));
  // An apostrophe groups thousands in any case; a space may also stand between two numbers.
  if ((decimal || !/\s/.test(digits)) && /^[+-]?[1-9]\d{0,2}([,\s']\d{3})+(\.\d*)?$/.test(digits)) {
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

function readNumber(text: string, options: TextOptions, whole?: boolean): unknown {
  const digits = plainDigits(text, options, whole);
  if (typeof digits !== 'string') return digits;
  // Rounding would hide a fraction, and `9.78044E+12` is what a spreadsheet left of an integer.
  return whole && /\.0*[1-9]/.test(digits) ? text : Number(digits);
}

/** The number that text spells, or a `Refusal`. */
export function numberFromText(text: string, options: TextOptions): unknown {
  const value = simpleNumber(text, options);
  return Number.isNaN(value) ? readNumber(text, options) : value;
}

/** The same for a whole number. Text with a fraction comes back as it is. */
export function integerFromText(text: string, options: TextOptions): unknown {
  const value = simpleNumber(text, options);
  const isClear = Number.isInteger(value) && (text.length < 5 || text[text.length - 4] !== '.');
  return isClear ? value : readNumber(text, options, true);
}

/** The digits of a whole number of any size as JSON has them, or a `Refusal`. */
export function bigintFromText(text: string, options: TextOptions): unknown {
  const digits = plainDigits(text, options, true);
  return typeof digits === 'string' ? digits.replace(/^\+|\.0*$/g, '') : digits;
}

/** A number, or its digits, with the decimal mark of the options. */
export function numberToText(value: number | string, { decimal }: TextOptions): string {
  return decimal === ',' ? `${value}`.replace('.', ',') : `${value}`;
}
