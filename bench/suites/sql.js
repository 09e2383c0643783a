import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crowded } from '../crowd.js';
import { importBuild } from '../harness/build.js';
import { bytesInUse, timePerCall, timePerRun } from '../harness/samplers.js';

const LOADED = 100_000;

/** A SQLite table of `count` books with six columns, in memory unless `file` is given. */
async function shelf(count, file = ':memory:') {
  const { a } = await crowded('attrium');
  const sql = await importBuild('sql');
  const { default: Sqlite } = await import('better-sqlite3');
  class Book extends a.model({
    id: a.integer({ min: 1 }),
    title: a.string({ minLength: 1, maxLength: 200 }),
    price: a.number({ min: 0, max: 100 }),
    pages: a.integer({ min: 1 }),
    format: a.oneOf(['paper', 'audio']),
    stocked: a.boolean(),
  }) {}
  const books = sql.table(Book, { name: 'books' });
  const database = new Sqlite(file);
  database.exec(`${books.createSql('sqlite')};
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})
    INSERT INTO books SELECT i, 'Volume ' || i, i % 400 / 4.0, 1 + i % 900,
      iif(i % 3, 'paper', 'audio'), i % 2 FROM n`);
  return { a, ...sql, Book, books, database };
}

async function kyselyOn(database) {
  const { Kysely, SqliteDialect } = await import('kysely');
  return new Kysely({ dialect: new SqliteDialect({ database }) });
}

async function liveBooks() {
  const { a, liveRows, books, database } = await shelf(256);
  const rows = liveRows(database, books);
  const live = Array.from({ length: 256 }, (_, index) => rows.get(index + 1));
  database.exec('UPDATE books SET price = 99 WHERE id = 1');
  assert.equal(live[0].price, 99);
  assert.throws(() => Object.assign(live[0], { price: 101 }), a.ValidationError);
  return live;
}

async function timeLoading(load) {
  const rows = await load();
  assert.deepEqual([rows.length, rows.at(-1).title], [LOADED, `Volume ${LOADED}`]);
  return timePerRun(load);
}

