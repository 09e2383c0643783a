import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as a from 'attrium';
import { expect, test, vi } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';
import { Novel } from '../../test/fixtures/novel.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

test('a model adds no member but toJSON and symbols', () => {
  const names = Object.getOwnPropertyNames(Object.getPrototypeOf(Book.prototype));
  expect(names.sort()).toEqual(['constructor', 'price', 'title', 'toJSON']);
  expect(Object.getOwnPropertyNames(new Book(values))).toEqual([]);
});

test('a nested model takes plain data or its own instances, and no others', () => {
  const Shelf = a.model({ book: Book });
  const Lookalike = a.model({ title: a.string(), price: a.number() });
  expect(Shelf.parse({ book: values }).book).toBeInstanceOf(Book);
  expect(issuesOf(() => new Shelf({ book: new Lookalike(values) }))).toEqual(['book type']);
});

test('parse says so when it has lost its class', () => {
  const { parse, safeParse } = Book;
  for (const detached of [parse, safeParse])
    expect(() => detached(values)).toThrow(/called on a model class/);
});

test('other descriptors stand among the fields, and a wrapped field is still one', () => {
  const log = vi.fn();
  const Logged = Book.extend({
    price: a.logged(a.number({ min: 0 }), log),
    cents: a.property({
      get: (book) => book.price * 100,
      set: (book, cents) => (book.price = cents / 100),
    }),
  });
  const book = a.assign(new Logged(values), { cents: 500 });
  a.assign(book, { price: 6 });
  expect(book.toJSON()).toEqual({ title: 'Dune', price: 6 });
  expect(log.mock.calls.filter(([{ action }]) => action === 'set')).toHaveLength(2);
});

test('enumerable fields are own properties, and still checked', () => {
  const book = new (Book.extend({}, { enumerable: true }))(values);
  expect(Object.entries({ ...book })).toEqual(Object.entries(values));
  errorOf(() => (book.price = -1));
  expect(() => delete book.price).toThrow(TypeError);
});

test('Object.assign from another instance cannot get around watchers or frozen', () => {
  const watched = new Book(values);
  a.watch(watched, () => {});
  for (const book of [watched, new (Book.extend({}, { frozen: true }))(values)]) {
    expect(() => Object.assign(book, new Book({ title: 'Emma', price: 1 }))).toThrow(
      /use assign\(\) or copy\(\)/,
    );
    expect(book.toJSON()).toEqual(values);
  }
});

test('deep equality sees the values and nothing else', () => {
  const Counted = Novel.extend({ count: a.cached((book) => book.tags.length) });
  const make = (price, tags = ['a']) => new Counted({ title: 'Dune', price, tags });
  const used = make(1);
  a.watch(used, () => {});
  expect([used.count, used.tags[0], a.snapshot(used).price]).toEqual([1, 'a', 1]);
  assert.deepStrictEqual(used, make(1));
  expect(used).toEqual(make(1));
  expect(used).toStrictEqual(make(1));
  for (const other of [make(2), make(1, ['b'])]) {
    assert.notDeepStrictEqual(used, other);
    expect(used).not.toEqual(other);
  }
});

test('the console shows the class and the values', () => {
  const book = new Novel({ title: 'Dune', price: 1, tags: ['a'], added: new Date(0) });
  expect(inspect(book, { breakLength: Infinity })).toBe(
    "Novel { title: 'Dune', price: 1, tags: [ 'a' ], added: 1970-01-01T00:00:00.000Z }",
  );
});

test('standard(Model) as a field is the model', () => {
  const invariants = { cheap: (shelf) => shelf.book.price < 20 };
  const shelf = a.model({ book: a.standard(Book) }, { invariants }).parse({ book: values });
  expect(issuesOf(() => (shelf.book.price = 30))).toEqual(['invariant']);
});
