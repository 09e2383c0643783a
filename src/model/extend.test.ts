import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';
import { Novel } from '../../test/fixtures/novel.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

test('extend inherits methods, statics and invariants', () => {
  class Cheap extends Book.extend({}, { invariants: { cheap: (book) => book.price < 20 } }) {
    static shelf = 'A';
    label() {
      return this.title;
    }
  }
  class Ebook extends Cheap.extend(
    { size: a.integer() },
    { invariants: { small: (book) => book.size < 9 } },
  ) {}
  const ebook = Ebook.parse({ ...values, size: 1 });
  expect([ebook instanceof Book, ebook.label(), Ebook.shelf]).toEqual([true, 'Dune', 'A']);
  expect(
    errorOf(() => a.assign(ebook, { price: 30, size: 10 })).issues.map(({ limit }) => limit),
  ).toEqual(['cheap', 'small']);
  errorOf(() => (ebook.price = 30));
  expect(new Book({ ...values, price: 30 }).price).toBe(30);
});

test('define does not replace a field of a model', () => {
  expect(() => a.define(class extends Book {}, { price: a.number() })).toThrow(/use extend/);
});

test('a subclass leaves its parent and its siblings as they were', () => {
  const Sibling = Novel.extend({});
  const Strict = Novel.extend({ subtitle: a.string(), pages: a.integer() });
  expect(issuesOf(() => Strict.parse({ title: 'Dune', price: 1 }))).toEqual([
    'subtitle required',
    'pages required',
  ]);
  for (const Other of [Novel, Sibling]) {
    const json = Other.parse({ title: 'Dune', price: 1, pages: 5 }).toJSON();
    expect(json).toEqual({ title: 'Dune', price: 1, tags: [] });
  }
});
