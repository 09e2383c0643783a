import { assertArgument } from '../base/arguments.js';
import type { OptionTypes } from '../base/options.js';
import { type Rule, rule } from '../value/rule.js';

/** Limits on a length: in code points for text, in items for a list. */
export interface LengthOptions {
  minLength?: number;
  maxLength?: number;
}

/** The types of `LengthOptions`, to check them at run time. */
export const LENGTH_OPTIONS: OptionTypes = { minLength: 'a count', maxLength: 'a count' };

/** The rules for the limits that are given. `atLeast` and `atMost` make the tests, and `inline` their generated forms. */
export function lengthRules<Value>(
  kind: string,
  unit: string,
  { minLength, maxLength }: LengthOptions,
  atLeast: (limit: number) => (value: Value) => boolean,
  atMost: (limit: number) => (value: Value) => boolean,
  inline?: Record<keyof LengthOptions, (limit: number) => Rule['inline']>,
): Rule[] {
  assertArgument((minLength ?? 0) <= (maxLength ?? Infinity), kind, 'minLength is above maxLength');
  const count = (limit: number): string => `${limit} ${unit}${limit === 1 ? '' : 's'}`;
  const rules: Rule[] = [];
  if (minLength) {
    rules.push(
      rule(
        'minLength',
        `at least ${count(minLength)}`,
        minLength,
        atLeast(minLength),
        inline?.minLength(minLength),
      ),
    );
  }
  if (maxLength !== undefined) {
    rules.push(
      rule(
        'maxLength',
        `at most ${count(maxLength)}`,
        maxLength,
        atMost(maxLength),
        inline?.maxLength(maxLength),
      ),
    );
  }
  return rules;
}
