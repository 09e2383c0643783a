import type { Database } from './kysely.js';
import { exclusively, Session } from './session.js';

// A write inside a user's transaction may be undone later: by a rollback, to a savepoint or of it
// all, or by a commit that fails. The row cannot tell, as others may have written it since. So the
// write takes a receipt, which shares its fate, and the database is asked what became of that.

/** `'holds'`: it stands so far, in a transaction that may still be open. */
export type Outcome = 'committed' | 'holds' | 'undone' | 'unknown';

/** Finds out what became of a write, as seen from a Kysely instance or transaction. */
export type Receipt = (db: Database) => Promise<Outcome>;

/** PostgreSQL remembers the fate of each transaction, and each savepoint has an id of its own. */
const STATUS = `SELECT CASE txid_status($1::bigint)
  WHEN 'committed' THEN 'committed'
  WHEN 'aborted' THEN 'undone'
  WHEN 'in progress' THEN CASE WHEN txid_current_if_assigned() = $2::bigint THEN 'holds' END
END`;

/** The ids of an `xid`, which has only 32 bits, and of the whole transaction that it is part of. */
function idsOf(xid: string): string {
  const ahead = `((${xid}::text::bigint - txid_current()) & 4294967295)`;
  return `ARRAY[txid_current() + ${ahead}, txid_current()]`;
}

/** In RETURNING, gives the ids for a receipt at no cost. Only an ordinary table has `xmin`. */
export const RETURNED_IDS = `array_to_string(${idsOf('xmin')}, ' ') AS "#ids"`;

/** A session holds a lock on the id of each open savepoint that has written, and on no ended one. */
const LOCKED_IDS = `SELECT array_to_string(max(${idsOf('transactionid')}), ' ') FROM pg_locks
WHERE pid = pg_backend_pid() AND locktype = 'transactionid' AND mode = 'ExclusiveLock'`;

async function postgresReceipt(session: Session, returned: unknown): Promise<Receipt | undefined> {
  const ids = returned ?? (await session.value(LOCKED_IDS));
  if (typeof ids !== 'string') return undefined;
  return async (db) =>
    ((await new Session(db).value(STATUS, ids.split(' '))) ?? 'unknown') as Outcome;
}

/**
 * SQLite remembers nothing, so the writes of a connection are numbered, and a temporary table holds
 * the runs of numbers that stand. It grows by one row for each rollback.
 */
const LEDGER = 'temp."attrium receipts"';

const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS ${LEDGER}
(writer TEXT, first INTEGER, last INTEGER, PRIMARY KEY (writer, first))`;

const LATEST_RUN = `FROM ${LEDGER} WHERE writer = ? AND first <= ? ORDER BY first DESC LIMIT 1`;

const ENTER = `REPLACE INTO ${LEDGER}
VALUES (?, coalesce((SELECT iif(last = ? - 1, first, NULL) ${LATEST_RUN}), ?), ?)`;

/** For each connection, its name in the ledger and its last number. Two Kyselys may share a database. */
const writers = /* @__PURE__ */ new WeakMap<object, { name: string; count: number }>();

/** Whether Kysely refuses to use a transaction any further. */
export function hasEnded(transaction: Database): Promise<boolean> {
  return new Session(transaction).rows('SELECT 1').then(
    () => false,
    () => true,
  );
}

async function sqliteReceipt(session: Session, within: Database): Promise<Receipt> {
  const { connection } = session;
  const writer = writers.get(connection) ?? { name: crypto.randomUUID(), count: 0 };
  writers.set(connection, writer);
  const { name } = writer;
  const number = ++writer.count;
  await session.rows(CREATE_LEDGER);
  await session.rows(ENTER, [name, number, name, number, number, number]);

  return async (db) => {
    const isOver = within.isTransaction && (await hasEnded(within));
    return exclusively(db, async (asked) => {
      // A rollback takes the ledger with it, if its transaction made it.
      const hasLedger = await asked.value(
        "SELECT 1 FROM sqlite_temp_master WHERE name = 'attrium receipts'",
      );
      const last = hasLedger ? await asked.value(`SELECT last ${LATEST_RUN}`, [name, number]) : 0;
      if (Number(last) >= number) return isOver ? 'committed' : 'holds';
      return asked.connection === connection ? 'undone' : 'unknown';
    });
  };
}

/**
 * The receipt for what a session has just written inside the transaction `within`; none if it wrote
 * nothing. `returnedIds` is what `RETURNED_IDS` gave, if a statement could return it.
 */
export function takeReceipt(
  session: Session,
  within: Database,
  returnedIds: unknown,
): Promise<Receipt | undefined> {
  return session.dialect === 'sqlite'
    ? sqliteReceipt(session, within)
    : postgresReceipt(session, returnedIds);
}
