import * as a from 'attrium';
import { expect, test } from 'vitest';
import { takes, textReader } from '../../test/support/holder.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

enum Colour {
  Red = 'red',
  Blue = 'Red',
}

enum Level {
  Low = 0,
  High = -1.5,
  Other = 'High',
}

test('an enum gives its values, not its names', () => {
  const all = ['red', 'Red', 'Blue', 0, '0', -1.5, 'Low', 'High', 'Other'];
  expect(all.filter(takes(a.oneOf(Colour)))).toEqual(['red', 'Red']);
  expect(all.filter(takes(a.oneOf(Level)))).toEqual([0, -1.5, 'High']);
});

test('what is neither an array nor an enum of literals is refused', () => {
  for (const values of [{}, { a: {} }, new Set(['a']), 'ab']) {
    expect(() => a.oneOf(values)).toThrow(/expected an array .* or an enum/);
  }
});

test('text is read as itself, else as a number, else as a boolean', () => {
  const read = textReader(a.oneOf(['1', 1, 2.5, false]));
  expect(['1', '1.0', '2.50', '0', 'Off', 'yes'].map(read)).toEqual([
    ...['1', 1, 2.5, false, false],
    { refused: 'oneOf' },
  ]);
});

test.each([
  ['oneOf', a.oneOf(['a', 1, null]), ['a', 1, null], ['1', undefined, 'A']],
  [
    'oneOf text',
    a.oneOf(['"\'\\', '`);\n\u2028', '']),
    ['"\'\\', '`);\n\u2028', ''],
    ['"', 0, ['']],
  ],
  ['long oneOf', a.oneOf([1, 2, 3, 4, 5]), [1, 5], [6, '5']],
])(
  '%s takes what fits and refuses the rest, on parse and on a write',
  (_name, field, good, bad) => {
    expectVerdicts(field, good, bad);
  },
);