/** Samples the most that the heap holds at ten points of a stream over `count` rows in a file. */
async function heapWhileStreaming(count) {
  const folder = mkdtempSync(join(tmpdir(), 'attrium-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const { repository, books, database } = await shelf(count, join(folder, 'books.sqlite'));
  const stored = repository(await kyselyOn(database), books);
  return async () => {
    let seen = 0;
    let most = 0;
    for await (const _ of stored.stream()) {
      if (++seen % (count / 10) === 0) most = Math.max(most, bytesInUse());
    }
    assert.equal(seen, count);
    return most;
  };
}

const CALLS = 500;

/** Samples the nanoseconds of one call of an async function. */
async function timeEach(call) {
  let count = 0;
  async function sample() {
    const start = performance.now();
    for (let turn = 0; turn < CALLS; turn++) await call(count++);
    return ((performance.now() - start) * 1e6) / CALLS;
  }
  for (let round = 0; round < 10; round++) await sample();
  return sample;
}

/** One call of a repository beside the same by hand. Each gets the database, and gives the call. */
const oneRow = (name, title, atMost, own, byHand) => ({
  name,
  title,
  unit: 'ns',
  note: 'better-sqlite3, in memory, on one table of six columns. Kysely alone checks nothing, and uses no transaction.',
  subjects: {
    async attrium() {
      const { repository, books, database } = await shelf(256);
      return timeEach(await own(repository(await kyselyOn(database), books)));
    },
    Kysely: async () => timeEach(byHand(await kyselyOn((await shelf(256)).database))),
  },
  targets: [{ subject: 'attrium', against: ['Kysely'], atMost }],
});

const bookFor = (index, stocked) => ({
  id: 257 + index,
  title: 'Dune',
  price: 12,
  pages: 412,
  format: 'paper',
  stocked,
});

export default [
  oneRow(
    'insert-row',
    'Inserting one row',
    2.5,
    async (stored) => {
      await assert.rejects(stored.insert({ ...bookFor(0, true), price: 101 }));
      return (index) => stored.insert(bookFor(index, true));
    },
    (db) => (index) => db.insertInto('books').values(bookFor(index, 1)).execute(),
  ),
  oneRow(
    'save-row',
    'Saving one changed column',
    2.5,
    async (stored) => {
      const all = await stored.find();
      await stored.save(Object.assign(all[0], { price: 99 }));
      assert.equal((await stored.get(1)).price, 99);
      return (index) => {
        all[index & 255].price = (index % 97) + 0.125;
        return stored.save(all[index & 255]);
      };
    },
    (db) => (index) =>
      db
        .updateTable('books')
        .set({ price: (index % 97) + 0.125 })
        .where('id', '=', (index & 255) + 1)
        .execute(),
  ),
  oneRow(
    'get-row',
    'Loading one row by its key',
    1.5,
    async (stored) => {
      assert.equal((await stored.get(4)).title, 'Volume 4');
      return (index) => stored.get((index & 255) + 1);
    },
    (db) => (index) =>
      db
        .selectFrom('books')
        .selectAll()
        .where('id', '=', (index & 255) + 1)
        .executeTakeFirst(),
  ),
  {
    name: 'live-read',
    title: 'Reading an attribute of a live row',
    unit: 'ns',
    note: 'better-sqlite3, in memory. The bare statement plucks its one column and checks nothing.',
    subjects: {
      async attrium() {
        const live = await liveBooks();
        return timePerCall((index) => live[index & 255].price);
      },
      async 'prepared statement'() {
        const { database } = await shelf(256);
        const select = database.prepare('SELECT price FROM books WHERE id = ?').pluck();
        assert.equal(select.get(4), 1);
        return timePerCall((index) => select.get((index & 255) + 1));
      },
    },
    targets: [{ subject: 'attrium', against: ['prepared statement'], atMost: 1.3 }],
  },
  {
    name: 'live-write',
    title: 'Assigning to an attribute of a live row',
    unit: 'ns',
    note: 'better-sqlite3, in memory, on the same table. The model has no invariant.',
    subjects: {
      async attrium() {
        const live = await liveBooks();
        return timePerCall((index) => {
          live[index & 255].price = index % 97;
        });
      },
      async 'prepared statement'() {
        const { database } = await shelf(256);
        const update = database.prepare('UPDATE books SET price = ? WHERE id = ?');
        assert.equal(update.run(1, 1).changes, 1);
        return timePerCall((index) => {
          update.run(index % 97, (index & 255) + 1);
        });
      },
    },
    targets: [{ subject: 'attrium', against: ['prepared statement'], atMost: 1.3 }],
  },
  {
    name: 'load-rows',
    title: 'Loading 100,000 rows of six columns',
    unit: 'ms',
    note:
      'better-sqlite3, in memory. attrium checks each value, makes instances and records them for ' +
      '`save`. Drizzle turns the boolean column into booleans. Kysely gives the rows as they come.',
    subjects: {
      async attrium() {
        const { repository, books, Book, database } = await shelf(LOADED);
        const stored = repository(await kyselyOn(database), books);
        assert.ok((await stored.get(1)) instanceof Book);
        return timeLoading(() => stored.find());
      },
      async Kysely() {
        const db = await kyselyOn((await shelf(LOADED)).database);
        return timeLoading(() => db.selectFrom('books').selectAll().execute());
      },
      async Drizzle() {
        const { drizzle } = await import('drizzle-orm/better-sqlite3');
        const { integer, real, sqliteTable, text } = await import('drizzle-orm/sqlite-core');
        const books = sqliteTable('books', {
          id: integer().primaryKey(),
          title: text(),
          price: real(),
          pages: integer(),
          format: text(),
          stocked: integer({ mode: 'boolean' }),
        });
        const db = drizzle((await shelf(LOADED)).database);
        return timeLoading(() => db.select().from(books).all());
      },
    },
    targets: [{ subject: 'attrium', against: ['Kysely'], atMost: 1.3 }],
  },
  {
    name: 'stream-memory',
    title: 'Heap during `stream`, by number of rows',
    unit: 'B',
    launches: 1,
    rounds: 2,
    note: 'The whole heap of the process. It should be the same; the target allows a tenth more.',
    subjects: {
      '100,000': () => heapWhileStreaming(100_000),
      '1,000,000': () => heapWhileStreaming(1_000_000),
    },
    targets: [{ subject: '1,000,000', against: ['100,000'], atMost: 1.1 }],
  },
];
