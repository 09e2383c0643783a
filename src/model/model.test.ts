import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from '../../test/refusal.js';

class Book extends a.model({ title: a.string(), price: a.number({ min: 0 }) }) {}
const values = { title: 'Dune', price: 12 };

test('a model adds no member but toJSON and symbols', () => {
  const names = Object.getOwnPropertyNames(Object.getPrototypeOf(Book.prototype));
  expect(names.sort()).toEqual(['constructor', 'price', 'title', 'toJSON']);
  expect(Object.getOwnPropertyNames(new Book(values))).toEqual([]);
});

test('constructors, private and class fields run on every route', () => {
  const seen = [];
  class Priced extends Book {
    #gross = this.price * 2;
    constructor(given) {
      super(given);
      seen.push(given);
    }
    get gross() {
      return this.#gross;
    }
  }
  const made = [
    new Priced(values),
    Priced.parse({ ...values, extra: 1 }),
    Priced.parseText({ title: 'Dune', price: '12' }),
  ];
  made.push(a.copy(made[0]));
  expect(made.map((book) => book instanceof Priced && book.gross)).toEqual([24, 24, 24, 24]);
  Priced.safeParse({});
  expect(seen).toEqual([values, values, values, values]);
});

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

test('unknown keys are stripped or rejected, by parse and by new', () => {
  const Strict = Book.extend({}, { unknown: 'reject' });
  expect(Book.parse({ ...values, extra: 1 }).toJSON()).toEqual(values);
  expect(issuesOf(() => Strict.parse({ title: 1, price: 1, extra: 1 }))).toEqual([
    'title type',
    'extra unknown',
  ]);
  expect(issuesOf(() => new Strict({ ...values, extra: 1 }))).toEqual(['extra unknown']);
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

describe('parseJson', () => {
  const text = '{"title":"Émile 😀","price":1}';
  const utf16 = (saved) => Buffer.from(saved, 'utf16le');

  test.each([
    ['text with a mark', `\uFEFF${text}`],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer],
    ['UTF-16', utf16(text)],
    ['UTF-16 with a mark', utf16(`\uFEFF${text}`)],
    ['big-endian UTF-16', utf16(text).swap16()],
    ['big-endian UTF-16 with a mark', utf16(`\uFEFF${text}`).swap16()],
  ])('reads %s', (_name, saved) => {
    expect(Book.parseJson(saved).title).toBe('Émile 😀');
  });

  test('names the cause, and quotes nothing', () => {
    expect(() => Book.parseJson(Buffer.from('{"title":"É"}', 'latin1'))).toThrow(/UTF-8 or UTF-16/);
    expect(errorOf(() => Book.parseJson('{"title": hunter2}')).message).toBe(
      'Book: expected JSON, got text with a syntax error',
    );
  });
});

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

test('what keeps its data out of sight is no empty record', () => {
  const Config = a.model({ port: a.number({ default: 80 }) });
  const hidden = [Promise.resolve({}), new Date(), new Uint8Array(1), new URL('http://localhost')];
  for (const input of [...hidden, new Map(), new URLSearchParams('port=1')]) {
    for (const use of [
      () => Config.parse(input),
      () => new Config(input),
      () => a.assign(new Config(), input),
    ]) {
      expect(issuesOf(use)).toEqual(['type']);
    }
  }
  for (const input of hidden) errorOf(() => Config.parseText(input));
});

test('values pass from one instance to another unchanged', () => {
  const Sale = a.model({
    at: a.datetime({ once: true }),
    cents: a.number({ convert: (euros) => euros * 100 }),
    note: a.string({ fallback: () => 'none' }),
  });
  const at = '2020-01-01T01:00:00.123456+01:00';
  const sale = new Sale({ at, cents: 1 });
  a.assign(sale, { at: sale.at });
  expect(new Sale(sale).toJSON()).toEqual({ at, cents: 100 });
  expect(new Sale({ at: sale.at, cents: 1 }).toJSON().at).toBe(at);
});

test('a constructor that throws does not switch off the search for class fields', () => {
  class Wary extends Book {
    constructor(given) {
      super(given);
      if (this.price > 50) throw new RangeError('dear');
    }
  }
  class Cheap extends Wary {
    price = 1;
  }
  for (const make of [(given) => Cheap.parse(given), (given) => new Cheap(given)]) {
    expect(() => make({ ...values, price: 99 })).toThrow('dear');
    expect(() => make(values)).toThrow(/class field hides/);
  }
});

test('an accessor that stores for itself is refused, and one that passes on is not', () => {
  class Own extends Book {
    #price = -1;
    get price() {
      return this.#price;
    }
    set price(price) {
      this.#price = price;
    }
  }
  class Rounding extends Book {
    #step = 5;
    get price() {
      return super.price;
    }
    set price(price) {
      super.price = price - (price % this.#step);
    }
  }
  expect(() => new Own(values)).toThrow(/Own.price: a class field hides/);
  expect(a.assign(new Rounding(values), { price: 7 }).price).toBe(5);
});

test('define does not replace a field of a model', () => {
  expect(() => a.define(class extends Book {}, { price: a.number() })).toThrow(/use extend/);
});

test('new does not drop what another instance has kept', () => {
  const Kept = Book.extend({}, { unknown: 'keep' });
  expect(() => new Kept(Kept.parse({ ...values, revision: 7 }))).toThrow(/use copy or parse/);
});

test('standard(Model) as a field is the model', () => {
  const invariants = { cheap: (shelf) => shelf.book.price < 20 };
  const shelf = a.model({ book: a.standard(Book) }, { invariants }).parse({ book: values });
  expect(issuesOf(() => (shelf.book.price = 30))).toEqual(['invariant']);
});

test('a field that leads another cannot hide inside a union or a ref', () => {
  const leading = a.defineField({
    kind: 'own',
    parse: (input) => input,
    leads: { name: 'price', derive: Number },
  });
  expect(() => a.union([leading()])).toThrow(/cannot update another/);
  expect(() => Book.extend({ code: a.ref(() => leading()) }).parse({ ...values, code: 1 })).toThrow(
    /cannot update another/,
  );
});
