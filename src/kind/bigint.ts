import { createField } from '../field/field.js';
import type { Kind } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import { rule } from '../field/rule.js';
import type { FieldFactory } from '../field/types.js';
import { type NumberOptions, numberRules } from './number.js';
import { plainDigits } from './number-text.js';
import { comparing, natural, rangeOptions } from './range.js';
import { refuseRounded } from './rounded-numbers.js';

// Reading digits takes more than linear time, so text has a limit.
const DIGITS = /^-?\d{1,4096}$/;

/** A field of whole numbers of any size. In JSON a value is a string of digits. */
export const bigint: FieldFactory<bigint, bigint, string, NumberOptions<bigint>> = (
  given?: unknown,
) => {
  const own = { ...rangeOptions('bigint'), multipleOf: 'bigint' };
  const options = fieldOptions<NumberOptions<bigint>>('bigint', given, own);
  const type = 'a bigint (in JSON, a string of up to 4096 digits)';
  const spec: Kind = {
    kind: 'bigint',
    rules: [
      rule('type', type, 'bigint', (value) => typeof value === 'bigint'),
      ...numberRules('bigint', options, comparing(natural), (step) => (value) => !(value % step)),
    ],
    fromText(text, textOptions) {
      const digits = plainDigits(text, textOptions, true);
      return typeof digits === 'string' ? digits.replace(/^\+|\.0*$/g, '') : digits;
    },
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
  return createField(spec, options);
};
