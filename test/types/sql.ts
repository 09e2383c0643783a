import * as a from 'attrium';
import { type KeyOf, liveRows, type RowOf, repository, table } from 'attrium/sql';
import { duration, instant, plainDate } from 'attrium/temporal';
import type Sqlite from 'better-sqlite3';
import type { Insertable, Kysely, Selectable } from 'kysely';
import { typeOf } from './expect.js';

export class Book extends a.model({
  id: a.integer({ optional: true }),
  title: a.string(),
  state: a.oneOf(['new', 'used'], { nullable: true, default: null }),
  inStock: a.boolean({ default: true }),
  sold: a.bigint({ optional: true }),
  addedAt: a.datetime(),
  tags: a.list(a.string()),
  label: a.lazy(() => 'a book'),
}) {
  get short() {
    return this.title.slice(0, 9);
  }
}

export const books = table(Book, {
  name: 'books',
  columns: { inStock: 'in_stock', addedAt: { name: 'added_at' } },
});

export class Seat extends a.model({ day: a.date(), seat: a.integer() }) {}
export const seats = table(Seat, { name: 'seats', key: ['day', 'seat'] });

// @ts-expect-error: no such attribute
table(Book, { name: 'books', key: 'isbn' });
// @ts-expect-error: no field
table(Book, { name: 'books', version: 'label' });
// @ts-expect-error: no such attribute
table(Book, { name: 'books', columns: { title: 'name', titel: 'name' } });
// @ts-expect-error: no such database
books.createSql('mysql');

declare const lite: Selectable<RowOf<typeof books, 'sqlite'>>;
typeOf(lite).is<{
  id: number;
  title: string;
  state: 'new' | 'used' | null;
  in_stock: 0 | 1;
  sold: number | bigint | null;
  added_at: string;
  tags: string;
}>();

declare const served: Selectable<RowOf<typeof books, 'postgres'>>;
typeOf(served.in_stock).is<boolean>();
typeOf(served.sold).is<string | null>();
typeOf(served.added_at).is<Date>();
typeOf(served.tags).is<string[]>();

class Loan extends a.model({
  id: a.integer(),
  at: instant(),
  due: plainDate(),
  term: duration(),
}) {}
const loans = table(Loan, { name: 'loans' });
declare const loan: Selectable<RowOf<typeof loans, 'postgres'>>;
typeOf(loan.at).is<Date>();
typeOf(loan.due).is<Date>();
typeOf(loan.term).is<string>();

export const fresh: Insertable<RowOf<typeof books, 'sqlite'>> = {
  title: 'Emma',
  in_stock: 1,
  added_at: '2024-01-01T00:00:00Z',
  tags: '[]',
};

typeOf(1 as KeyOf<typeof books>).is<number>();

interface Database {
  books: RowOf<typeof books, 'sqlite'>;
  picks: { book: number };
}

export async function throughKysely(db: Kysely<Database>, untyped: Kysely<unknown>) {
  const stored = repository(db, books);
  typeOf(await stored.get(1)).is<Book | undefined>();
  const book = await stored.insert({ title: 'Emma', addedAt: new Date(), tags: [] });
  typeOf(await stored.save(book)).is<Book>();
  typeOf(await stored.insertMany([book])).is<Book[]>();
  typeOf(await stored.find((query) => query.innerJoin('picks', 'book', 'id'))).is<Book[]>();
  for await (const one of stored.stream()) typeOf(one).is<Book>();
  await db.transaction().execute((trx) => repository(trx, books).remove(book));
  const trx = await db.startTransaction().execute();
  await repository(trx, books).find((query) => query.innerJoin('picks', 'book', 'id'));
  await repository(untyped, books).find((query) =>
    query.where('added_at', '<', new Date()).where('in_stock', '=', true).orderBy('title'),
  );
  await repository(untyped, seats).get({ day: '2024-01-01', seat: 1 });
  await repository(untyped, seats).get(['2024-01-01', 1]);

  // @ts-expect-error: the key is a number
  await stored.get('1');
  // @ts-expect-error: half a key
  await repository(untyped, seats).get({ seat: 1 });
  // @ts-expect-error: required values are missing
  await stored.insert({ title: 'Emma' });
  // @ts-expect-error: a query names columns, not attributes
  await stored.find((query) => query.where('inStock', '=', true));
  // @ts-expect-error: no such state
  await stored.find((query) => query.where('state', '=', 'lost'));
  // @ts-expect-error: the query is not to be run
  await stored.find((query) => query.execute());
}

// biome-ignore lint/suspicious/noExplicitAny: this is how many declare their Kysely
export async function throughAny(db: Kysely<any>) {
  const stored = repository(db, books);
  typeOf(await stored.find((query) => query.where('title', 'like', 'E%'))).is<Book[]>();
  await stored.find((query) => query.innerJoin('picks', 'picks.book', 'books.id'));
}

export function live(db: Sqlite.Database) {
  const rows = liveRows(db, books);
  typeOf(rows.get(1)).is<Book | undefined>();
  typeOf(rows.insert({ title: 'Emma', addedAt: new Date(), tags: [] }).short).is<string>();
  // @ts-expect-error: another model
  rows.insert(new Seat({ day: '2024-01-01', seat: 1 }));
}

export class Line extends a.model({
  id: a.integer({ optional: true }),
  book: a.integer(),
  price: a.decimal({ scale: 2 }),
}) {}

