import { assertArgument } from '../base/arguments.js';
import { createField } from '../field/field.js';
import { fieldOptions } from '../field/options.js';
import { type Rule, rule } from '../field/rule.js';
import type { FieldFactory, TextOptions } from '../field/types.js';
import { plainDigits, simpleNumber } from './number-text.js';
import { type Comparisons, type RangeOptions, rangeOptions, rangeRules } from './range.js';

/** The options of `number`, `integer` and `bigint`. */
export interface NumberOptions<Value = number> extends RangeOptions<Value> {
  /** The value divides by this without a remainder, reckoned in decimal: 0.07 by 0.01 does. */
  multipleOf?: Value;
}

const TESTS: Comparisons<number> = {
  min: (limit) => (value) => value >= limit,
  max: (limit) => (value) => value <= limit,
  gt: (limit) => (value) => value > limit,
  lt: (limit) => (value) => value < limit,
};

/** A number as it is printed: its digits, and the power of ten that they count. */
function decimalOf(value: number): [bigint, number] {
  const [digits = '', power] = value.toExponential().split('e');
  const [whole, fraction = ''] = digits.split('.');
  return [BigInt(whole + fraction), Number(power) - fraction.length];
}

function multipleOf(step: number): (value: number) => boolean {
  const [unit, unitPower] = decimalOf(step);
  const scale = 10 ** -unitPower;
  return (value) => {
    // Up to 15 digits, a decimal survives the way through a double and back.
    const count = Math.round(value * scale);
    if (scale >= 1 && scale < 1e22 && Math.abs(count) < 1e15) {
      return count / scale === value && count % Number(unit) === 0;
    }
    const [digits, power] = decimalOf(value);
    const shift = 10n ** BigInt(Math.abs(power - unitPower));
    return !(power > unitPower ? (digits * shift) % unit : digits % (unit * shift));
  };
}

/** The rules that the numeric kinds share. `divides` makes the test for `multipleOf`. */
export function numberRules<Value extends number | bigint | string>(
  kind: string,
  options: NumberOptions<Value>,
  tests: Comparisons<Value>,
  divides: (step: Value) => (value: Value) => boolean,
): Rule[] {
  const rules = rangeRules(kind, options, tests);
  const step = options.multipleOf;
  if (step === undefined) return rules;
  assertArgument(Number(step) > 0, kind, 'multipleOf must be above zero');
  return [...rules, rule('multipleOf', `a multiple of ${step}`, step, divides(step))];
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

function numeric(kind: string, type: Rule, fromText: typeof numberFromText, given: unknown): never {
  const own = { ...rangeOptions('number'), multipleOf: 'number' };
  const options = fieldOptions<NumberOptions>(kind, given, own);
  const rules = [type, ...numberRules(kind, options, TESTS, multipleOf)];
  return createField({ kind, rules, fromText }, options);
}

/**
 * A field of finite numbers.
 *
 * @example
 * a.number({ min: 0, max: 100, multipleOf: 0.01 })
 */
export const number: FieldFactory<number, number, number, NumberOptions> = (options?: unknown) =>
  numeric('number', rule('type', 'a number', 'number', Number.isFinite), numberFromText, options);

/** A field of whole numbers that a double holds exactly. */
export const integer: FieldFactory<number, number, number, NumberOptions> = (options?: unknown) =>
  numeric(
    'integer',
    rule('type', 'a safe integer', 'integer', Number.isSafeInteger),
    integerFromText,
    options,
  );
