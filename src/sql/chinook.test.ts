import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import * as a from 'attrium';
import { type Dialect, repository, type Table, table } from 'attrium/sql';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { dataPath, hasData } from '../../test/support/data.js';
import { type AnyDatabase, connect } from './testing/connect.js';
import { emptyDatabase, hasPostgres, inEachDatabase, scratchFolder } from './testing/databases.js';
import { invoiceHead, invoices as withLines } from './testing/invoices.js';
import { inProcesses } from './testing/processes.js';

const text = (maxLength: number) => a.string({ maxLength });
const maybeText = (maxLength: number) => a.string({ maxLength, nullable: true });
const key = a.integer({ min: 1 });
const maybeKey = a.integer({ min: 1, nullable: true });
const money = a.number({ min: 0, multipleOf: 0.01 });

class Track extends a.model({
  TrackId: key,
  Name: text(200),
  AlbumId: maybeKey,
  MediaTypeId: key,
  GenreId: maybeKey,
  Composer: maybeText(220),
  Milliseconds: a.integer({ min: 0 }),
  Bytes: a.integer({ min: 0, nullable: true }),
  UnitPrice: money,
}) {}

class Customer extends a.model({
  CustomerId: key,
  FirstName: text(40),
  LastName: text(20),
  Company: maybeText(80),
  Address: maybeText(70),
  City: maybeText(40),
  State: maybeText(40),
  Country: maybeText(40),
  PostalCode: maybeText(10),
  Phone: maybeText(24),
  Fax: a.string({ maxLength: 24, optional: true }),
  Email: a.email({ maxLength: 60 }),
  SupportRepId: maybeKey,
}) {}

class Invoice extends a.model({ ...invoiceHead, Total: money }) {}

class PlaylistTrack extends a.model({ playlist: key, track: key }) {}

const tracks = table(Track, { name: 'Track', key: 'TrackId' });
const customers = table(Customer, { name: 'Customer', key: 'CustomerId' });
const invoices = table(Invoice, { name: 'Invoice', key: 'InvoiceId' });
const entries = table(PlaylistTrack, {
  name: 'PlaylistTrack',
  key: ['playlist', 'track'],
  columns: { playlist: 'PlaylistId', track: 'TrackId' },
});
const all: Table[] = [tracks, customers, invoices, entries];

function chinook(location = join(scratchFolder(), 'chinook.sqlite'), log?: (sql: string) => void) {
  copyFileSync(dataPath('chinook', 'Chinook_Sqlite.sqlite'), location);
  const db = connect({ dialect: 'sqlite', location }, log);
  onTestFinished(() => db.destroy());
  return db;
}

async function copyTo(dialect: Dialect, source: AnyDatabase) {
  const { db } = await emptyDatabase(dialect);
  for (const one of all) {
    await repository(db, one).createTable();
    await repository(db, one).insertMany(await repository(source, one).find());
  }
  return db;
}

/** A table's rows as the driver gives them. */
async function rowsOf(db: AnyDatabase, { name }: Table) {
  return (
    await sql<Record<string, unknown>>`SELECT * FROM ${sql.id(name)} ORDER BY 1, 2`.execute(db)
  ).rows;
}

describe.skipIf(!hasData)('Chinook', () => {
  test('every row loads', async () => {
    const db = chinook();
    const music = await repository(db, tracks).find();
    expect(music).toHaveLength(3503);
    expect(music.reduce((sum, track) => sum + (track.Bytes ?? 0), 0)).toBe(117_386_255_350);
    expect(music.filter((track) => track.Composer === null)).toHaveLength(977);
    const people = await repository(db, customers).find();
    expect([people.length, people.filter((one) => one.Fax === undefined).length]).toEqual([59, 47]);
    const bills = await repository(db, invoices).find();
    expect(bills).toHaveLength(412);
    expect(bills.reduce((sum, bill) => sum + Math.round(bill.Total * 100), 0)).toBe(232_860);
    expect(await repository(db, entries).find()).toHaveLength(8715);
  });

  test('its tables fit the models, and a stricter model finds its untidy row', async () => {
    const db = chinook();
    for (const one of all) {
      const stored = repository(db, one);
      expect([await stored.verify(), await stored.audit()]).toEqual([[], []]);
    }
    const Tidy = Customer.extend({ City: a.string({ pattern: /\S$/ }) });
    const findings = await repository(
      db,
      table(Tidy, { name: 'Customer', key: 'CustomerId' }),
    ).audit();
    expect(findings).toMatchObject([{ key: 54, issues: [{ path: ['City'] }] }]);
  });

  test('a copy in SQLite has the very same rows', async () => {
    const db = chinook();
    const copied = await copyTo('sqlite', db);
    for (const one of all) expect(await rowsOf(copied, one)).toEqual(await rowsOf(db, one));
  });

  test.skipIf(!hasPostgres)('copying to PostgreSQL and back changes no value', async () => {
    const db = chinook();
    const back = await copyTo('sqlite', await copyTo('postgres', db));
    for (const one of all) {
      // PostgreSQL holds the instant, and not the way that it was written.
      const expected = (await rowsOf(db, one)).map((row) =>
        one === invoices ? { ...row, InvoiceDate: new Date(`${row.InvoiceDate}Z`).toJSON() } : row,
      );
      expect(await rowsOf(back, one)).toEqual(expected);
    }
  });
});

