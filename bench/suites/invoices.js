import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { crowded } from '../crowd.js';
import { importBuild, root } from '../harness/build.js';
import { kept } from '../harness/samplers.js';

const data = resolve(process.env.ATTRIUM_TEST_DATA ?? join(root, '../shared/data'));
const file = join(data, 'chinook', 'Chinook_Sqlite.sqlite');
const ADDRESS = ['Address', 'City', 'State', 'Country', 'PostalCode'].map(
  (part) => `Billing${part}`,
);
const LOADS = 20;

const addressOf = (column) => Object.fromEntries(ADDRESS.map((name) => [name, column()]));

/** A copy of Chinook in memory. */
async function chinook() {
  const { default: Sqlite } = await import('better-sqlite3');
  return new Sqlite(readFileSync(file));
}

async function kyselyOn(database) {
  const { Kysely, SqliteDialect } = await import('kysely');
  return new Kysely({ dialect: new SqliteDialect({ database }) });
}

/** Samples the milliseconds of one load as the mean of several, which includes collecting their garbage. */
async function timeLoading(load) {
  const invoices = await load();
  const lines = invoices.flatMap((invoice) => invoice.lines);
  assert.deepEqual(
    [invoices.length, lines.length, Number(invoices[403].Total)],
    [412, 2240, 25.86],
  );
  const sample = async () => {
    const start = performance.now();
    for (let count = 0; count < LOADS; count++) kept[0] = await load();
    return (performance.now() - start) / LOADS;
  };
  for (let count = 0; count < 5; count++) await sample();
  return sample;
}

async function attrium() {
  const { a } = await crowded('attrium');
  const { repository, table } = await importBuild('sql');
  const money = a.decimal({ precision: 10, scale: 2, min: 0 });
  const cents = (amount) => Math.round(amount * 100);
  class Line extends a.model({
    InvoiceLineId: a.integer(),
    TrackId: a.integer(),
    UnitPrice: money,
    Quantity: a.integer({ min: 1 }),
  }) {}
  const isSum = ({ Total, lines }) =>
    cents(Total) === lines.reduce((sum, line) => sum + cents(line.UnitPrice) * line.Quantity, 0);
  class Invoice extends a.model(
    {
      InvoiceId: a.integer(),
      CustomerId: a.integer(),
      InvoiceDate: a.datetime({ assumeUtc: true }),
      ...addressOf(() => a.string({ maxLength: 70, nullable: true })),
      Total: money,
      lines: a.list(Line),
    },
    { invariants: { 'the total is the sum of the lines': isSum } },
  ) {}
  const lines = table(Line, { name: 'InvoiceLine', key: 'InvoiceLineId' });
  const invoices = table(Invoice, {
    name: 'Invoice',
    key: 'InvoiceId',
    children: { lines: { table: lines, parent: 'InvoiceId' } },
  });
  const broken = await chinook();
  broken.exec('UPDATE InvoiceLine SET Quantity = 2 WHERE InvoiceLineId = 7');
  await assert.rejects(repository(await kyselyOn(broken), invoices).find(), /sum of the lines/);
  const stored = repository(await kyselyOn(await chinook()), invoices);
  return timeLoading(() => stored.find());
}

async function byHand() {
  const db = await kyselyOn(await chinook());
  return timeLoading(async () => {
    const invoices = await db.selectFrom('Invoice').selectAll().execute();
    const lines = await db.selectFrom('InvoiceLine').selectAll().orderBy('InvoiceLineId').execute();
    const byKey = new Map();
    for (const invoice of invoices) {
      invoice.lines = [];
      byKey.set(invoice.InvoiceId, invoice);
    }
    for (const line of lines) byKey.get(line.InvoiceId).lines.push(line);
    return invoices;
  });
}

async function drizzleRelations() {
  const { relations } = await import('drizzle-orm');
  const { drizzle } = await import('drizzle-orm/better-sqlite3');
  const { integer, numeric, sqliteTable, text } = await import('drizzle-orm/sqlite-core');
  const invoices = sqliteTable('Invoice', {
    InvoiceId: integer().primaryKey(),
    CustomerId: integer(),
    InvoiceDate: text(),
    ...addressOf(text),
    Total: numeric(),
  });
  const lines = sqliteTable('InvoiceLine', {
    InvoiceLineId: integer().primaryKey(),
    InvoiceId: integer(),
    TrackId: integer(),
    UnitPrice: numeric(),
    Quantity: integer(),
  });
  const schema = {
    invoices,
    lines,
    ofInvoices: relations(invoices, ({ many }) => ({ lines: many(lines) })),
    ofLines: relations(lines, ({ one }) => ({
      invoice: one(invoices, { fields: [lines.InvoiceId], references: [invoices.InvoiceId] }),
    })),
  };
  const db = drizzle(await chinook(), { schema });
  return timeLoading(() => db.query.invoices.findMany({ with: { lines: true } }));
}

export default [
  {
    name: 'load-invoices',
    title: "Loading Chinook's 412 invoices with their 2,240 lines",
    unit: 'ms',
    skip: !existsSync(file) && 'no Chinook; set ATTRIUM_TEST_DATA to the test data.',
    note:
      'better-sqlite3, in memory. attrium checks each value and that each total is the sum of its ' +
      'lines, and records the instances for `save`. The two Kysely queries read each table whole, ' +
      "and a loop hands out the lines. Drizzle's is a relational query. Neither checks anything.",
    subjects: { attrium, 'two Kysely queries': byHand, Drizzle: drizzleRelations },
    targets: [{ subject: 'attrium', against: ['two Kysely queries'], atMost: 1.3 }],
  },
];
