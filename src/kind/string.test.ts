import * as a from 'attrium';
import { expect, test } from 'vitest';
import { expectVerdicts } from '../../test/support/verdicts.js';

test.each([
  ['string', a.string({ minLength: 2, maxLength: 3 }), ['ab', '😀😀😀'], ['😀', 'abcd', 12, null]],
  ['trimmed string', a.string({ trim: true, minLength: 1 }), [' a '], ['  ', 1]],
])(
  '%s takes what fits and refuses the rest, on parse and on a write',
  (_name, field, good, bad) => {
    expectVerdicts(field, good, bad);
  },
);

test.each([/a/g, /a/y])('the pattern %s gives the same answer twice', (pattern) => {
  const Word = a.model({ word: a.string({ pattern }) });
  expect(['a', 'a', 'b'].map((word) => Word.safeParse({ word }).success)).toEqual([
    true,
    true,
    false,
  ]);
});

test('an emoji is one character, and 0.07 a multiple of 0.01', () => {
  const Odd = a.model({ face: a.string({ maxLength: 1 }), cents: a.number({ multipleOf: 0.01 }) });
  expect(Odd.parse({ face: '😀', cents: 0.07 }).toJSON()).toEqual({ face: '😀', cents: 0.07 });
});
