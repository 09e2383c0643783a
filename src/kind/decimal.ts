import { assertArgument } from '../base/arguments.js';
import { createLeaf, type Leaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { refuseRounded } from '../json/rounded-numbers.js';
import { numberToText, plainDigits } from '../text/number.js';
import { fieldOptions } from '../value/options.js';
import { type Rule, rule } from '../value/rule.js';
import { type NumberOptions, numberRules } from './number.js';
import { comparing, natural, rangeOptions } from './range.js';

/** The options of `decimal`. Limits are numbers or text, as its values are. */
export interface DecimalOptions extends NumberOptions<string | number> {
  /** The number of digits after the point. Values are padded to it, and never rounded. */
  scale?: number;
  /** The most digits in all, those of `scale` included. As in SQL, it makes 0 the default scale. */
  precision?: number;
}

/** The text that `decimal` takes. Comparing digits takes more than linear time, so it has a limit. */
export const DECIMAL = /^-?\d{1,4096}(?:\.\d{1,4096})?$/;

/** How Python and decimal.js write very small and very large values. */
export const SCIENTIFIC = /^-?\d+(?:\.\d+)?[eE][+-]?\d{1,3}$/;

/** PostgreSQL's limit for the precision and scale of a column. */
const MAX_PRECISION = 1000;

/** The code of `0`. The sign and the point have lower ones. */
const ZERO = 48;

/** The scale that the options fix, if they do. */
export function scaleOf({ scale, precision }: DecimalOptions): number | undefined {
  return scale ?? (precision === undefined ? undefined : 0);
}

function isDecimal(value: unknown): value is string {
  return typeof value === 'string' && DECIMAL.test(value);
}

/** Writes out digits such as `+.5` or `1.5e-7`. If they `mayBeCut`, those that would need made-up zeros stay as they are. */
function writeOut(digits: string, mayBeCut = true): string {
  const [, sign, whole = '', fraction = '', exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(digits) ?? [];
  const shift = Number(exponent);
  // `9.78044E+12` is what a spreadsheet left of a longer number.
  if (sign === undefined || (mayBeCut && fraction && shift > fraction.length)) return digits;
  const point = Math.max(whole.length + shift, 0);
  const all = ('0'.repeat(point - whole.length - shift) + whole + fraction).padEnd(point, '0');
  const rest = all.slice(point);
  return `${sign === '-' ? sign : ''}${all.slice(0, point) || '0'}${rest && `.${rest}`}`;
}

/** The text of a number, unless it has more digits than a double is sure to have kept. */
function fromNumber(input: unknown): unknown {
  if (typeof input !== 'number') return input;
  const exact =
    Number.isSafeInteger(input) || (Math.abs(input) < 1e15 && +input.toPrecision(15) === input);
  return exact ? writeOut(String(input)) : input;
}

function fractionLength(text: string): number {
  const point = text.indexOf('.');
  return point < 0 ? 0 : text.length - point - 1;
}

/** The digits after the point, without the zeros at their end. */
function neededScale(text: string): number {
  let scale = fractionLength(text);
  for (let at = text.length - 1; scale && text[at] === '0'; at--) scale--;
  return scale;
}

/** The digits before the point, without the zeros at their start. */
function wholeLength(text: string): number {
  const point = text.indexOf('.');
  const first = text.search(/[1-9.]/);
  return first < 0 ? 0 : (point < 0 ? text.length : point) - first;
}

/** The one spelling of a value at a scale: no leading zeros, and no sign on zero. */
function atScale(text: string, scale: number): string {
  const missing = scale - fractionLength(text);
  let result = text;
  if (missing > 0) result += (missing === scale ? '.' : '') + '0'.repeat(missing);
  else if (missing < 0) result = text.slice(0, scale ? missing : missing - 1);
  const isRegular = text[0] === '-' ? text[1] !== '0' : text[0] !== '0' || text[1] === '.';
  if (isRegular) return result;
  return result.replace(/^(-?)0+(?=\d)/, '$1').replace(/^-(?=[0.]+$)/, '');
}

/** Two values as counts of one unit. */
function inOneUnit(left: string, right: string): [bigint, bigint] {
  const scale = Math.max(fractionLength(left), fractionLength(right));
  const count = (text: string): bigint => BigInt(atScale(text, scale).replace('.', ''));
  return [count(left), count(right)];
}

/** -1, 0 or 1. */
function signOf(text: string): number {
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) > ZERO) return text[0] === '-' ? -1 : 1;
  }
  return 0;
}

