import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';
import { errorOf } from '../../test/support/refusal.js';

test('frozen refuses every write, at any depth', () => {
  const Shelf = a.model(
    {
      name: a.string(),
      books: a.list(Book),
      counts: a.dict(a.number()),
      upper: a.lazy((self) => self.name.toUpperCase()),
    },
    { frozen: true },
  );
  const given = new Book(values);
  const shelf = new Shelf({ name: 'a', books: [values, given], counts: { a: 1 } });
  const before = shelf.toJSON();
  for (const write of [
    () => (shelf.name = 'b'),
    () => (shelf.upper = 'b'),
    () => a.assign(shelf, { name: 'b' }),
    () => shelf.books.pop(),
    () => (shelf.books[0].price = 1),
    () => (given.price = 1),
    () => delete shelf.counts.a,
  ]) {
    expect(errorOf(write).issues[0].code).toBe('frozen');
    expect(write).toThrow(a.AttributeError);
  }
  expect([shelf.toJSON(), shelf.upper]).toEqual([before, 'A']);
  expect(a.copy(shelf, { name: 'b' }).name).toBe('b');
});
