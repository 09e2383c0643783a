import { MAX_PARAMETERS } from '../dialect.js';
import { ignoredWrite } from '../errors.js';
import { type Column, isCounter } from '../table/column.js';
import { allColumns, primaryKey } from '../table/plan.js';
import { fingerprintOf } from '../value/fingerprint.js';
import { assertGenerated, nameRow } from '../value/key.js';
import type { Mapping, Row } from '../value/mapping.js';
import type { Draft } from './draft.js';
import { inBatches, isSmall, type TableAccess } from './table-access.js';

/** Whether the database may give a column a value where an insert has none. */
function mayFill({ description, mapping }: TableAccess, column: Column): boolean {
  return (
    !description ||
    description.table.indirect ||
    description.fills(column) ||
    !!column.generated ||
    column === mapping.plan.generatedKey
  );
}

/** The longest run of drafts from `start` on that leave the same columns to the database. */
function nextBatch(access: TableAccess, drafts: readonly Draft[], start: number): Draft[] {
  const columns = allColumns(access.mapping.plan);
  const filled = columns.filter((column) => mayFill(access, column));
  const { values } = drafts[start] as Draft;
  // A row without any value has a statement of its own.
  const size = values.size ? Math.floor(MAX_PARAMETERS / columns.length) : 1;
  const isAlike = (draft: Draft): boolean =>
    filled.every((one) => draft.values.has(one) === values.has(one));
  let end = start + 1;
  while (end < drafts.length && end - start < size && isAlike(drafts[end] as Draft)) end++;
  return drafts.slice(start, end);
}

/** The columns that an insert returns, as they may hold something else than the drafts do. */
function columnsToReturn(access: TableAccess, batch: readonly Draft[]): readonly Column[] {
  const { plan, dialect } = access.mapping;
  const [{ values, needsKey }] = batch as [Draft];
  // The rows will be read again anyway, and a rule can return nothing unless it says so.
  if (access.description?.table.indirect && primaryKey(plan).length)
    return needsKey ? plan.key : [];
  const open = plan.columns.filter((column) => !values.has(column) && mayFill(access, column));
  // Where it is cheap, more is returned than the description calls for, as that may be out of date.
  const isCheap = batch.length === 1 && (dialect === 'sqlite' || open.length > 0);
  // A child without a key is known by what it holds, so that must be exact.
  const isWanted = isCheap || (!!plan.link && !plan.key.length);
  return plan.columns.filter(
    (column) =>
      open.includes(column) ||
      (dialect === 'sqlite' && column.type === 'decimal') ||
      (isWanted && isSmall(column) && !plan.key.includes(column)),
  );
}

/** Both databases return rows in the order of the insert. SQLite does not promise it, but it counts keys up. */
function sortByCountedKey(mapping: Mapping, rows: Row[]): void {
  const key = mapping.plan.generatedKey as Column;
  if (mapping.dialect !== 'sqlite' || !isCounter(key) || typeof key.generated === 'string') return;
  const keyOf = (row: Row): bigint => BigInt((mapping.formOf(row, key) ?? 0) as string);
  rows.sort((left, right) => (keyOf(left) < keyOf(right) ? -1 : 1));
}

/**
 * Reads rows again, after a trigger or a view has had its say. Unless the database has vouched for the
 * insert, a row with the right key may be an older one, so it must hold all that was written.
 */
async function readAgain(
  access: TableAccess,
  drafts: readonly Draft[],
  isVouched: boolean,
): Promise<void> {
  const { mapping } = access;
  const { plan } = mapping;
  const [columns, key] = [allColumns(plan), primaryKey(plan)];
  const adopted = plan.columns.filter((column) => !plan.key.includes(column));
  for (const batch of inBatches(drafts)) {
    const rows = await access.select(columns, ...batch.map(({ where }) => where));
    const byKey = new Map(rows.map((row) => [fingerprintOf(key, mapping.boundIn(row, key)), row]));
    for (const draft of batch) {
      const asked = fingerprintOf(
        key,
        key.map((column) => draft.address.get(column)),
      );
      // Under a collation that ignores case, a row's key is not spelled as it was asked for.
      const row = byKey.get(asked) ?? (await access.select(columns, draft.where))[0];
      if (!row || !(isVouched || draft.isIn(row)))
        throw ignoredWrite(nameRow(plan, draft.key), 'insert');
      draft.compareWith(row, adopted);
    }
  }
}

async function insertBatch(
  access: TableAccess,
  batch: readonly Draft[],
  conflict: readonly Column[] | undefined,
): Promise<void> {
  const { mapping } = access;
  const { plan } = mapping;
  const [first] = batch as [Draft];
  const returned = conflict ? plan.columns : columnsToReturn(access, batch);
  const clauses = { returning: access.returning(returned), conflict };
  const { rows, count } = await access.send(
    access.statements.insert(
      batch.map(({ values }) => values),
      clauses,
    ),
    batch,
  );
  const isComplete = count === batch.length;
  const { table } = await (isComplete ? access.describe() : access.describeAgain());
  if (isComplete && returned.length) {
    if (first.needsKey) sortByCountedKey(mapping, rows);
    for (const [index, draft] of batch.entries())
      access.compare(draft, rows[index] as Row, returned);
  }

  const canBeFound = primaryKey(plan).length > 0 && !batch.some((draft) => draft.needsKey);
  if (!isComplete && !(table.indirect && canBeFound)) {
    throw ignoredWrite(
      batch.length > 1 ? { ...nameRow(plan, []), label: plan.name } : nameRow(plan, first.key),
      'insert',
    );
  }
  assertGenerated(plan, canBeFound);
  if (table.indirect && canBeFound)
    await readAgain(access, batch, isComplete && table.kind !== 'view');
}

/**
 * Inserts rows, and tells each draft what the database has made of it. With `conflict`, a row that
 * has the same values in those columns is updated instead.
 */
export async function insertRows(
  access: TableAccess,
  drafts: readonly Draft[],
  conflict?: readonly Column[],
): Promise<void> {
  const { sequences, session } = access.unit;
  await sequences.note(session, access.home, drafts);
  // Rows with keys go first, so that no key is generated that one of them is about to take.
  const ordered = [
    ...drafts.filter((draft) => !draft.needsKey),
    ...drafts.filter((draft) => draft.needsKey),
  ];
  for (let done = 0; done < ordered.length; ) {
    const batch = nextBatch(access, ordered, done);
    await insertBatch(access, batch, conflict);
    done += batch.length;
  }
  for (const draft of drafts) draft.check();
}