/**
 * The usual limit is zero, for which signs are enough. Rounding to a double keeps the order, so only
 * a tie needs the digits.
 */
function order(left: string, right: string): number {
  if (!signOf(right)) return signOf(left);
  return natural(+left, +right) || natural(...inOneUnit(left, right));
}

function multipleOf(step: string): (text: string) => boolean {
  return (text) => {
    const [value, unit] = inOneUnit(text, step);
    return value % unit === 0n;
  };
}

function limitRules(options: DecimalOptions): Rule[] {
  const limits: NumberOptions<string> = {};
  for (const name of ['min', 'max', 'gt', 'lt', 'multipleOf'] as const) {
    const limit = fromNumber(options[name]);
    if (limit === undefined) continue;
    assertArgument(isDecimal(limit), 'decimal', `${name} is no decimal such as '19.99'`);
    limits[name] = limit;
  }
  return numberRules('decimal', limits, comparing(order), multipleOf);
}

function digitRules(scale: number, precision: number | undefined): Rule[] {
  const most = precision ?? MAX_PRECISION;
  const possible = most >= 1 && most <= MAX_PRECISION && scale <= most;
  assertArgument(possible, 'decimal', `expected scale <= precision, from 1 to ${MAX_PRECISION}`);
  const atMost = (count: number, side: string): string =>
    `${count ? `at most ${count}` : 'no'} digit${count === 1 ? '' : 's'} ${side} the point`;
  const fitsScale = (text: string): boolean => neededScale(text) <= scale;
  const rules = [rule('format', atMost(scale, 'after'), 'scale', fitsScale)];
  if (precision === undefined) return rules;
  const fitsPrecision = (text: string): boolean => wholeLength(text) <= precision - scale;
  return [
    ...rules,
    rule('format', atMost(precision - scale, 'before'), 'precision', fitsPrecision),
  ];
}

/**
 * A field of exact decimal numbers, which read as text and are text in JSON. It also takes a number
 * of up to 15 digits, and never rounds.
 *
 * @example
 * a.decimal({ precision: 10, scale: 2, min: 0 }) // 19.9 reads as '19.90'
 */
export const decimal: FieldFactory<string, string | number, string, DecimalOptions> = (
  given?: unknown,
) => {
  const options = fieldOptions<DecimalOptions>('decimal', given, {
    ...rangeOptions('string|number'),
    multipleOf: 'string|number',
    scale: 'a count',
    precision: 'a count',
  });
  const scale = scaleOf(options);
  const type = "a decimal as text such as '19.99', or a number of up to 15 digits";
  const identity = (text: string): string => atScale(text, neededScale(text));
  const spec: Leaf = {
    kind: 'decimal',
    type: rule('type', type, 'decimal', isDecimal),
    limits: [
      ...(scale === undefined ? [] : digitRules(scale, options.precision)),
      ...limitRules(options),
    ],
    text: {
      toText: numberToText,
      fromText(text, textOptions) {
        const digits = plainDigits(text, textOptions, scale !== undefined && scale < 3);
        return typeof digits === 'string' && !isDecimal(digits) ? writeOut(digits) : digits;
      },
    },
    prepare(input, source) {
      if (typeof input !== 'string') return refuseRounded(input, source) ?? fromNumber(input);
      return !source.text && SCIENTIFIC.test(input) ? writeOut(input, false) : input;
    },
    parse: (text: string) => atScale(text, scale ?? fractionLength(text)),
    identity,
  };
  return createLeaf(spec, options);
};
