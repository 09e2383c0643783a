import * as a from 'attrium';
import {
  ConflictError,
  type Dialect,
  InvalidRowError,
  MissingRowError,
  repository,
  table,
} from 'attrium/sql';
import {
  CamelCasePlugin,
  DummyDriver,
  Kysely,
  MysqlDialect,
  ParseJSONResultsPlugin,
  sql,
} from 'kysely';
import { describe, expect, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import type { AnyDatabase } from '../testing/connect.js';
import { emptyDatabase, inEachDatabase, rejection } from '../testing/databases.js';

class Author extends a.model({ name: a.string() }) {}

class Book extends a.model(
  {
    id: a.integer({ optional: true, once: true }),
    title: a.string({ pattern: /^\S/ }),
    price: a.number({ min: 0, default: 10 }),
    inStock: a.boolean({ default: true }),
    authors: a.list(Author, { default: () => [] }),
    notes: a.json({ optional: true }),
    version: a.integer({ default: 0 }),
  },
  { invariants: { 'no gift is on sale': (book) => book.price > 0 || !book.inStock } },
) {}

const columns = { inStock: 'in_stock' } as const;
const books = table(Book, { name: 'books', columns });
const versioned = table(Book, { name: 'books', columns, version: 'version' });

async function shop(dialect: Dialect, declared: typeof books = books) {
  const database = await emptyDatabase(dialect);
  const stored = repository(database.db, declared);
  await stored.createTable();
  await stored.insertMany(['Emma', 'Ulysses'].map((title) => ({ title })));
  const load = async (key = 1) => (await stored.get(key)) ?? expect.unreachable();
  /** Runs `steps` in a transaction that is then rolled back. */
  const rolledBack = (steps: (within: typeof stored, trx: AnyDatabase) => Promise<unknown>) =>
    expect(
      database.db.transaction().execute(async (trx) => {
        await steps(repository(trx, declared), trx);
        throw new Error('second thoughts');
      }),
    ).rejects.toThrow('second thoughts');
  return { ...database, stored, load, rolledBack };
}

const titles = (found: Book[]) => found.map((book) => book.title);
const columnsSet = (updates: string[]) =>
  updates.map((sql) => Array.from(sql.matchAll(/(?:SET|,) "(\w+)" =/g), ([, name]) => name).join());

test('a repository needs Kysely for one of the two databases, and a table', async () => {
  const dialect = Object.assign(new MysqlDialect({} as never), {
    createDriver: () => new DummyDriver(),
  });
  expect(() => repository(new Kysely({ dialect }), books)).toThrow('SQLite or PostgreSQL');
  expect(() => repository({} as never, books)).toThrow('expected a Kysely instance');
  const { db } = await emptyDatabase('sqlite');
  expect(() => repository(db, Book as never)).toThrow('expected the result of table()');
});

inEachDatabase((dialect) => {
  describe('reading', () => {
    test('get gives an instance of the class, or undefined', async () => {
      const { stored } = await shop(dialect);
      expect(await stored.get(2)).toStrictEqual(new Book({ id: 2, title: 'Ulysses' }));
      expect(await stored.get(3)).toBeUndefined();
      await expect(stored.get('2' as never)).rejects.toThrow('Book.id: expected a safe integer');
      await expect(stored.get(undefined as never)).rejects.toThrow('a value for id');
      await expect(stored.get(1.5)).rejects.toThrow('Book.id: expected a safe integer, got 1.5');
    });

    test('find takes conditions, order and joins', async () => {
      const { stored, run } = await shop(dialect);
      await stored.insert({ title: 'Kim', inStock: false });
      const onSale = await stored.find((query) =>
        query.where('in_stock', '=', true).orderBy('title', 'desc'),
      );
      expect(titles(onSale)).toEqual(['Ulysses', 'Emma']);
      await run("CREATE TABLE picks AS SELECT 3 AS id, 'x' AS title");
      const picked = await stored.find((query) =>
        query.innerJoin('picks', 'picks.id', 'books.id').selectAll(),
      );
      expect(titles(picked)).toEqual(['Kim']);
      await expect(stored.find((() => {}) as never)).rejects.toThrow('returns the query');
    });

    test('a callback that runs its query is refused, and leaves no rejection unhandled', async () => {
      const { stored } = await shop(dialect);
      const runs = (query: { execute(): Promise<unknown> }) => query.execute();
      await expect(stored.find(runs as never)).rejects.toThrow('without running it');
    });

    test('stream keeps the order over many batches, and its loop can save', async () => {
      const { stored, db } = await shop(dialect);
      await stored.insertMany(
        Array.from({ length: 1000 }, (_, n) => ({ title: `${n}`, price: 1 })),
      );
      async function raise(within: typeof stored, from: number) {
        const keys = [];
        for await (const book of within.stream((query) =>
          query.where('price', '=', from).orderBy('id', 'desc'),
        )) {
          keys.push(book.id);
          await within.save(a.assign(book, { price: from + 1 }));
        }
        return keys;
      }
      const expected = Array.from({ length: 1000 }, (_, n) => 1002 - n);
      expect(await raise(stored, 1)).toEqual(expected);
      expect(await db.transaction().execute((trx) => raise(repository(trx, books), 2))).toEqual(
        expected,
      );
      expect(await stored.find((query) => query.where('price', '=', 3))).toHaveLength(1000);
    });

    test('a stream that is left early holds on to nothing', async () => {
      const { stored, run } = await shop(dialect);
      // More streams than the pool has connections.
      for (let round = 0; round < 12; round++) for await (const _ of stored.stream()) break;
      const left = dialect === 'sqlite' ? 'sqlite_temp_master' : "pg_cursors WHERE name <> ''";
      expect(await run(`SELECT name FROM ${left}`)).toEqual([]);
    });

    test('plugins do not alter what is loaded', async () => {
      const { db, stored } = await shop(dialect);
      const made = await stored.insert({ title: '[1]', notes: { snake_case: '{}' } });
      const plugged = db.withPlugin(new CamelCasePlugin()).withPlugin(new ParseJSONResultsPlugin());
      expect(await repository(plugged, books).get(3)).toStrictEqual(made);
    });

    test('withSchema is followed', async () => {
      const { db, stored, run, place } = await shop(dialect);
      const other = dialect === 'sqlite' ? 'other' : `${place.location}_other`;
      await run(dialect === 'sqlite' ? "ATTACH ':memory:' AS other" : `CREATE SCHEMA ${other}`);
      const there = repository(db.withSchema(other), books);
      await there.createTable();
      await there.save(a.assign(await there.insert({ title: 'Kim' }), { title: 'She' }));
      expect([titles(await there.find()), await there.verify()]).toEqual([['She'], []]);
      expect(titles(await stored.find())).toEqual(['Emma', 'Ulysses']);
      await there.save((await stored.get(1)) ?? expect.unreachable());
      expect(titles(await there.find())).toEqual(['Emma']);
      if (dialect === 'postgres') await run(`DROP SCHEMA ${other} CASCADE`);
    });
  });

  describe('inserting', () => {
    test('createTable leaves a table that exists as it is', async () => {
      const { stored } = await shop(dialect);
      await stored.createTable();
      expect(await stored.find()).toHaveLength(2);
    });

    test('an instance gets its generated key, which is never given twice', async () => {
      const { stored } = await shop(dialect);
      await stored.remove(2);
      const book = new Book({ title: 'Kim' });
      expect(await stored.insert(book)).toBe(book);
      expect(book.id).toBe(3);
    });

    test('generated keys go on after the highest that was given', async () => {
      const { stored } = await shop(dialect);
      const keysOf = async (...given: (number | undefined)[]) =>
        (await stored.insertMany(given.map((id) => ({ id, title: 'Kim' })))).map(({ id }) => id);
      expect(await keysOf(undefined, 9, 3)).toEqual([10, 9, 3]);
      await stored.insert({ id: 20, title: 'She' });
      expect(await keysOf(5, -1, undefined)).toEqual([5, -1, 21]);
    });

    test.each([1, 7])(
      'a copy with the key %i into a new table is followed by the next',
      async (id) => {
        const { db } = await emptyDatabase(dialect);
        const odd = table(Book, { name: 'My "Books"', columns: { id: 'Book Id' } });
        const stored = repository(db, odd);
        await stored.createTable();
        await stored.insert({ id, title: 'Emma' });
        expect((await stored.insert({ title: 'Kim' })).id).toBe(id + 1);
      },
    );

    testIf(dialect === 'postgres')('a sequence is never set back', async () => {
      const { stored, run } = await shop(dialect);
      await run('ALTER TABLE books ALTER id RESTART 1000');
      await stored.insert({ id: 5, title: 'Kim' });
      expect((await stored.insert({ title: 'She' })).id).toBeGreaterThanOrEqual(1000);
    });

    testIf(dialect === 'postgres')('a role with no right to the sequence can insert', async () => {
      const { stored, rolledBack, place } = await shop(dialect);
      const role = `${place.location}_clerk`;
      await rolledBack(async (within, trx) => {
        await sql
          .raw(`CREATE ROLE ${role}; GRANT USAGE ON SCHEMA ${place.location} TO ${role};
            GRANT INSERT ON books TO ${role}; SET LOCAL ROLE ${role}`)
          .execute(trx);
        await within.insert({ id: 50, title: 'Kim' });
      });
      expect((await stored.insert({ title: 'She' })).id).toBe(3);
    });

    test('one instance cannot become two rows at once', async () => {
      const { stored } = await shop(dialect);
      const book = new Book({ title: 'Kim' });
      await expect(stored.insertMany([book, book])).rejects.toThrow('given twice');
      expect(await stored.find()).toHaveLength(2);
    });

    test('a failed insertMany undoes no write that was asked for meanwhile', async () => {
      const { stored, db, load } = await shop(dialect);
      const book = a.assign(await load(), { price: 1 });
      await db.transaction().execute((trx) => {
        const within = repository(trx, books);
        return Promise.allSettled([
          within.insertMany([1, 9].map((id) => ({ id, title: 'x' }))),
          within.save(book),
          within.remove(2),
        ]);
      });
      expect(await stored.find()).toEqual([book]);
    });

    test('a time is the same key however it is written', async () => {
      const Reading = a.model({ at: a.datetime(), value: a.integer() });
      const { db } = await emptyDatabase(dialect);
      const stored = repository(db, table(Reading, { name: 'readings', key: 'at' }));
      await stored.createTable();
      const made = await stored.insert({ at: '2024-05-01T12:00:00+02:00', value: 1 });
      await stored.save(a.assign(made, { value: 2 }));
      expect((await stored.get(made.at))?.value).toBe(2);
      await expect(stored.insert({ at: '2024-05-01T10:00:00Z', value: 3 })).rejects.toThrow(
        /unique/i,
      );
    });

    test('a frozen instance comes back as a copy with its key', async () => {
      const Mark = a.model({ id: a.bigint({ optional: true }) }, { frozen: true });
      const stored = repository((await emptyDatabase(dialect)).db, table(Mark, { name: 'marks' }));
      await stored.createTable();
      const made = await stored.insertMany([new Mark(), {}]);
      expect(made.map((mark) => mark.id)).toEqual([1n, 2n]);
      expect(await stored.get(2n)).toEqual(made[1]);
    });

    test('a subclass with other fields is refused, as they would be lost', async () => {
      const { stored } = await shop(dialect);
      const Signed = Book.extend({ signer: a.string() });
      const signed = new Signed({ title: 'Kim', signer: 'R' });
      await expect(stored.insert(signed)).rejects.toThrow('with no other fields');
    });

    test('insertMany passes the limit of parameters, and matches keys to instances', async () => {
      const { stored, log } = await shop(dialect);
      const values = Array.from({ length: 12_000 }, (_, n) => ({ title: `${n}` }));
      log.length = 0;
      const made = await stored.insertMany([...values, { id: -1, title: 'Kim' }]);
      expect(log.filter((sql) => sql.startsWith('INSERT')).length).toBeGreaterThan(2);
      const byKey = new Map((await stored.find()).map((book) => [book.id, book.title]));
      expect(made.map((book) => byKey.get(book.id))).toEqual(titles(made));
      expect([byKey.size, await stored.insertMany([])]).toEqual([12_003, []]);
    });

    test('insertMany is all or nothing, inside a transaction too', async () => {
      const { stored, db } = await shop(dialect);
      const clashing = Array.from({ length: 12_000 }, (_, n) => ({ id: 12_001 - n, title: 'x' }));
      await expect(stored.insertMany(clashing)).rejects.toThrow(/unique/i);
      await expect(stored.insertMany([{ title: 'a' }, { title: ' ' }])).rejects.toThrow('title');
      await db.transaction().execute(async (trx) => {
        const within = repository(trx, books);
        const results = await Promise.allSettled([
          within.insertMany([{ title: 'Kim' }, { title: 'She' }]),
          within.insertMany(clashing),
        ]);
        expect(results.map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
      });
      expect(titles(await stored.find())).toEqual(['Emma', 'Ulysses', 'Kim', 'She']);
    });

    test('a composite key is an object or an array', async () => {
      const Seat = a.model({ day: a.date(), seat: a.integer(), name: a.string() });
      const { db } = await emptyDatabase(dialect);
      const seats = repository(db, table(Seat, { name: 'seats', key: ['day', 'seat'] }));
      await seats.createTable();
      const day = '2024-05-01';
      await seats.insertMany([1, 2].map((seat) => ({ day, seat, name: 'free' })));
      await seats.save(new Seat({ day, seat: 2, name: 'taken' }));
      expect((await seats.get({ day, seat: 1 }))?.name).toBe('free');
      expect((await seats.get([day, 2]))?.name).toBe('taken');
      await expect(seats.get(day as never)).rejects.toThrow('expected a key of day and seat');
      expect([await seats.remove([day, 2]), await seats.remove([day, 2])]).toEqual([true, false]);
    });
  });

  describe('saving', () => {
    test('a row that is loaded, read and saved makes no UPDATE', async () => {
      const { stored, load, updates } = await shop(dialect, versioned as never);
      const book = await load();
      a.snapshot(book);
      a.assign(book, { price: 11, authors: [] });
      book.price = 10;
      await stored.save(book);
      expect([updates(), book.version]).toEqual([[], 0]);
    });

    test('only changed columns are written, changes inside lists included', async () => {
      const { stored, load, updates } = await shop(dialect);
      const [book, same] = [await load(), await load()];
      await stored.save(a.assign(same, { price: 3 }));
      book.authors.push(new Author({ name: 'Austin' }));
      await stored.save(book);
      for (const author of book.authors) author.name = 'Austen';
      book.notes = { read: true };
      await stored.save(book);
      book.notes = { read: true };
      await stored.save(book);
      expect(columnsSet(updates())).toEqual(['price', 'authors', 'authors,notes']);
      expect(await load()).toEqual(a.copy(book, { price: 3 }));
    });

    test('a value that loading has tidied is not written back', async () => {
      const { db, run, updates } = await shop(dialect);
      await run("UPDATE books SET title = 'Emma ' WHERE id = 1");
      const Tidy = a.model({ id: a.integer(), title: a.string({ trim: true }) });
      const stored = repository(db, table(Tidy, { name: 'books' }));
      updates();
      const book = (await stored.get(1)) ?? expect.unreachable();
      await stored.save(book);
      expect([book.title, updates()]).toEqual(['Emma', []]);
    });

    test('a change made while a save is under way is written by the next', async () => {
      const { stored, load, db } = await shop(dialect);
      const book = a.assign(await load(), { price: 1 });
      const saving = stored.save(book);
      await db.selectFrom('books').selectAll().execute();
      book.price = 2;
      await saving;
      await stored.save(book);
      expect((await load()).price).toBe(2);
    });

    test('an instance from elsewhere replaces the row with its key', async () => {
      const { stored, load } = await shop(dialect);
      const book = Book.parse({ id: 1, title: 'Persuasion' });
      await stored.save(book);
      expect(await load()).toEqual(book);
      await expect(stored.save(new Book({ title: 'Kim' }))).rejects.toThrow('insert it first');
    });

    test('an instance from another database replaces the row too', async () => {
      const [here, there] = [await shop(dialect), await shop(dialect)];
      const book = a.assign(await here.load(), { price: 1 });
      await here.stored.save(book);
      await there.stored.save(book);
      expect((await there.load()).price).toBe(1);
    });

    test('saves of one instance that overlap do not conflict with each other', async () => {
      const { stored, load } = await shop(dialect, versioned as never);
      const book = await load();
      await Promise.all([1, 2, 3].map((price) => stored.save(a.assign(book, { price }))));
      expect([book.price, await load()]).toEqual([3, book]);
    });

    test('a row that is gone, and a key that has changed, are errors', async () => {
      const { stored, load, db } = await shop(dialect);
      const book = await load();
      expect(await stored.remove(book)).toBe(true);
      const error = await rejection(stored.save(a.assign(book, { price: 1 })));
      expect(error).toBeInstanceOf(MissingRowError);
      expect(error.message).toMatch(/^books\[id = 1\]: no such row/);
      const loose = repository(db, table(a.model({ id: a.integer() }), { name: 'books' }));
      const moved = a.assign((await loose.get(2)) ?? expect.unreachable(), { id: 5 });
      await expect(loose.save(moved)).rejects.toThrow('has changed');
      await expect(loose.remove(moved)).rejects.toThrow('has changed');
    });

    test('with a version, a lost update is a ConflictError', async () => {
      const { stored, load } = await shop(dialect, versioned as never);
      const [first, second] = [await load(), await load()];
      await stored.save(a.assign(first, { price: 1 }));
      const error = await rejection(stored.save(a.assign(second, { title: 'Kim' })));
      expect(error).toBeInstanceOf(ConflictError);
      expect(error).toMatchObject({ table: 'books', key: 1 });
      await expect(stored.remove(second)).rejects.toThrow(ConflictError);
      expect([first.version, second.version, await load()]).toEqual([1, 0, first]);
    });

    test('a version that comes back from a form is the one to expect', async () => {
      const { stored, load } = await shop(dialect, versioned as never);
      await stored.save(a.assign(await load(), { price: 1 }));
      const edited = a.assign(await load(), { price: 2, version: 0 });
      await expect(stored.save(edited)).rejects.toThrow(ConflictError);
      const unedited = a.assign(await load(), { version: 0 });
      await expect(stored.save(unedited)).rejects.toThrow(ConflictError);
    });
  });

  describe.each([
    ['without a version', books],
    ['with a version', versioned as never],
  ])('in a transaction, %s', (_name, declared) => {
    const counted = declared === books ? 0 : 1;

    test('after a rollback, a second save still writes the changes', async () => {
      const { stored, load, rolledBack } = await shop(dialect, declared);
      const book = await load();
      await rolledBack(async (within) => {
        await within.save(a.assign(book, { price: 1 }));
        await within.save(a.assign(book, { title: 'Kim' }));
      });
      await rolledBack((within) => within.save(book));
      expect((await load()).price).toBe(10);
      await stored.save(book);
      expect((await load()).toJSON()).toMatchObject({ price: 1, title: 'Kim', version: counted });
      expect(book.version).toBe(counted);
    });

    test('after a commit, a second save writes nothing over a later change', async () => {
      const { stored, load, db, updates } = await shop(dialect, declared);
      const book = a.assign(await load(), { price: 1 });
      await db.transaction().execute(async (trx) => {
        await repository(trx, declared).save(book);
        await repository(trx, declared).save(book);
      });
      await stored.save(a.assign(await load(), { price: 2 }));
      await stored.save(book);
      expect([updates().length, (await load()).price]).toEqual([2, 2]);
    });

    test('what a savepoint undid is written again', async () => {
      const { stored, load, db } = await shop(dialect, declared);
      const book = await load();
      const trx = await db.startTransaction().execute();
      await repository(trx, declared).save(a.assign(book, { notes: { b: 1, a: 2 } }));
      const marked = await trx.savepoint('here').execute();
      await repository(marked, declared).save(a.assign(book, { price: 1 }));
      await marked.rollbackToSavepoint('here').execute();
      await trx.commit().execute();
      await stored.save(book);
      expect(await load()).toEqual(book);
      expect([book.price, book.version]).toEqual([1, counted * 2]);
    });

    test('an insert that was rolled back cannot reach the next row with its key', async () => {
      const { stored, rolledBack } = await shop(dialect, declared);
      const book = new Book({ title: 'Kim' });
      await rolledBack((within) => within.insert(book));
      await stored.insert({ id: book.id, title: 'She' });
      await expect(stored.save(a.assign(book, { title: 'He' }))).rejects.toThrow('insert it again');
      expect(await stored.remove(book)).toBe(false);
      expect(titles(await stored.find())).toEqual(['Emma', 'Ulysses', 'She']);
    });
  });

  test('a rollback does not hide another writer who made the very same change', async () => {
    const { stored, load, rolledBack } = await shop(dialect, versioned as never);
    const book = await load();
    await rolledBack((within) => within.save(a.assign(book, { price: book.price + 1 })));
    await stored.save(a.assign(await load(), { price: 11 }));
    await expect(stored.save(book)).rejects.toThrow(ConflictError);
  });

  describe('a table that others write to', () => {
    test('a row that breaks the model names table, key and column', async () => {
      const { stored, run } = await shop(dialect);
      await run(`UPDATE books SET title = ' ', authors = '[{"name":1}]' WHERE id = 2`);
      const error = await rejection(stored.find());
      expect(error).toBeInstanceOf(InvalidRowError);
      expect(error).toBeInstanceOf(a.ValidationError);
      expect(error).toMatchObject({ table: 'books', key: 2 });
      expect(error.message.split('\n')).toEqual([
        'books[id = 2].title: expected text matching /^\\S/, got " "',
        'books[id = 2].authors[0].name: expected a string, got 1',
      ]);
    });

    test('audit lists every such row, and changes none', async () => {
      const { db, run } = await emptyDatabase(dialect);
      const Note = a.model(
        { code: a.string({ minLength: 2 }), lo: a.integer(), tags: a.list(a.string()) },
        { invariants: { 'few tags': (note) => note.tags.length <= note.lo } },
      );
      const notes = table(Note, { name: 'notes', key: 'code', columns: { lo: 'Low' } });
      await run('CREATE TABLE notes (code TEXT, "Low" BIGINT, tags TEXT)');
      await run(`INSERT INTO notes VALUES ('ok', 1, '[]'), ('x', 1, '[]'), ('dd', NULL, '[]'),
        ('bb', 1, '[oops'), ('cc', 0, '["a"]')`);
      const stored = repository(db, notes);
      const findings = await stored.audit();
      expect(findings.map(({ key, issues }) => [key, issues[0]?.path, issues[0]?.code])).toEqual([
        ['bb', ['tags'], 'format'],
        ['cc', [], 'invariant'],
        ['dd', ['Low'], 'required'],
        ['x', ['code'], 'minLength'],
      ]);
      expect(await run('SELECT * FROM notes')).toHaveLength(5);
      for (const { key } of findings) await stored.remove(key);
      expect(await stored.find()).toHaveLength(1);
    });

    test('verify reports how the table differs', async () => {
      const { db, run } = await emptyDatabase(dialect);
      const stored = repository(db, books);
      expect(await stored.verify()).toEqual([
        { code: 'missing', message: 'books: the table is missing' },
      ]);
      await run(`CREATE TABLE books (id BIGINT NOT NULL PRIMARY KEY, title VARCHAR(9) NOT NULL,
        price TEXT NOT NULL, in_stock BOOLEAN, notes TEXT NOT NULL, version BIGINT NOT NULL,
        shelf TEXT NOT NULL)`);
      const differences = await stored.verify();
      expect(differences.map(({ column, code }) => `${column} ${code}`)).toEqual([
        'id key',
        'title type',
        'price type',
        'in_stock nullable',
        'authors missing',
        'notes nullable',
        'shelf extra',
      ]);
      expect(differences.at(-1)?.message).toContain('no row can be inserted without it');
    });

    test('verify sees rules that have changed since the table was made', async () => {
      const { db } = await emptyDatabase(dialect);
      const withLimit = (max?: number) =>
        repository(db, table(a.model({ id: a.integer({ max }) }), { name: 't' }));
      await withLimit(5).createTable();
      expect(await withLimit(5).verify()).toEqual([]);
      expect(await withLimit(9).verify()).toMatchObject([{ code: 'check', column: 'id' }]);
      expect(await withLimit().verify()).toMatchObject([{ code: 'check', column: 'id' }]);
    });
  });
});

test('a SQLite key that is not generated is an error, and leaves no row', async () => {
  const { db, run } = await emptyDatabase('sqlite');
  await run('CREATE TABLE t (id INT PRIMARY KEY)');
  const stored = repository(
    db,
    table(a.model({ id: a.integer({ optional: true }) }), { name: 't' }),
  );
  await expect(stored.insert({})).rejects.toThrow('generated no id');
  expect(await run('SELECT * FROM t')).toEqual([]);
});