/** Chinook's own file, or its invoices in PostgreSQL. */
async function invoicesIn(dialect: Dialect) {
  if (dialect === 'postgres') {
    const { db, place, log } = await emptyDatabase(dialect);
    const stored = repository(db, withLines);
    await stored.createTable();
    await stored.insertMany(await repository(chinook(), withLines).find());
    return { db, stored, place, log };
  }
  const place = { dialect, location: join(scratchFolder(), 'chinook.sqlite') };
  const log: string[] = [];
  const db = chinook(place.location, (statement) => log.push(statement));
  await sql`PRAGMA journal_mode = WAL`.execute(db);
  return { db, stored: repository(db, withLines), place, log };
}

describe.skipIf(!hasData)("Chinook's invoices with their lines", () => {
  inEachDatabase((dialect) => {
    test('412 load with 2,240 lines in one query, and each total is their sum', async () => {
      const { stored, log } = await invoicesIn(dialect);
      log.length = 0;
      const bills = await stored.find();
      expect([bills.length, bills.flatMap(({ lines }) => lines).length, log.length]).toEqual([
        412, 2240, 1,
      ]);
      expect(bills.find(({ InvoiceId }) => InvoiceId === 404)?.Total).toBe('25.86');
      expect([await stored.verify(), await stored.audit()]).toEqual([[], []]);
    });

    test('changing a line and the total saves two rows', async () => {
      const { db, stored, log } = await invoicesIn(dialect);
      const rows = async () => {
        const tables = ['Invoice', 'InvoiceLine'].map((name) => rowsOf(db, { name } as Table));
        return (await Promise.all(tables)).flat().map((row) => JSON.stringify(row));
      };
      const before = new Set(await rows());
      const bill = (await stored.get(5)) ?? expect.unreachable();
      log.length = 0;
      await stored.save(bill.addTo(bill.lines.slice(3, 4)));
      expect(log.filter((statement) => /^(INSERT|UPDATE|DELETE)/.test(statement))).toHaveLength(2);
      expect((await rows()).filter((row) => !before.has(row))).toHaveLength(2);
      expect([bill.Total, await stored.get(5)]).toEqual(['14.85', bill]);
    });

    test('a writer that is killed in mid-save leaves no invoice that breaks the invariant', async () => {
      const { stored, place } = await invoicesIn(dialect);
      expect(await inProcesses(1, 'dieWhileSaving', place)).toEqual(['SIGKILL']);
      const totals = [(await stored.get(1))?.Total, (await stored.get(2))?.Total];
      expect([totals, await stored.audit()]).toEqual([['3.96', '3.96'], []]);
    });

    test('a reader sees none while another process saves', async () => {
      const { db, stored, place } = await invoicesIn(dialect);
      let isSaving = true;
      const saving = inProcesses(1, 'keepSaving', place).finally(() => (isSaving = false));
      const totals = new Set();
      while (isSaving) {
        totals.add((await stored.get(5))?.Total);
        totals.add(
          (await db.transaction().execute((trx) => repository(trx, withLines).get(5)))?.Total,
        );
        await new Promise((resolve) => setTimeout(resolve, 1));
      }
      expect(await saving).toEqual([0]);
      expect(totals.size).toBeGreaterThan(2);
    });
  });
});
