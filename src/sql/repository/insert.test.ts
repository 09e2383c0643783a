import * as a from 'attrium';
import {
  ConflictError,
  InvalidRowError,
  liveRows,
  MissingRowError,
  repository,
  table,
} from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import { emptyDatabase, inEachDatabase, repositoryOf } from '../testing/databases.js';

const id = a.integer({ optional: true });
const Item = a.model({ id, name: a.string(), version: a.integer({ default: 0 }) });
const items = table(Item, { name: 'items', version: 'version' });

test('SQLite: an insert or a write that ON CONFLICT IGNORE swallows is an error', async () => {
  const ddl =
    'CREATE TABLE items (id INTEGER PRIMARY KEY ON CONFLICT IGNORE, name TEXT UNIQUE ON CONFLICT IGNORE, version INTEGER)';
  const { stored, load, place } = await repositoryOf('sqlite', items, ddl);
  await stored.insertMany([{ name: 'a' }, { name: 'b' }]);
  for (const given of [[{ name: 'a' }], [{ id: 1, name: 'z' }], [{ name: 'c' }, { name: 'a' }]]) {
    await expect(stored.insertMany(given)).rejects.toThrow('ignored the insert');
  }
  await expect(stored.save(a.assign(await load(2), { name: 'a' }))).rejects.toThrow(
    'ignored the update',
  );
  const database = new Sqlite(place.location);
  const rows = liveRows(database, items);
  expect(() => rows.insert({ id: 1, name: 'z' })).toThrow('ignored the insert');
  expect(() => Object.assign(rows.get(2) ?? {}, { name: 'a' })).toThrow('ignored the update');
  database.close();
  expect(await stored.count()).toBe(2);
});

