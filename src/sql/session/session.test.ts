import { PGlite } from '@electric-sql/pglite';
import * as a from 'attrium';
import { repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, SqliteDialect, sql } from 'kysely';
import { PGliteDialect } from 'kysely-pglite-dialect';
import { PostgresJSDialect } from 'kysely-postgres-js';
import postgres from 'postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { isGenerated } from '../../../test/support/applies.js';
import type { AnyDatabase } from '../testing/connect.js';
import { counters } from '../testing/counters.js';
import {
  emptyDatabase,
  hasPostgres,
  inEachDatabase,
  rejectedIssues,
  repositoryOf,
} from '../testing/databases.js';
import { Line, orderOf, orders } from '../testing/orders.js';

const many = (length: number) => Array.from({ length }, (_, id) => ({ id }));

/** Streams all counters, and saves the one with a key. */
async function streamAndSave(db: AnyDatabase, key: number) {
  const stored = repository(db, counters);
  const keys = [];
  for await (const counter of stored.stream((query) => query.orderBy('id'))) {
    if (counter.id === key) await stored.save(a.assign(counter, { count: 1 }));
    keys.push(counter.id);
  }
  expect(keys).toEqual(many(1100).map(({ id }) => id));
}

async function postgresJs() {
  const { place } = await emptyDatabase('postgres');
  const options = { connection: { search_path: place.location }, onnotice() {} };
  return new PostgresJSDialect({
    postgres: postgres(process.env.ATTRIUM_TEST_POSTGRES as string, options),
  });
}

// PGlite takes seconds to start, and its own code is generated from strings.
describe.each([
  ['kysely-postgres-js', hasPostgres, postgresJs],
  ...(isGenerated ? [['PGlite', true, async () => new PGliteDialect(new PGlite())]] : []),
])('on %s', (_name, isThere, makeDialect) => {
  test.skipIf(!isThere)(
    'values, big batches, streams, children, rollbacks and constraints work',
    async () => {
      const db: AnyDatabase = new Kysely({ dialect: await makeDialect() });
      onTestFinished(() => db.destroy());

      const All = a.model({
        at: a.datetime(),
        day: a.date(),
        big: a.bigint(),
        price: a.decimal(),
        ratio: a.number(),
        on: a.boolean(),
        data: a.bytes(),
        tags: a.list(a.string()),
        json: a.json(),
      });
      const all = repository(db, table(All, { name: 'vals', key: 'at', unique: [['day']] }));
      await all.createTable();
      const values = {
        at: '2031-03-04T09:00:00.000001Z',
        day: '0001-01-01',
        big: 2n ** 62n + 1n,
        price: '1.10',
        ratio: 0.1 + 0.2,
        on: true,
        data: Uint8Array.of(0, 255),
        tags: ['a'],
        json: 'text',
      };
      const made = await all.insert(values);
      await all.save(a.assign(made, { json: { b: [null] } }));
      expect([await all.get(values.at), await all.verify()]).toEqual([made, []]);
      const { rows } =
        await sql`SELECT json_typeof(tags) AS tags, json_typeof(json) AS json FROM vals`.execute(
          db,
        );
      expect([...rows]).toEqual([{ tags: 'array', json: 'object' }]);
      expect(await rejectedIssues(all.insert({ ...values, at: new Date(0) }))).toEqual([
        'day unique',
      ]);

      const stored = repository(db, counters);
      await stored.createTable();
      await stored.insertMany(many(22_000));
      expect(await stored.count()).toBe(22_000);
      await sql`DELETE FROM counters WHERE id >= 1100`.execute(db);
      await streamAndSave(db, 3);

      const shop = repository(db, orders);
      await shop.createTable();
      const order = (await shop.insert(orderOf('ab'))).edit((lines) =>
        lines.unshift(new Line({ item: 'z' })),
      );
      const undone = db.transaction().execute(async (trx) => {
        await repository(trx, orders).save(order);
        throw new Error('second thoughts');
      });
      await expect(undone).rejects.toThrow('second thoughts');
      expect([await shop.save(order)]).toEqual(await shop.find());
      expect([await shop.remove(order), await shop.remove(1)]).toEqual([true, false]);
    },
  );
});

test('a SQLite file that is opened read-only can be streamed, audited and verified', async () => {
  const { stored, place } = await repositoryOf('sqlite', orders);
  await stored.insert(orderOf('ab'));
  const database = new Sqlite(place.location, { readonly: true });
  onTestFinished(() => void database.close());
  const reading = repository(new Kysely({ dialect: new SqliteDialect({ database }) }), orders);
  for await (const order of reading.stream()) expect(order.lines).toHaveLength(2);
  expect([await reading.audit(), await reading.verify(), await reading.count()]).toEqual([
    [],
    [],
    1,
  ]);
});

test('a dialect that returns no rows for raw SQL is refused', async () => {
  const database = new Sqlite(':memory:');
  database.exec(`${counters.createSql('sqlite')}; INSERT INTO counters VALUES (1, 0, 0)`);
  const prepare = (text: string) => ({
    reader: false,
    run: (values: unknown[]) => database.prepare(text).run(values),
  });
  const stored = repository(
    new Kysely({ dialect: new SqliteDialect({ database: { prepare } as never }) }),
    counters,
  );
  for (const call of [
    stored.find,
    stored.count,
    stored.audit,
    stored.verify,
    () => stored.get(1),
    () => stored.insert({ id: 2 }),
  ]) {
    await expect(call()).rejects.toThrow('this Kysely dialect cannot be used');
  }
});

inEachDatabase((dialect) => {
  test('streams whose loops save finish: more than the pool has connections, and on one connection', async () => {
    const { db, stored } = await repositoryOf(dialect, counters);
    await stored.insertMany(many(1100));
    await Promise.all(many(11).map(({ id }) => streamAndSave(db, id)));
    await db.connection().execute((one) => streamAndSave(one, 20));
    expect(await stored.count((query) => query.where('count', '=', 1))).toBe(12);
  });

  test('audit runs on a read-only database', async () => {
    const { db, stored, run } = await repositoryOf(dialect, counters);
    await stored.insertMany(many(600));
    await run('UPDATE counters SET count = 9007199254740993 WHERE id = 550');
    await db.connection().execute(async (one) => {
      const setting =
        dialect === 'sqlite' ? 'PRAGMA query_only' : 'SET default_transaction_read_only';
      await sql.raw(`${setting} = on`).execute(one);
      const findings = await repository(one, counters).audit();
      await sql.raw(`${setting} = off`).execute(one);
      expect(findings).toMatchObject([{ key: 550 }]);
    });
  });
});
