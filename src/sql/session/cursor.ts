import { quote, type Statement } from '../dialect.js';
import type { Database } from './kysely.js';
import { checkedVersion, exclusively, hasOneSession, Session } from './session.js';

// Kysely's own `stream` keeps its connection to itself, so a `save` inside the loop would wait for
// ever on SQLite and in any transaction. These cursors leave it free between two batches.

type Row = Record<string, unknown>;
type Batches = AsyncGenerator<Iterable<Row>>;

const BATCH = 500;

/** For how many milliseconds a loop and its pool must both stand still to count as stuck. */
const PATIENCE = 250;

async function* batchesOf(fetch: (done: number) => Promise<Row[]>): Batches {
  for (let done = 0; ; done += BATCH) {
    const rows = await fetch(done);
    yield rows;
    if (rows.length < BATCH) return;
  }
}

/** Cleaning up fails only if the transaction around it has failed, which then cleans up itself. */
function ignore(): void {}

/** SQLite has no cursor in SQL. A temporary table, which lives in a file, keeps the result. */
async function* copied(session: Session, query: Statement, name: string): Batches {
  if (await session.value('PRAGMA query_only')) {
    yield (await session.run(query)).rows;
    return;
  }
  await session.run({ ...query, sql: `CREATE TEMP TABLE ${name} AS ${query.sql}` });
  const sql = `SELECT * FROM temp.${name} WHERE rowid > ? ORDER BY rowid LIMIT ${BATCH}`;
  try {
    yield* batchesOf((done) => session.rows(sql, [done]));
  } finally {
    await session.rows(`DROP TABLE temp.${name}`).catch(ignore);
  }
}

function declare(query: Statement, name: string, hold = ''): Statement {
  return { ...query, sql: `DECLARE ${name} NO SCROLL CURSOR ${hold} FOR ${query.sql}` };
}

/** A cursor in the one session that all statements use. Outside a transaction it needs WITH HOLD. */
async function* inSession(session: Session, query: Statement, name: string, hold: string): Batches {
  await session.run(declare(query, name, hold));
  try {
    yield* batchesOf(() => session.rows(`FETCH ${BATCH} FROM ${name}`));
  } finally {
    await session.rows(`CLOSE ${name}`).catch(ignore);
  }
}

/** Hands out rows, and calls `giveWay` if no further one is taken while the pool has no connection. */
function watched(
  db: Database,
  rows: Row[],
  giveWay: () => void,
): { rows: Iterable<Row>; stop(): void } {
  let moved = true;
  let waiting = false;
  const timer = setInterval(() => {
    if (!moved && waiting) {
      clearInterval(timer);
      giveWay();
    } else if (!moved) {
      waiting = true;
      exclusively(db, async () => {
        waiting = false;
      }).catch(() => clearInterval(timer));
    }
    moved = false;
  }, PATIENCE);
  function* take(): Iterable<Row> {
    for (const row of rows) {
      moved = true;
      yield row;
    }
  }
  return { rows: take(), stop: () => clearInterval(timer) };
}

/**
 * A cursor needs a connection of the pool to itself. If cursors have taken them all, their loops wait
 * for ever for another. So one whose loop is stuck reads the rest of its rows and frees its connection.
 */
async function* onPool(db: Database, query: Statement, name: string): Batches {
  const own = await db.startTransaction().execute();
  const session = new Session(own);
  let released: Promise<void> | undefined;
  const release = (): Promise<void> => {
    released ??= own.rollback().execute().catch(ignore);
    return released;
  };
  try {
    await session.run(declare(query, name));
    let last: Promise<Row[]> | Row[] | undefined;
    while (!last) {
      const rows = await session.rows(`FETCH ${BATCH} FROM ${name}`);
      if (rows.length < BATCH) {
        last = rows;
        break;
      }
      const batch = watched(db, rows, () => {
        last = session.rows(`FETCH ALL FROM ${name}`).finally(release);
        last.catch(ignore);
      });
      try {
        yield batch.rows;
      } finally {
        batch.stop();
      }
    }
    const rows = await last;
    await release();
    yield rows;
  } finally {
    await release();
  }
}

/** The rows of a query as they were when it began, a batch at a time. */
export async function* cursor(db: Database, query: Statement): Batches {
  const name = quote(`attrium ${crypto.randomUUID()}`);
  const session = new Session(db);
  await checkedVersion(db);
  if (session.dialect === 'sqlite') yield* copied(session, query, name);
  else if (db.isTransaction) yield* inSession(session, query, name, '');
  else if (await hasOneSession(db)) yield* inSession(session, query, name, 'WITH HOLD');
  else yield* onPool(db, query, name);
}
