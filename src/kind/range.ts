import { assertArgument } from '../base/arguments.js';
import { type Rule, rule } from '../value/rule.js';

/** Limits on a value that has an order. */
export interface RangeOptions<Value> {
  /** At least this. */
  min?: Value;
  /** At most this. */
  max?: Value;
  /** More than this. */
  gt?: Value;
  /** Less than this. */
  lt?: Value;
}

type Bound = keyof RangeOptions<never>;

/** Makers of the four tests. `number` has its own, so that V8 sees only numbers in them. */
export type Comparisons<Value> = Record<Bound, (limit: Value) => (value: Value) => boolean>;

const WORDS = { min: 'at least', max: 'at most', gt: 'more than', lt: 'less than' };
const SIGNS = { min: '>=', max: '<=', gt: '>', lt: '<' };

/** The tests for values that are not on a hot path, by a function that orders two of them. */
export function comparing<Value>(order: (left: Value, right: Value) => number): Comparisons<Value> {
  return {
    min: (limit) => (value) => order(value, limit) >= 0,
    max: (limit) => (value) => order(value, limit) <= 0,
    gt: (limit) => (value) => order(value, limit) > 0,
    lt: (limit) => (value) => order(value, limit) < 0,
  };
}

/** Orders two bigints, or two texts. */
export function natural<Value>(left: Value, right: Value): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The rules for the limits that are given, after refusing limits that leave no value. */
export function rangeRules<Value>(
  kind: string,
  options: RangeOptions<Value>,
  tests: Comparisons<Value>,
): Rule[] {
  const bounds = (Object.keys(WORDS) as Bound[]).filter((bound) => options[bound] !== undefined);
  const limit = (bound: Bound): Value => options[bound] as Value;
  for (const low of bounds.filter((bound) => bound === 'min' || bound === 'gt')) {
    for (const high of bounds.filter((bound) => bound === 'max' || bound === 'lt')) {
      const room = tests[low](limit(low))(limit(high)) && tests[high](limit(high))(limit(low));
      assertArgument(room, kind, `${low} ${limit(low)} and ${high} ${limit(high)} leave no value`);
    }
  }
  return bounds.map((bound) => {
    const value = limit(bound);
    const inline: Rule['inline'] =
      typeof value === 'number' ? (variable) => `${variable} ${SIGNS[bound]} ${value}` : undefined;
    return rule(bound, `${WORDS[bound]} ${value}`, value, tests[bound](value), inline);
  });
}

/** The option types of a range whose limits have `type`. */
export function rangeOptions(type: string): Record<Bound, string> {
  return { min: type, max: type, gt: type, lt: type };
}
