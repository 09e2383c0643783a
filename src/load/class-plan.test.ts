import assert from 'node:assert/strict';
import { types } from 'node:util';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';
import { Novel } from '../../test/fixtures/novel.js';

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

test('a constructor that throws does not switch off the search for class fields', () => {
  class Wary extends Book {
    constructor(given) {
      super(given);
      if (this.price > 50) throw new RangeError('dear');
    }
  }
  const name = 'price';
  class Cheap extends Wary {
    [name] = 1;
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

test('a class field that hides an attribute is reported every time, on every route', () => {
  class Cheap extends Novel {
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
  class Fine extends Novel {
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

test('a local variable with the name of an attribute is no class field', () => {
  class Reduced extends Book {
    reduced() {
      let price = this.price;
      price = price / 2;
      return price;
    }
  }
  const book = new Reduced(values);
  expect([types.isProxy(book), book.reduced()]).toEqual([false, 6]);
});
