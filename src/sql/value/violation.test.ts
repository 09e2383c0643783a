import * as a from 'attrium';
import { type Dialect, liveRows, repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { issuesOf } from '../../../test/support/refusal.js';
import { inEachDatabase, rejectedIssues, rejection, repositoryOf } from '../testing/databases.js';

const id = a.integer({ optional: true });
const maybe = a.integer({ optional: true });

class Author extends a.model({ id, email: a.string() }) {}
class Book extends a.model({ id, author: maybe, sequel: maybe, title: a.string(), year: maybe }) {}

const authors = table(Author, { name: 'authors', unique: [['email']] });
const books = table(Book, {
  name: 'books',
  columns: {
    author: { name: 'author_id', references: authors },
    sequel: { references: 'books.id' },
  },
  unique: [['title', 'author']],
  indexes: [['year']],
});

async function library(dialect: Dialect) {
  const made = await repositoryOf(dialect, authors);
  const shelf = repository(made.db, books);
  await shelf.createTable();
  await made.stored.insertMany([{ email: 'a' }, { email: 'b' }]);
  await shelf.insert({ author: 1, title: 'Emma' });
  return { ...made, shelf };
}

test.each<[object, string]>([
  [{ unique: ['title'] }, 'expected arrays of attributes'],
  [{ indexes: [['titel']] }, 'Book has no field titel'],
  [{ columns: { author: { references: 'authors' } } }, "text such as 'authors.id'"],
  [{ columns: { year: { generated: 1 } } }, 'option generated'],
])('the options %j are refused', (options, message) => {
  expect(() => table(Book, { name: 'books', ...options })).toThrow(message);
});

test('live rows report a broken constraint at its attribute', () => {
  const database = new Sqlite(':memory:');
  for (const one of [authors, books]) database.exec(one.createSql('sqlite'));
  const people = liveRows(database, authors);
  people.insert({ email: 'a' });
  expect(issuesOf(() => people.insert({ email: 'a' }))).toEqual(['email unique']);
  const book = liveRows(database, books).insert({ title: 'Emma' });
  expect(issuesOf(() => (book.author = 9))).toEqual(['author reference']);
});

inEachDatabase((dialect) => {
  test('a declared constraint that is broken is an issue at its attributes', async () => {
    const { stored, shelf, load, db } = await library(dialect);
    const error = await rejection(stored.insert({ email: 'a' }));
    expect(error.message).toBe('Author.email: must be unique, but another row has the same email');
    expect(String(error.cause)).toMatch(/unique/i);
    expect(await rejectedIssues(stored.save(a.assign(await load(2), { email: 'a' })))).toEqual([
      'email unique',
    ]);
    expect(await rejectedIssues(shelf.insert({ author: 1, title: 'Emma' }))).toEqual([
      'title unique',
      'author unique',
    ]);
    const many = [
      { author: 2, title: 'Kim' },
      { author: 1, sequel: 99, title: 'She' },
    ];
    expect(await rejectedIssues(shelf.insertMany(many))).toEqual(['sequel reference']);
    const within = db
      .transaction()
      .execute((trx) => repository(trx, books).insert({ author: 9, title: 'Kim' }));
    expect(await rejectedIssues(within)).toEqual(['author reference']);
  });

  test("what was not declared is the driver's error, whatever a declared one is named", async () => {
    const { stored } = await repositoryOf(
      dialect,
      authors,
      'CREATE TABLE authors (id INTEGER PRIMARY KEY CHECK (id < 9), email TEXT)',
      'CREATE UNIQUE INDEX their_name ON authors (email)',
    );
    await stored.insert({ id: 1, email: 'a' });
    expect(await rejectedIssues(stored.insert({ id: 2, email: 'a' }))).toEqual(['email unique']);
    expect(await rejection(stored.insert({ id: 9, email: 'b' }))).not.toBeInstanceOf(
      a.ValidationError,
    );
  });

  test("a child's broken constraint names its place in the list", async () => {
    const { db } = await library(dialect);
    const Series = a.model({ id, books: a.list(Book) });
    const volumes = table(Book, {
      name: 'volumes',
      columns: { author: { references: authors } },
      unique: [['title']],
    });
    const stored = repository(
      db,
      table(Series, { name: 'series', children: { books: { table: volumes, parent: 'series' } } }),
    );
    await stored.createTable();
    const insert = (...given: object[]) =>
      rejectedIssues(stored.insert({ books: given.map((one, n) => ({ title: `${n}`, ...one })) }));
    expect(await insert({}, { author: 9 }, {})).toEqual(['books.1.author reference']);
    expect(await insert({}, {}, { title: '0' })).toEqual(['books.2.title unique']);
    expect(await stored.count()).toBe(0);
  });

  test('verify misses declared constraints and indexes', async () => {
    const { shelf, run } = await library(dialect);
    expect(await shelf.verify()).toEqual([]);
    await run('DROP TABLE books');
    await run(table(Book, { name: 'books', columns: { author: 'author_id' } }).createSql(dialect));
    await shelf.createTable();
    const differences = (await shelf.verify()).map(({ column, code }) => `${column} ${code}`);
    expect(differences).toEqual([
      'author_id reference',
      'sequel reference',
      'title unique',
      'year index',
    ]);
  });

  test('upsert inserts, or replaces the row that has the same unique attributes', async () => {
    const { shelf, writes } = await library(dialect);
    const on = ['title', 'author'] as const;
    const emma = await shelf.upsert({ author: 1, title: 'Emma', year: 1815 }, { on });
    expect([emma.id, await shelf.get(1), await shelf.count()]).toEqual([1, emma, 1]);
    await shelf.upsert({ author: 2, title: 'Emma' }, { on });
    await shelf.upsert({ id: 1, title: 'Kim' });
    expect([await shelf.count(), await shelf.get(1)]).toEqual([
      2,
      new Book({ id: 1, title: 'Kim' }),
    ]);
    writes();
    await shelf.save(emma);
    expect(writes()).toEqual([]);
    await expect(shelf.upsert({ title: 'She' }, { on })).rejects.toThrow(
      'expected a value for author',
    );
  });

  test('count takes a query', async () => {
    const { stored, shelf } = await library(dialect);
    await shelf.insert({ author: 1, title: 'Kim' });
    expect(await stored.count((query) => query.where('email', '=', 'b').orderBy('email'))).toBe(1);
    expect(
      await stored.count((query) => query.innerJoin('books', 'author_id', 'authors.id').distinct()),
    ).toBe(1);
  });
});
