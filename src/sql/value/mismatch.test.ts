import * as a from 'attrium';
import {
  ConflictError,
  InvalidRowError,
  liveRows,
  type Repository,
  type Table,
  table,
} from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { inEachDatabase, repositoryOf } from '../testing/databases.js';

const id = a.integer();

const listed = async (stored: Pick<Repository<Table>, 'audit'>) =>
  (await stored.audit()).flatMap(({ key, issues }) =>
    issues.map(({ path }) => `${key} ${path.join('.')}`),
  );

inEachDatabase((dialect) => {
  test('audit names a row whose computed value is refused', async () => {
    const Share = a
      .model({ id, parts: id })
      .extend({ each: a.computed(a.number(), ({ parts }) => 1 / parts) });
    const { stored } = await repositoryOf(
      dialect,
      table(Share, { name: 'shares' }),
      'CREATE TABLE shares (id INTEGER PRIMARY KEY, parts INTEGER)',
      'INSERT INTO shares VALUES (1, 2), (2, 0)',
    );
    expect(await listed(stored)).toEqual(['2 each']);
  });

  test('a key that changes on loading is refused, and audit names it for removal', async () => {
    const User = a.model({
      id: a.string({ convert: (text: string) => text.toLowerCase() }),
      age: id,
    });
    const { stored, load } = await repositoryOf(
      dialect,
      table(User, { name: 'users' }),
      'CREATE TABLE users (id TEXT PRIMARY KEY, age INTEGER)',
      "INSERT INTO users VALUES ('Ab', 1), ('ab', 2)",
    );
    await expect(stored.find()).rejects.toThrow(
      'users[id = "Ab"].id: expected a key that loads as it is stored',
    );
    expect([await listed(stored), (await load('AB')).age]).toEqual([['Ab id'], 2]);
    await stored.remove('Ab');
    expect((await stored.find()).map(({ age }) => age)).toEqual([2]);
  });

  test('JSON is not written if that would drop a key or change a number', async () => {
    const Meta = a.model({
      size: id,
      more: a.json({ optional: true }),
      parts: a.list(a.model({ id }), { optional: true }),
    });
    const File = a.model({ id, name: a.string(), meta: Meta });
    const texts = [
      '{"size": 1, "owner": "ann"}',
      '{"size": 1, "parts": [{"id": 1, "note": 2}]}',
      '{"size": 1, "more": [9007199254740993]}',
      '{"size": 1, "more": 0.1234567890123456789}',
      '{"size": 1.0, "more": ["\\"9007199254740993", 1e3, 0.50]}',
    ];
    const { stored, run } = await repositoryOf(
      dialect,
      table(File, { name: 'files' }),
      `CREATE TABLE files (id INTEGER PRIMARY KEY, name TEXT, meta ${dialect === 'sqlite' ? 'TEXT' : 'jsonb'})`,
      `INSERT INTO files VALUES ${texts.map((text, index) => `(${index}, 'a', '${text}')`)}`,
    );
    expect(await listed(stored)).toEqual([
      '0 meta.owner',
      '1 meta.parts.0.note',
      '2 meta',
      '3 meta',
    ]);
    const metas = () =>
      run('SELECT CAST(meta AS TEXT) AS meta FROM files WHERE id < 4 ORDER BY id');
    const before = await metas();
    const files = await stored.find((query) => query.orderBy('id'));
    for (const file of files) {
      await stored.save(a.assign(file, { name: 'b' }));
      file.meta.size++;
      if (file.id < 4) await expect(stored.save(file)).rejects.toThrow(InvalidRowError);
      else await stored.save(file);
    }
    expect(await metas()).toEqual(before);
    for (const file of files) await stored.save(a.copy(file));
    expect(await stored.audit()).toEqual([]);
  });

  test('a long NUMERIC stays unless its number is edited', async () => {
    const { stored, load, run } = await repositoryOf(
      dialect,
      table(a.model({ id, rate: a.number(), uses: id }), { name: 'rates' }),
      'CREATE TABLE rates (id int PRIMARY KEY, rate numeric, uses int)',
      'INSERT INTO rates VALUES (1, 9007199254740993, 0), (2, 0.1000, 0)',
    );
    await stored.save(a.assign(await load(1), { uses: 1 }));
    expect(await run('SELECT CAST(rate AS TEXT) AS rate FROM rates WHERE id = 1')).toEqual([
      { rate: '9007199254740993' },
    ]);
    expect(await listed(stored)).toEqual(['1 rate']);
  });

  test('a NULL that loads as a default is listed, and written by the next save', async () => {
    const Shelf = a.model({
      id,
      size: a.integer({ default: 5 }),
      note: a.string({ optional: true }),
      version: a.integer({ default: 0 }),
    });
    const shelves = table(Shelf, { name: 'shelves', version: 'version' });
    const { stored, load, run, place } = await repositoryOf(
      dialect,
      shelves,
      'CREATE TABLE shelves (id INTEGER PRIMARY KEY, size INTEGER, note TEXT, version INTEGER)',
      'INSERT INTO shelves (id) VALUES (1), (2), (3)',
    );
    expect((await listed(stored)).slice(0, 3)).toEqual(['1 size', '1 version', '2 size']);
    const [first, stale, second] = [await load(1), await load(1), await load(2)];
    await stored.save(first);
    await expect(stored.save(stale)).rejects.toThrow(ConflictError);
    await run('UPDATE shelves SET size = 9 WHERE id = 2');
    await stored.save(second);
    if (dialect === 'sqlite') {
      const database = new Sqlite(place.location);
      Object.assign(liveRows(database, shelves).get(3) ?? {}, { size: 1 });
      database.close();
    } else await stored.save(new Shelf({ id: 3, size: 1 }));
    expect(await run('SELECT size, version FROM shelves ORDER BY id')).toEqual(
      [5, 9, 1].map((size) => ({ size, version: 1 })),
    );
  });
});
