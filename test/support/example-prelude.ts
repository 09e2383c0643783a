// What an `@example` in src/ may use without declaring it, besides `a` and the add-ons' exports.
// This module is loaded anew for each example, so no example sees the changes of another.

import * as a from 'attrium';
import { aesGcm } from 'attrium/secret';
import { repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';

// An earlier example may have chosen another language.
a.configure({ messages: {} });

export class Book extends a.model({
  title: a.string({ minLength: 1 }),
  price: a.number({ min: 0, max: 100 }),
  tags: a.list(a.string(), { default: () => [] }),
}) {}
export const book = new Book({ title: 'Dune', price: 12 });

export class Line extends a.model({
  product: a.string(),
  price: a.number({ min: 0 }),
  count: a.integer({ min: 1 }),
}) {}
export class Order extends a.model({ id: a.integer({ optional: true }), lines: a.list(Line) }) {}
export const line = a.omit(Line, ['count']).parse({ product: 'Tea', price: 1.125 });
export const order = new Order({ lines: [{ product: 'Tea', price: 3, count: 2 }] });

export class Address extends a.model({ city: a.string() }) {}
export class User extends a.model({
  id: a.integer(),
  name: a.string(),
  passwordHash: a.string(),
  address: a.optional(Address),
}) {}
export const user = new User({ id: 1, name: 'Ann', passwordHash: 'x' });
export const request = new Request('http://localhost/', { method: 'PATCH', body: '{}' });

export class Card extends a.model({ by: a.oneOf(['card']) }) {}
export class Transfer extends a.model({ by: a.oneOf(['transfer']) }) {}
export class Timestamps extends a.model({ createdAt: a.datetime() }) {}
export const range = a.model({ lo: a.number(), hi: a.number() }).parse({ lo: 1, hi: 2 });
export const from = a.model({ balance: a.number({ min: 0 }) }).parse({ balance: 50 });
export const to = a.copy(from);

export class Person {
  first = 'Ann';
  last = 'Lee';
}
export class Timer {
  read(_address: number): number {
    return 0;
  }
  write(_address: number, _value: number): void {}
}
export const Stored = a.trait(
  [],
  (Base) =>
    class extends Base {
      save(): void {}
    },
);
export const Audited = a.trait([Stored], (Base) => class extends Base {});
export const Versioned = a.trait([Stored], (Base) => class extends Base {});

export const oldKey = new Uint8Array(32).fill(1);
export const newKey = new Uint8Array(32).fill(2);
export const cipher = aesGcm({ keys: { 1: newKey }, current: 1 });

export const books = table(Book, { name: 'books', key: 'title' });
export const orders = table(Order, {
  name: 'orders',
  children: {
    lines: { table: table(Line, { name: 'lines' }), parent: 'order_id', position: 'place' },
  },
});
export const sqlite = new Sqlite(':memory:');
export const db = new Kysely({ dialect: new SqliteDialect({ database: sqlite }) });
await repository(db, books).createTable();
