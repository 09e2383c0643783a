import * as a from 'attrium';
import { ConflictError, repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { Kysely, SqliteDialect } from 'kysely';
import { Invoice, Line } from './invoice.js';

class StoredInvoice extends Invoice.extend({
  id: a.uuid(),
  version: a.integer({ default: 0 }),
  /** The version that each tab last made. It tells a tab whether a patch arrived whose answer was lost. */
  versionByTab: a.dict(a.integer(), { keys: a.uuid(), default: () => ({}) }),
}) {}

const invoices = table(StoredInvoice, {
  name: 'invoices',
  version: 'version',
  children: {
    lines: { table: table(Line, { name: 'lines' }), parent: 'invoice', position: 'place' },
  },
});

/** The routes that keep invoices in a SQLite file. */
export async function createApi(file: string): Promise<Hono> {
  const db = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(file) }) });
  const store = repository(db, invoices);
  await store.createTable();
  const api = new Hono();

  api.patch('/invoices/:id', bodyLimit({ maxSize: 1_000_000 }), async (context) => {
    const id = context.req.param('id');
    const patch = await context.req.json().catch(() => undefined);
    const invoice = (await store.get(id)) ?? (await store.insert({ id }));
    if (context.req.header('if-match') !== `"${invoice.version}"`)
      return context.json(invoice, 412);
    a.applyPatch(invoice, patch, { only: ['customer', 'due', 'lines'] });
    const tab = context.req.query('tab');
    if (tab && patch.length) invoice.versionByTab[tab] = invoice.version + 1;
    await store.save(invoice);
    return context.json({ version: invoice.version });
  });

  return api.onError((error, context) => {
    if (error instanceof a.ValidationError) return context.json({ issues: error.issues }, 422);
    if (error instanceof ConflictError) return context.json({ error: error.message }, 409);
    throw error;
  });
}
