import { describeTable } from '../schema/catalog.js';
import { createStatements } from '../schema/create-sql.js';
import { atomically } from '../session/atomically.js';
import type { Database } from '../session/kysely.js';
import { checkedVersion, Session } from '../session/session.js';
import type { Home } from './home.js';

/** IF NOT EXISTS does not see a table that another transaction is still making. */
const ONE_AT_A_TIME = "SELECT pg_advisory_xact_lock(hashtext('attrium: createTable'))::text";

/** Makes a table and those of its children, with their indexes. One that exists stays as it is. */
export async function createTables(db: Database, home: Home): Promise<void> {
  const { plan, dialect } = home.mapping;
  await checkedVersion(db);
  const missing: string[] = [];
  for (const { name, statements } of createStatements(plan, dialect, home.schema)) {
    const { columns } = await describeTable(new Session(db), home.schema, name);
    if (!columns.size) missing.push(...statements);
  }
  home.forget();
  if (!missing.length) return;
  await atomically(db, async (session) => {
    if (dialect === 'postgres') await session.rows(ONE_AT_A_TIME);
    for (const sql of missing) await session.rows(sql);
  });
}
