import * as a from 'attrium';
import { expect, test } from 'vitest';

test.each([
  [() => a.number({ optinal: true }), /unknown option "optinal"/],
  [() => a.number({ min: 5, max: 1 }), /min 5 and max 1 leave no value/],
  [() => a.number({ gt: 1, max: 1 }), /leave no value/],
  [() => a.number({ min: '1' }), /option min: expected number/],
  [() => a.number({ multipleOf: 0 }), /above zero/],
  [() => a.number({ min: 1, default: 0 }), /default is refused: expected at least 1/],
  [() => a.number({ default: 1, fallback: () => 2 }), /contradict/],
  [() => a.string({ minLength: 2, maxLength: 1 }), /minLength is above/],
  [() => a.string({ path: 'a..b' }), /option path/],
  [() => a.date({ min: 'today' }), /min is no YYYY-MM-DD/],
  [() => a.datetime({ max: new Date(Number.NaN) }), /max is no Date/],
  [() => a.oneOf([]), /not empty/],
  [() => a.list(a.string), /expected a field/],
  [() => a.ref('Novel'), /expected a model, field or schema/],
  [() => a.model({ n: a.number }), /expected a field or a descriptor/],
  [() => a.model({}, { unknown: 'drop' }), /option unknown/],
  [() => a.model({}, { invariants: { x: { field: 'n', check: () => true } } }), /invariant "x"/],
])('a bad declaration is refused at once: %s', (declare, message) => {
  expect(declare).toThrow(message);
});

test('a message for a rule that does not exist is refused', () => {
  expect(() => a.string({ message: { minLenght: 'too short' } })).toThrow(
    /unknown option "minLenght"/,
  );
});
