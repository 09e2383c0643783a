import { type Dialect, quote, type Statement } from '../dialect.js';
import type { Row } from '../value/mapping.js';
import { command, type Database, run } from './session.js';

// Kysely's own `stream` keeps its connection to itself, so a `save` inside the loop would wait for
// ever on SQLite and in any transaction. These cursors leave it free between two batches.

const BATCH = 500;

async function* batchesOf(
  fetch: (done: number) => Promise<{ rows: Row[] }>,
): AsyncGenerator<Row[]> {
  for (let done = 0; ; done += BATCH) {
    const { rows } = await fetch(done);
    yield rows;
    if (rows.length < BATCH) return;
  }
}

/** Cleaning up fails only if the transaction around it has failed, which then cleans up itself. */
function ignore(): void {}

/** SQLite has no cursor in SQL. A temporary table, which lives in a file, keeps the result. */
async function* sqlite(db: Database, query: Statement, name: string): AsyncGenerator<Row[]> {
  await run(db, { ...query, sql: `CREATE TEMP TABLE ${name} AS ${query.sql}` });
  const sql = `SELECT * FROM temp.${name} WHERE rowid > ? ORDER BY rowid LIMIT ${BATCH}`;
  try {
    yield* batchesOf((done) => run(db, { sql, parameters: [done] }));
  } finally {
    await command(db, `DROP TABLE temp.${name}`).catch(ignore);
  }
}

async function* postgres(db: Database, query: Statement, name: string): AsyncGenerator<Row[]> {
  const own = db.isTransaction ? undefined : await db.startTransaction().execute();
  const within = own ?? db;
  try {
    await run(within, { ...query, sql: `DECLARE ${name} NO SCROLL CURSOR FOR ${query.sql}` });
    yield* batchesOf(() => command(within, `FETCH ${BATCH} FROM ${name}`));
  } finally {
    await (own ? own.rollback().execute() : command(db, `CLOSE ${name}`)).catch(ignore);
  }
}

/** The rows of a query as they were when it began, a batch at a time. */
export function cursor(db: Database, dialect: Dialect, query: Statement): AsyncGenerator<Row[]> {
  const name = quote(`attrium ${crypto.randomUUID()}`);
  return (dialect === 'sqlite' ? sqlite : postgres)(db, query, name);
}
