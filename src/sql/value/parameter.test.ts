import * as a from 'attrium';
import { liveRows, repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { hasPostgres, inEachDatabase, rejectedIssues, repositoryOf } from '../testing/databases.js';

const id = a.integer();

test('SQLite: a decimal that a NUMERIC column would round is refused', async () => {
  const prices = table(a.model({ id, amount: a.decimal() }), { name: 'prices' });
  const { stored, load, place } = await repositoryOf(
    'sqlite',
    prices,
    'CREATE TABLE prices (id INTEGER PRIMARY KEY, amount NUMERIC NOT NULL)',
  );
  const amount = '1234567890.1234567891';
  await stored.insertMany([
    { id: 1, amount: '9007199254740993' },
    { id: 2, amount: '0.00000010' },
  ]);
  expect(
    await rejectedIssues(stored.insertMany([3, 4].map((key) => ({ id: key, amount })))),
  ).toEqual(['amount format']);
  expect(await rejectedIssues(stored.save(a.assign(await load(1), { amount })))).toEqual([
    'amount format',
  ]);
  const database = new Sqlite(place.location);
  expect(() => Object.assign(liveRows(database, prices).get(1) ?? {}, { amount })).toThrow(
    'at most 15 digits',
  );
  database.close();
  expect((await stored.find()).map((price) => price.amount)).toEqual([
    '9007199254740993',
    '0.0000001',
  ]);
  expect(await stored.verify()).toMatchObject([{ code: 'type', column: 'amount' }]);
});

describe.skipIf(!hasPostgres)('columns that others made in PostgreSQL', () => {
  test('a value that its column would cut short is refused', async () => {
    const { stored, load } = await repositoryOf(
      'postgres',
      table(a.model({ id, code: a.string(), at: a.datetime() }), { name: 't' }),
      'CREATE TABLE t (id integer PRIMARY KEY, code varchar(3), at date)',
    );
    const fitting = { id: 1, code: '😀a ', at: '2031-03-04T00:00:00.000Z' };
    await stored.insert(fitting);
    for (const cut of [{ code: 'abc ' }, { at: '2031-03-04T09:00:00Z' }]) {
      const issues = [`${Object.keys(cut)} format`];
      expect(await rejectedIssues(stored.insert({ ...fitting, ...cut, id: 2 }))).toEqual(issues);
      expect(await rejectedIssues(stored.save(a.assign(await load(1), cut)))).toEqual(issues);
    }
    expect((await stored.find()).map((row) => row.toJSON())).toEqual([fitting]);
  });

  const Ticket = a.model({
    id: a.integer({ optional: true }),
    token: a.uuid({ optional: true }),
    state: a.oneOf(['open', 'done']),
    tags: a.list(a.string({ nullable: true })),
    grid: a.list(a.list(id)),
    meta: a.dict(id),
    at: a.datetime(),
    price: a.decimal({ precision: 6, scale: 2 }),
  });
  const ddl = [
    "CREATE TYPE state AS ENUM ('open', 'done')",
    `CREATE TABLE tickets (id serial PRIMARY KEY, token uuid NOT NULL DEFAULT gen_random_uuid(), state state NOT NULL,
    tags text[] NOT NULL, grid bigint[] NOT NULL, meta jsonb NOT NULL, at timestamp(3) NOT NULL, price numeric(10, 2) NOT NULL)`,
  ];
  const values = {
    state: 'open',
    tags: ['a,b', '"\\{', 'NULL', '', null],
    grid: [
      [1, 2],
      [3, 4],
    ],
    meta: { b: 1, a: 2 },
    at: new Date(1),
    price: 1.5,
  } as const;

  test('serial, uuid, an enum, arrays, JSONB, timestamp(3) and NUMERIC work and verify', async () => {
    const { stored, load, run } = await repositoryOf(
      'postgres',
      table(Ticket, { name: 'tickets' }),
      ...ddl,
    );
    const ticket = await stored.insert(values);
    expect(await run('SELECT tags FROM tickets')).toEqual([{ tags: values.tags }]);
    await stored.save(a.assign(ticket, { tags: [], state: 'done' }));
    expect([await load(1), await stored.verify(), await stored.audit()]).toEqual([ticket, [], []]);
    expect(
      await rejectedIssues(stored.save(a.assign(ticket, { at: '2031-03-04T09:00:00.0005Z' }))),
    ).toEqual(['at format']);
  });

  test('what such a column cannot hold is reported by verify, and refused', async () => {
    const Wider = Ticket.extend({ state: a.oneOf(['open', 'lost']), price: a.decimal() });
    const { stored } = await repositoryOf('postgres', table(Wider, { name: 'tickets' }), ...ddl);
    expect((await stored.verify()).map(({ column }) => column)).toEqual(['state', 'price']);
    expect(await rejectedIssues(stored.insert({ ...values, price: '1.005' }))).toEqual([
      'price format',
    ]);
  });

  test('a key that its column cannot hold finds no row, and does not end the transaction', async () => {
    const Loose = a.model({ id, token: a.string(), state: a.string() });
    const { db, stored } = await repositoryOf(
      'postgres',
      table(Ticket, { name: 'tickets' }),
      ...ddl,
    );
    const ticket = await stored.insert(values);
    await db.transaction().execute(async (trx) => {
      for (const [key, bad] of [
        ['id', 2 ** 40],
        ['token', 'nonsense'],
        ['state', 'lost'],
      ] as const) {
        const within = repository(trx, table(Loose, { name: 'tickets', key }));
        expect([await within.get(bad), await within.remove(bad)]).toEqual([undefined, false]);
        expect((await within.get(ticket[key] as never))?.id).toBe(1);
      }
    });
  });
});

inEachDatabase((dialect) => {
  test('a key that no column can hold finds no row', async () => {
    const { stored } = await repositoryOf(
      dialect,
      table(a.model({ text: a.string(), big: a.bigint() }), { name: 't', key: ['text', 'big'] }),
    );
    expect([await stored.get(['\0', 1n]), await stored.get(['a', 2n ** 70n])]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('fromRow takes a row as the driver gives it, and save knows the instance', async () => {
    const All = a.model({
      id,
      on: a.boolean(),
      big: a.bigint(),
      price: a.decimal(),
      day: a.date(),
      at: a.datetime(),
      data: a.bytes(),
      tags: a.list(id),
      text: a.json(),
      note: a.string({ optional: true }),
    });
    const { db, stored, updates } = await repositoryOf(
      dialect,
      table(All, { name: 't', columns: { on: 'is_on' } }),
    );
    const made = await stored.insert({
      id: 1,
      on: true,
      big: 5n,
      price: '1.50',
      day: '2031-03-04',
      at: new Date(5),
      data: Uint8Array.of(0, 255),
      tags: [1],
      text: '[2]',
    });
    const row = await db.connection().execute(async (one) => {
      // pg reads no other style of dates.
      if (dialect === 'postgres') await sql`SET DateStyle = ISO`.execute(one);
      return one.selectFrom('t').selectAll().executeTakeFirstOrThrow();
    });
    const loaded = stored.fromRow(row);
    expect(loaded).toEqual(made);
    await stored.save(a.assign(loaded, { note: 'a' }));
    expect(updates()).toEqual([expect.stringMatching(/SET "note" = \S+ WHERE/)]);
    expect(() => stored.fromRow({ ...row, note: undefined })).toThrow('the row has no column note');
    expect(() => stored.fromRow({ ...row, is_on: 2 })).toThrow('t[id = 1].is_on: expected');
  });
});