inEachDatabase((dialect) => {
  const isSqlite = dialect === 'sqlite';
  const serial = isSqlite ? 'INTEGER PRIMARY KEY' : 'serial PRIMARY KEY';

  describe('what the database fills in', () => {
    const Post = a.model({
      id,
      at: a.datetime({ optional: true, assumeUtc: true }),
      stars: a.integer({ optional: true, nullable: true, min: 0 }),
    });
    const posts = table(Post, { name: 'posts' });
    const ddl = (stars: number) =>
      `CREATE TABLE posts (id ${serial}, at timestamptz NOT NULL DEFAULT CURRENT_TIMESTAMP, stars bigint DEFAULT ${stars})`;

    test('an absent attribute gets the default of its column, and null stays null', async () => {
      const { stored, updates } = await repositoryOf(dialect, posts, ddl(3));
      const made = [
        await stored.insert({}),
        ...(await stored.insertMany([{ stars: 1 }, {}, { stars: null }, { at: new Date(5) }])),
      ];
      expect(made.map(({ stars }) => stars)).toEqual([3, 1, 3, null, 3]);
      expect(Math.abs(Date.now() - Number(made[0]?.at))).toBeLessThan(600_000);
      const found = await stored.find((query) => query.orderBy('id'));
      expect(found.map((post, index) => a.equals(post, made[index]))).not.toContain(false);
      for (const post of made) await stored.save(post);
      expect([updates(), await stored.verify()]).toEqual([[], []]);
      const { at } = await stored.upsert({ id: 5, stars: 0 });
      expect(at).toEqual(new Date(5));
    });

    test('a default that the model refuses leaves no row', async () => {
      const { stored } = await repositoryOf(dialect, posts, ddl(-1));
      await expect(stored.insert({})).rejects.toThrow(InvalidRowError);
      expect(await stored.count()).toBe(0);
    });

    test('a key may be a UUID that the database makes', async () => {
      const Token = a.model({ id: a.uuid({ optional: true }), rank: a.integer() });
      const { stored } = await repositoryOf(dialect, table(Token, { name: 'tokens' }));
      const made = await stored.insertMany([1, 2, 3, 4].map((rank) => ({ rank })));
      expect(await stored.find((query) => query.orderBy('rank'))).toEqual(made);
      expect(await stored.verify()).toEqual([]);
    });

    test('a generated column is read back and never written', async () => {
      const Box = a.model({ id, side: a.integer(), area: id, at: a.datetime({ optional: true }) });
      const columns = {
        id: { generated: true },
        area: { generated: 'side * side' },
        at: { generated: true },
      } as const;
      const { stored, load } = await repositoryOf(dialect, table(Box, { name: 'boxes', columns }));
      const box = await stored.insert({ id: 9, side: 2, area: 1 });
      expect([box.id, box.area, box.at]).toEqual([1, 4, expect.any(Date)]);
      expect((await stored.save(a.assign(box, { side: 3 }))).area).toBe(9);
      expect((await stored.save(a.assign(box, { area: 0 }))).area).toBe(9);
      expect([await load(1), await stored.verify()]).toEqual([box, []]);
      await expect(stored.upsert(box)).rejects.toThrow('id is generated, so it finds no row');
    });
  });

  describe('triggers and views', () => {
    const columns = `(id ${serial}, name TEXT, version INTEGER)`;
    const trigger = (name: string, when: string, sqlite: string, postgres: string) =>
      isSqlite
        ? [`CREATE TRIGGER ${name} ${when} BEGIN ${sqlite}; END`]
        : [
            `CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN ${postgres}; END$$`,
            `CREATE TRIGGER ${name} ${when} FOR EACH ROW EXECUTE FUNCTION ${name}()`,
          ];

    test('a write that a trigger ignores is an error', async () => {
      const veto = (event: string) =>
        trigger(
          `no_${event}`,
          `BEFORE ${event} ON items`,
          "SELECT RAISE(IGNORE) WHERE new.name = 'no'",
          "RETURN CASE WHEN new.name <> 'no' THEN new END",
        );
      const { stored, run } = await repositoryOf(dialect, items, `CREATE TABLE items ${columns}`);
      const item = await stored.insert({ name: 'a' });
      for (const statement of [...veto('insert'), ...veto('update')]) await run(statement);
      for (const given of [
        [{ id: 5, name: 'no' }],
        [{ name: 'no' }],
        [{ name: 'b' }, { name: 'no' }],
      ]) {
        await expect(stored.insertMany(given)).rejects.toThrow('ignored the insert');
      }
      await expect(stored.save(a.assign(item, { name: 'no' }))).rejects.toThrow(
        'items[id = 1]: the database ignored the update',
      );
      expect([item.version, await stored.count()]).toEqual([0, 1]);
    });

    test('the instance gets what a trigger has made of a value', async () => {
      const lower = (event: string) =>
        trigger(
          `lower_${event}`,
          `${isSqlite ? 'AFTER' : 'BEFORE'} ${event} ON items`,
          'UPDATE items SET name = lower(name) WHERE id = new.id',
          'new.name = lower(new.name); RETURN new',
        );
      const { stored, updates } = await repositoryOf(
        dialect,
        items,
        `CREATE TABLE items ${columns}`,
        ...lower('insert'),
        ...lower('update'),
      );
      const item = await stored.insert({ name: 'AB' });
      expect(item.name).toBe('ab');
      await stored.save(a.assign(item, { name: 'CD' }));
      await stored.save(item);
      expect([item.name, updates().length]).toEqual(['cd', 1]);
    });

    test('writes through a view succeed and fail as they do on its table', async () => {
      const instead = (event: string, statement: string, result: string) =>
        trigger(
          `on_${event}`,
          `INSTEAD OF ${event} ON items`,
          statement,
          `${statement}; RETURN ${result}`,
        );
      const { stored, load } = await repositoryOf(
        dialect,
        items,
        `CREATE TABLE things ${columns}`,
        'CREATE VIEW items AS SELECT * FROM things',
        // PostgreSQL then counts no row, as with a trigger that writes to a partition.
        ...instead('insert', 'INSERT INTO things VALUES (new.id, new.name, new.version)', 'NULL'),
        ...instead(
          'update',
          'UPDATE things SET name = new.name, version = new.version WHERE id = old.id',
          'new',
        ),
        ...instead('delete', 'DELETE FROM things WHERE id = old.id', 'old'),
      );
      const item = await stored.insert({ id: 1, name: 'a' });
      const stale = await load(1);
      await stored.save(a.assign(item, { name: 'b' }));
      await expect(stored.save(a.assign(stale, { name: 'b' }))).rejects.toThrow(ConflictError);
      expect([
        item.version,
        await load(1),
        await stored.remove(item),
        await stored.remove(1),
      ]).toEqual([1, item, true, false]);
      await expect(stored.save(item)).rejects.toThrow(MissingRowError);
    });
  });

  testIf(!isSqlite)('a refused insert does not move the sequence', async () => {
    const { stored } = await repositoryOf(
      dialect,
      items,
      "CREATE TABLE items (id serial PRIMARY KEY, name text CHECK (name <> 'no'), version int)",
    );
    const last = 2_147_483_647;
    await expect(stored.insert({ id: last, name: 'no' })).rejects.toThrow('check');
    await expect(stored.insertMany([{ id: last, name: 'a' }, { name: 'b' }])).rejects.toThrow(
      'out of range',
    );
    await expect(stored.insertMany([{ id: 900, name: 'a' }, { name: 'no' }])).rejects.toThrow(
      'check',
    );
    expect((await stored.insert({ name: 'a' })).id).toBeLessThan(9);
  });

  test('a table without a key takes inserts and queries, and nothing that needs a key', async () => {
    const events = table(a.model({ what: a.string() }), { name: 'events' });
    const { stored } = await repositoryOf(dialect, events);
    const made = await stored.insertMany([{ what: 'a' }, { what: 'a' }]);
    expect([await stored.find(), await stored.verify(), await stored.audit()]).toEqual([
      made,
      [],
      [],
    ]);
    for (const call of [stored.get, stored.save, stored.remove, stored.upsert]) {
      await expect(call(made[0] as never)).rejects.toThrow('the table events has no key');
    }
  });

  test('createTable from four callers at once succeeds', async () => {
    const { db } = await emptyDatabase(dialect);
    const indexed = table(Item, { name: 'items', indexes: [['name']] });
    await Promise.all([1, 2, 3, 4].map(() => repository(db, indexed).createTable()));
    expect(await repository(db, indexed).verify()).toEqual([]);
  });
});