export class Order extends a.model({
  id: a.uuid({ optional: true }),
  placedAt: a.datetime({ optional: true }),
  paidAt: a.datetime(),
  signature: a.bytes(),
  lines: a.list(Line),
}) {}

export const lines = table(Line, { name: 'lines', columns: { book: { references: books } } });
export const orders = table(Order, {
  name: 'orders',
  key: 'id',
  columns: { placedAt: { generated: true }, paidAt: { type: 'unix' } },
  unique: [['signature']],
  indexes: [['paidAt', 'placedAt']],
  children: { lines: { table: lines, parent: 'order_id', position: 'place' } },
});

// @ts-expect-error: no such attribute
table(Line, { name: 'lines', unique: [['isbn']] });
// @ts-expect-error: no such attribute
table(Order, { name: 'orders', children: { rows: { table: lines, parent: 'order_id' } } });

declare const order: Selectable<RowOf<typeof orders, 'sqlite'>>;
typeOf(order).is<{ id: string; placedAt: string | null; paidAt: number; signature: Uint8Array }>();

export async function withChildren(db: Kysely<unknown>) {
  const stored = repository(db, orders);
  const values = {
    paidAt: new Date(),
    signature: new Uint8Array(),
    lines: [{ book: 1, price: 2 }],
  };
  const made = await stored.insert(values);
  typeOf(made.id).is<string>();
  typeOf((await stored.get(made.id))?.lines).is<Line[] | undefined>();
  typeOf(((await stored.get(made.id)) ?? made).id).is<string>();
  typeOf((await stored.upsert(values, { on: ['signature'] })).id).is<string>();
  typeOf((await repository(db, lines).insert({ book: 1, price: 2 })).id).is<number>();
  typeOf(await stored.save(a.assign(made, { paidAt: new Date() }))).is<Order>();
  typeOf(await stored.count((query) => query.where('paidAt', '<', new Date()))).is<number>();
  typeOf(stored.fromRow(order)).is<Order>();
  typeOf(await repository(db, seats).insert({ day: '2024-01-01', seat: 1 })).is<Seat>();

  // @ts-expect-error: a list of children is no column
  await stored.find((query) => query.orderBy('lines'));
  // @ts-expect-error: no such attribute
  await stored.upsert(values, { on: 'isbn' });
  return made;
}

class Page extends a.model({
  id: a.integer(),
  userID: a.integer(),
  HTMLBody: a.string(),
  line2Text: a.string(),
  _old_name: a.string(),
  addedAt: a.string(),
}) {}
const pages = table(Page, { name: 'pages', naming: 'snake_case', columns: { addedAt: 'Added' } });
typeOf('id' as keyof RowOf<typeof pages>).is<
  'id' | 'user_id' | 'html_body' | 'line2_text' | '_old_name' | 'Added'
>();
const dashed = table(Page, { name: 'pages', naming: 'kebab-case' });
typeOf('id' as keyof RowOf<typeof dashed>).is<
  'id' | 'user-id' | 'html-body' | 'line2-text' | '_old-name' | 'added-at'
>();
const shouted = table(Page, { name: 'pages', naming: 'CONSTANT_CASE' });
typeOf('ID' as keyof RowOf<typeof shouted>).is<
  'ID' | 'USER_ID' | 'HTML_BODY' | 'LINE2_TEXT' | '_OLD_NAME' | 'ADDED_AT'
>();

class Post extends a.model({
  id: a.integer({ optional: true }),
  tags: a.list(a.string()),
  seats: a.list(Seat),
  updatedAt: a.datetime(),
}) {}
const posts = table(Post, {
  name: 'posts',
  key: 'id',
  columns: { updatedAt: { onUpdate: () => new Date() } },
  children: {
    tags: { table: 'tags', parent: 'post_id', value: 'tag' },
    seats: { table: seats, parent: 'post_id', position: 'place' },
  },
});
// @ts-expect-error: no such option of a column
table(Post, { name: 'posts', columns: { id: { name: 'key', genrated: true } } });
// @ts-expect-error: no such action
table(Post, { name: 'posts', columns: { id: { references: 'a.id', onDelete: 'drop' } } });
// @ts-expect-error: onDelete needs references
table(Post, { name: 'posts', columns: { id: { onDelete: 'cascade' } } });
// @ts-expect-error: a number is no time
table(Post, { name: 'posts', columns: { id: { type: 'unix' } } });
// @ts-expect-error: onUpdate must give a value of the field
table(Post, { name: 'posts', columns: { id: { onUpdate: async () => 1 } } });

interface Blog {
  tags: RowOf<typeof posts, 'sqlite', 'tags'>;
  seats: RowOf<typeof posts, 'sqlite', 'seats'>;
}

export async function blog(db: Kysely<Blog>) {
  const stored = repository(db, posts);
  for (const post of await stored.find()) typeOf(post.id).is<number>();
  for await (const post of stored.stream()) typeOf(post.id).is<number>();
  for (const post of await stored.upsertMany([], { update: ['tags'] }))
    typeOf(post.id).is<number>();
  // @ts-expect-error: no such attribute
  await stored.upsertMany([], { update: ['tag'] });
  typeOf(await db.selectFrom('tags').selectAll().execute()).is<
    { tag: string; post_id: number }[]
  >();
  const { post_id, place, seat } = await db
    .selectFrom('seats')
    .selectAll()
    .executeTakeFirstOrThrow();
  typeOf([post_id, place, seat]).is<number[]>();
}
