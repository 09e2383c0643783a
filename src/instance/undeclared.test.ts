import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';

test('slots refuse an undeclared name and suggest the nearest', () => {
  class Tight extends Book.extend({ note: a.string({ optional: true }) }, { slots: true }) {
    draft = true;
  }
  const book = Object.assign(new Tight(values), { draft: false, price: 1, note: 'x' });
  expect(() => (book.prise = 1)).toThrow(
    new a.AttributeError(book, 'prise', 'is not declared; did you mean price?'),
  );
  expect(() => (book.colour = 1)).toThrow(/is not declared$/);
  expect([book.draft, book.price, 'prise' in book]).toEqual([false, 1, false]);
});
