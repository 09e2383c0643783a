import type { Database } from '../session/kysely.js';
import { hasEnded, type Outcome, type Receipt } from '../session/receipt.js';
import { exclusively } from '../session/session.js';
import { fingerprintOf } from '../value/fingerprint.js';
import type { Row } from '../value/mapping.js';
import type { Home } from './home.js';

// An instance that is loaded from a row which its own transaction has written is true only as long as
// that write stands. So a transaction keeps the receipts for the rows that it writes.

interface Writes {
  readonly transaction: Database;
  /** By table and key, the oldest first. */
  readonly receipts: Map<Home, Map<string, Receipt[]>>;
}

/** By connection, as Kysely makes a new object for a transaction at each savepoint. */
const open = /* @__PURE__ */ new WeakMap<object, Writes>();

/** The same for the transactions that have been asked before, without waiting. */
const seen = /* @__PURE__ */ new WeakMap<Database, Writes>();

async function writesOf(transaction: Database): Promise<Writes> {
  const writes = seen.get(transaction) ?? (await lookUp(transaction));
  seen.set(transaction, writes);
  return writes;
}

async function lookUp(transaction: Database): Promise<Writes> {
  const connection = await exclusively(transaction, async (session) => session.connection);
  const known = open.get(connection);
  if (known && (known.transaction === transaction || !(await hasEnded(known.transaction))))
    return known;
  const now = open.get(connection);
  const writes = now && now !== known ? now : { transaction, receipts: new Map() };
  open.set(connection, writes);
  return writes;
}

/** Notes that a transaction has written the rows with some bound keys. */
export async function noteWrites(
  db: Database,
  home: Home,
  keys: readonly unknown[][],
  receipt: Receipt,
): Promise<void> {
  const { key: columns } = home.mapping.plan;
  if (!db.isTransaction || !columns.length) return;
  const { receipts } = await writesOf(db);
  const ofTable = receipts.get(home) ?? new Map<string, Receipt[]>();
  receipts.set(home, ofTable);
  for (const key of keys) {
    const id = fingerprintOf(columns, key);
    const ofRow = ofTable.get(id) ?? [];
    ofTable.set(id, ofRow);
    ofRow.push(receipt);
  }
}

/** For each of some rows that a transaction has written and then read, the last write that stands. */
export async function receiptsFor(
  db: Database,
  home: Home,
  rows: readonly Row[],
): Promise<Map<Row, Receipt>> {
  const { mapping } = home;
  const { key } = mapping.plan;
  const found = new Map<Row, Receipt>();
  const ofTable = (await writesOf(db)).receipts.get(home);
  const outcomes = new Map<Receipt, Outcome>();
  for (const row of ofTable ? rows : []) {
    const receipts = ofTable?.get(fingerprintOf(key, mapping.boundIn(row, key))) ?? [];
    for (let last = receipts.at(-1); last && !found.has(row); last = receipts.at(-1)) {
      if (!outcomes.has(last)) outcomes.set(last, await last(db));
      if (outcomes.get(last) === 'holds') found.set(row, last);
      else receipts.pop();
    }
  }
  return found;
}

/** The receipt for a row that a transaction has just read, where there is no time to wait for `receiptsFor`. */
export function receiptFor(db: Database, home: Home, row: Row): Receipt {
  const { mapping } = home;
  const id = fingerprintOf(mapping.plan.key, mapping.boundIn(row, mapping.plan.key));
  const lastIn = ({ receipts }: Writes): [Receipt[], Receipt | undefined] => {
    const all = receipts.get(home)?.get(id) ?? [];
    return [all, all.at(-1)];
  };
  const known = seen.get(db);
  const found = known ? lastIn(known) : writesOf(db).then(lastIn, () => []);
  return async (asked) => {
    const [all, last] = await found;
    const outcome = last ? await last(asked) : 'committed';
    // It may have been undone before the row was read. Then the row that is read next does not rest on it.
    if (outcome === 'undone' && all?.at(-1) === last) all?.pop();
    return outcome;
  };
}
