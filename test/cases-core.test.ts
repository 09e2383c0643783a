import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as a from 'attrium';
import { afterEach, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from './refusal.js';

class Book extends a.model({
  title: a.string({ minLength: 1 }),
  subtitle: a.string({ optional: true }),
  price: a.number({ min: 0, max: 100 }),
  tags: a.list(a.string(), { default: () => [] }),
  added: a.datetime({ optional: true }),
}) {}
const dune = () => new Book({ title: 'Dune', price: 12 });

afterEach(() => vi.unstubAllEnvs());

test('the suite runs in the mode that it claims', () => {
  const setter = Object.getOwnPropertyDescriptor(
    Object.getPrototypeOf(Book.prototype),
    'price',
  ).set;
  const generated = process.env.ATTRIUM_MODE === 'generated';
  expect(/this\[_\d+\]=v/.test(String(setter))).toBe(generated);
  if (!generated) expect(() => new Function('')).toThrow(EvalError);
});

test('a bad write is refused in production too', () => {
  vi.stubEnv('NODE_ENV', 'production');
  const book = dune();
  expect(errorOf(() => (book.price = 120)).message).toBe(
    'Book.price: expected at most 100, got 120',
  );
  expect(book.price).toBe(12);
});

test.each([
  ['parse', (input) => Book.parse(input)],
  ['new', (input) => new Book(input)],
  ['assign', (input) => a.assign(dune(), input)],
  ['copy', (input) => a.copy(dune(), input)],
])('%s reads an input getter once', (_name, make) => {
  let reads = 0;
  const input = {
    title: 'Dune',
    get price() {
      return reads++ ? -1 : 5;
    },
  };
  expect(make(input).price).toBe(5);
  expect(reads).toBe(1);
});

test('callbacks and getters run once when another field fails', () => {
  const check = vi.fn(() => true);
  const Pair = a.model({ left: a.number({ check }), right: a.number(), last: a.number() });
  const right = vi.fn(() => 'x');
  Pair.safeParse(Object.defineProperty({ left: 1 }, 'right', { get: right }));
  expect([check.mock.calls.length, right.mock.calls.length]).toEqual([1, 1]);
});

test('a default is never shared', () => {
  const given = { a: [] };
  const Holder = a.model({
    checked: a.dict(a.list(a.number()), { default: given }),
    loose: a.unknown({ default: given }),
  });
  const first = new Holder();
  first.checked.a.push(1);
  first.loose.a.push(1);
  given.a.push(2);
  expect(new Holder().toJSON()).toEqual({ checked: { a: [] }, loose: { a: [] } });
  expect(() => a.ref(() => Book, { default: dune() })).toThrow(/share this default/);
});

test('a subclass leaves its parent and its siblings as they were', () => {
  const Sibling = Book.extend({});
  const Strict = Book.extend({ subtitle: a.string(), pages: a.integer() });
  expect(issuesOf(() => Strict.parse({ title: 'Dune', price: 1 }))).toEqual([
    'subtitle required',
    'pages required',
  ]);
  for (const Other of [Book, Sibling]) {
    const json = Other.parse({ title: 'Dune', price: 1, pages: 5 }).toJSON();
    expect(json).toEqual({ title: 'Dune', price: 1, tags: [] });
  }
});

test('a class field that hides an attribute is reported every time, on every route', () => {
  class Cheap extends Book {
    price = -1;
  }
  class Deeper extends Cheap {}
  const message = /Cheap\.price: a class field hides .*declare/;
  const values = { title: 'Dune', price: 1 };
  for (let round = 0; round < 2; round++) {
    expect(() => new Cheap(values)).toThrow(message);
    expect(() => Cheap.parse(values)).toThrow(message);
    expect(() => new Deeper(values)).toThrow(/Deeper\.price/);
  }
});

test('a class that only looks as if it hid an attribute works', () => {
  class Fine extends Book {
    #tax = 2;
    gross() {
      const { price } = this;
      return price + this.#tax;
    }
  }
  const books = [1, 2].map(() => new Fine({ title: 'Dune', price: 1 }));
  expect(books.map((book) => book.gross())).toEqual([3, 3]);
  assert.deepStrictEqual(books[0], books[1]);
});

test('deep equality sees the values and nothing else', () => {
  const Counted = Book.extend({ count: a.cached((book) => book.tags.length) });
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

test('a spread never drops a value silently', () => {
  const book = new Book({ title: 'Dune', subtitle: 'One', price: 1 });
  expect(() => new Book({ ...book, title: 'Dune', price: 5 })).toThrow(/use copy/);
  expect(() => Book.parse({ ...book, title: 'Dune', price: 5 })).toThrow(/use copy/);
  const Open = Book.extend({}, { enumerable: true });
  expect(new Open({ ...new Open(book), price: 5 }).toJSON()).toEqual({
    ...book.toJSON(),
    price: 5,
  });
});

test('the console shows the class and the values', () => {
  const book = new Book({ title: 'Dune', price: 1, tags: ['a'], added: new Date(0) });
  expect(inspect(book, { breakLength: Infinity })).toBe(
    "Book { title: 'Dune', price: 1, tags: [ 'a' ], added: 1970-01-01T00:00:00.000Z }",
  );
});

test('the names of Object.prototype are ordinary data in input', () => {
  const text = '{"__proto__":{"polluted":1},"constructor":{"a":1},"toString":{"b":2}}';
  const Kept = a.model({}, { unknown: 'keep' });
  const Holder = a.model({ dict: a.dict(a.json()), json: a.json(), any: a.unknown() });
  const whole = `{"dict":${text},"json":${text},"any":${text}}`;
  expect(JSON.stringify(Kept.parseJson(text))).toBe(text);
  expect(JSON.stringify(Holder.parseJson(whole))).toBe(whole);
  expect(issuesOf(() => a.model({}, { unknown: 'reject' }).parseJson(text))).toHaveLength(3);
  const Named = a.model({
    toString: a.string({ optional: true }),
    proto: a.json({ path: '__proto__', optional: true }),
  });
  expect(JSON.stringify(Named.parse({}))).toBe('{}');
  expect(JSON.stringify(Named.parseJson('{"__proto__":{"a":1}}'))).toBe('{"__proto__":{"a":1}}');
  expect({}.polluted).toBeUndefined();
});

test('any text serves as the name of a field', () => {
  const names = ['a"b', 'class', "');throw 1;//", '\u2028\n*/', '`\\', '0'];
  const Odd = a.model(Object.fromEntries(names.map((name) => [name, a.list(a.number())])));
  const data = Object.fromEntries(names.map((name, index) => [name, [index]]));
  const odd = Odd.parse(data);
  expect(odd.toJSON()).toEqual(data);
  for (const name of names)
    expect(errorOf(() => odd[name].push('x')).issues[0].path).toEqual([name, 1]);
  expect(() => a.model({ constructor: a.string() })).toThrow(/reserved name.*path/);
});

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
  const book = new Book({ title: 'Dune', price: 1, added });
  added.setFullYear(1);
  book.added.setFullYear(1);
  expect(book.added).toEqual(new Date(0));
});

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
  [() => a.ref(Book), /such as \(\) => Book/],
  [() => a.model({ n: a.number }), /expected a field or a descriptor/],
  [() => a.model({}, { unknown: 'drop' }), /option unknown/],
  [() => a.model({}, { invariants: { x: { field: 'n', check: () => true } } }), /invariant "x"/],
])('a bad declaration is refused at once: %s', (declare, message) => {
  expect(declare).toThrow(message);
});

const Row = a.model({
  n: a.number({ optional: true }),
  flag: a.boolean({ optional: true }),
  year: a.integer({ optional: true }),
  day: a.date({ optional: true }),
});

test('text is read as people mean it', () => {
  expect(Row.parseText({ n: '', flag: 'false', year: '2008.0' }).toJSON()).toEqual({
    flag: false,
    year: 2008,
  });
  expect(Row.parseText({ n: ' 12 ' }).n).toBe(12);
});

test('ambiguous text gets a message that names the option', () => {
  expect(() => Row.parseText({ n: '1,234' })).toThrow(/option decimal/);
  expect(() => Row.parseText({ day: '03/04/2020' })).toThrow(/option dateOrder/);
});
