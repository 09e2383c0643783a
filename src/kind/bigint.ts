import { createLeaf, type Leaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { refuseRounded } from '../json/rounded-numbers.js';
import { bigintFromText } from '../text/number.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { type NumberOptions, numberRules } from './number.js';
import { comparing, natural, rangeOptions } from './range.js';

// Reading digits takes more than linear time, so text has a limit.
const DIGITS = /^-?\d{1,4096}$/;

/** A field of whole numbers of any size. In JSON a value is a string of digits. */
export const bigint: FieldFactory<bigint, bigint, string, NumberOptions<bigint>> = (
  given?: unknown,
) => {
  const own = { ...rangeOptions('bigint'), multipleOf: 'bigint' };
  const options = fieldOptions<NumberOptions<bigint>>('bigint', given, own);
  const type = 'a bigint (in JSON, a string of up to 4096 digits)';
  const spec: Leaf = {
    kind: 'bigint',
    type: rule('type', type, 'bigint', (value) => typeof value === 'bigint'),
    limits: numberRules(
      'bigint',
      options,
      comparing(natural),
      (step) => (value) => !(value % step),
    ),
    text: { fromText: bigintFromText },
    prepare(input, source) {
      const refusal = refuseRounded(input, source);
      if (refusal) return refusal;
      // Reading JSON text has made a bigint of every integer that would print with other digits.
      const digits = typeof input === 'number' && source.jsonText ? `${input}` : input;
      return source.json && typeof digits === 'string' && DIGITS.test(digits)
        ? BigInt(digits)
        : input;
    },
    toJson: (stored: bigint) => String(stored),
  };
  return createLeaf(spec, options);
};
