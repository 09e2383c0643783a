import { assertArgument } from '../base/arguments.js';
import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { integerFromText, numberFromText } from '../text/number.js';
import { fieldOptions } from '../value/options.js';
import { type Rule, rule } from '../value/rule.js';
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

function numeric(kind: string, type: Rule, fromText: typeof numberFromText, given: unknown): never {
  const own = { ...rangeOptions('number'), multipleOf: 'number' };
  const options = fieldOptions<NumberOptions>(kind, given, own);
  const limits = numberRules(kind, options, TESTS, multipleOf);
  return createLeaf({ kind, type, limits, text: { fromText }, holdsDoubles: true }, options);
}

/**
 * A field of finite numbers. It refuses `NaN`, `Infinity` and text such as `'5'`. To read numbers
 * from text, use the model's `parseText`.
 *
 * @example
 * const price = a.number({ min: 0, max: 100, multipleOf: 0.01 });
 * a.parse(price, 19.99); // 19.99
 * @throws TypeError if an option is unknown, has the wrong type or contradicts another.
 */
export const number: FieldFactory<number, number, number, NumberOptions> = (options?: unknown) =>
  numeric('number', rule('type', 'a number', 'number', Number.isFinite), numberFromText, options);

/**
 * A field of whole numbers, from `Number.MIN_SAFE_INTEGER` to `Number.MAX_SAFE_INTEGER`. It refuses
 * a fraction and does not round it. For larger numbers, use `bigint`.
 *
 * @example
 * const count = a.integer({ min: 1, default: 1 });
 * a.parse(count, 1.5); // throws expected a safe integer, got 1.5
 * @throws TypeError if an option is unknown, has the wrong type or contradicts another.
 */
export const integer: FieldFactory<number, number, number, NumberOptions> = (options?: unknown) =>
  numeric(
    'integer',
    rule('type', 'a safe integer', 'integer', Number.isSafeInteger),
    integerFromText,
    options,
  );
