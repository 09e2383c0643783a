import { repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';
import { Customer, Line, Order } from './models.js';
import type { Settings } from './settings.js';

const naming = 'snake_case';
const customers = table(Customer, { name: 'customers', naming, unique: [['email']] });
const lines = table(Line, { name: 'order_lines', naming });
const orders = table(Order, {
  name: 'orders',
  naming,
  version: 'version',
  columns: { customerId: { references: customers } },
  indexes: [['customerId'], ['createdAt']],
  children: { lines: { table: lines, parent: 'order_id', position: 'position' } },
});

function dialectFor({ databaseUrl, sqliteFile }: Settings) {
  if (!databaseUrl) return new SqliteDialect({ database: new Sqlite(sqliteFile) });
  const pool = new pg.Pool({ connectionString: databaseUrl.reveal() });
  // Without a listener, an idle connection that breaks would end the process.
  pool.on('error', (error) => console.error(error.message));
  return new PostgresDialect({ pool });
}

/** Connects, and makes the tables that are missing. */
export async function openStore(settings: Settings) {
  const db = new Kysely({ dialect: dialectFor(settings) });
  const store = { db, customers: repository(db, customers), orders: repository(db, orders) };
  await store.customers.createTable();
  await store.orders.createTable();
  return store;
}

export type Store = Awaited<ReturnType<typeof openStore>>;
