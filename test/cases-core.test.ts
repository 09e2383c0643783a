import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Novel } from './fixtures/novel.js';
import { issuesOf } from './refusal.js';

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

test('a day that never was, null as a datetime and NaN are refused', () => {
  const Odd = a.model({ day: a.date(), at: a.datetime(), n: a.number() });
  expect(issuesOf(() => Odd.parse({ day: '2015-02-29', at: null, n: Number.NaN }))).toEqual([
    'day format',
    'at format',
    'n type',
  ]);
});

test('changing a Date that went in or came out leaves the model as it was', () => {
  const added = new Date(0);
  const book = new Novel({ title: 'Dune', price: 1, added });
  added.setFullYear(1);
  book.added.setFullYear(1);
  expect(book.added).toEqual(new Date(0));
});
