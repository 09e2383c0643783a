import { MAX_PARAMETERS } from '../dialect.js';
import { ignoredWrite } from '../errors.js';
import type { Column } from '../table/column.js';
import { allColumns, primaryKey } from '../table/plan.js';
import { fingerprintOf } from '../value/fingerprint.js';
import { assertGenerated, nameRow } from '../value/key.js';
import type { Row } from '../value/mapping.js';
import type { Conflict } from '../value/statements.js';
import type { Draft } from './draft.js';
import { inOrderOf, tellingColumns } from './returned-rows.js';
import { isSmall, type TableAccess } from './table-access.js';

/** Whether the database may give a column a value where an insert has none. */
function mayFill(access: TableAccess, column: Column): boolean {
  const { mapping, description = access.assumed } = access;
  return (
    !description ||
    description.table.indirect ||
    description.fills(column) ||
    !!column.generated ||
    column === mapping.plan.generatedKey
  );
}

/** The longest run of drafts from `start` on that one statement can insert. */
function nextBatch(
  access: TableAccess,
  drafts: readonly Draft[],
  start: number,
  conflict: Conflict | undefined,
): Draft[] {
  const { mapping, description, statements } = access;
  // An upsert treats a column in one way for all its rows, and SQLite has no word for a default.
  const hasDefault = (column: Column): boolean =>
    mapping.dialect === 'postgres' || !!description?.defaultOf(column);
  const decisive = allColumns(mapping.plan).filter(
    (column) =>
      column === mapping.plan.generatedKey ||
      (mayFill(access, column) && (conflict || !hasDefault(column))),
  );
  const { values } = drafts[start] as Draft;
  // A row without any value has a statement of its own.
  const size = values.size
    ? Math.floor((MAX_PARAMETERS - (conflict?.stamps.size ?? 0)) / statements.parametersOfRow)
    : 1;
  const isAlike = (draft: Draft): boolean =>
    draft.values.size > 0 && decisive.every((one) => draft.values.has(one) === values.has(one));
  let end = start + 1;
  while (end < drafts.length && end - start < size && isAlike(drafts[end] as Draft)) end++;
  return drafts.slice(start, end);
}

/** The columns that an insert returns, as they may hold something else than the drafts do. */
function columnsToReturn(access: TableAccess, batch: readonly Draft[]): readonly Column[] {
  const { plan, dialect } = access.mapping;
  const [{ needsKey }] = batch as [Draft];
  // The rows will be read again anyway, and a rule can return nothing unless it says so.
  if (access.description?.table.indirect && primaryKey(plan).length)
    return needsKey ? plan.key : [];
  const open = plan.columns.filter(
    (column) => mayFill(access, column) && batch.some(({ values }) => !values.has(column)),
  );
  if (access.assumed && primaryKey(plan).length) return open;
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
  const rows = await access.select(
    columns,
    drafts.map(({ where }) => where),
  );
  const byKey = new Map(rows.map((row) => [fingerprintOf(key, mapping.boundIn(row, key)), row]));
  for (const draft of drafts) {
    const asked = fingerprintOf(
      key,
      key.map((column) => draft.address.get(column)),
    );
    // Under a collation that ignores case, a row's key is not spelled as it was asked for.
    const row = byKey.get(asked) ?? (await access.select(columns, [draft.where]))[0];
    if (!row || !(isVouched || draft.isIn(row)))
      throw ignoredWrite(nameRow(plan, draft.key), 'insert');
    access.compare(draft, row, adopted);
  }
}

/** Inserts a batch. It tells `false`, and has changed nothing, if it cannot tell which returned row is whose. */
async function insertBatch(
  access: TableAccess,
  batch: readonly Draft[],
  conflict: Conflict | undefined,
): Promise<boolean> {
  const { mapping, unit } = access;
  const { plan } = mapping;
  const [first] = batch as [Draft];
  const returned = conflict ? plan.columns : columnsToReturn(access, batch);
  const telling =
    batch.length > 1 && returned.length ? (conflict?.on ?? tellingColumns(batch)) : undefined;
  const returning = access.returning([...new Set([...returned, ...(telling ?? [])])]);
  const clauses = { returning, conflict, defaultOf: access.description?.defaultOf };
  if (telling) await unit.session.rows('SAVEPOINT attrium_batch');
  const { returnedIds } = unit;
  const sent = await access.send(
    access.statements.insert(
      batch.map(({ values }) => values),
      clauses,
    ),
    batch,
  );
  const isComplete = sent.count === batch.length;
  const rows = telling && isComplete ? inOrderOf(batch, sent.rows, telling) : sent.rows;
  if (telling) {
    if (!rows) await unit.session.rows('ROLLBACK TO SAVEPOINT attrium_batch');
    await unit.session.rows('RELEASE SAVEPOINT attrium_batch');
    // Those of this savepoint would not do for the receipt.
    unit.returnedIds = returnedIds;
  }
  if (!rows) return false;
  const { table } = await (isComplete ? access.describe() : access.describeAgain());
  if (isComplete && returned.length) {
    for (const [index, draft] of batch.entries())
      access.compare(draft, rows[index] as Row, returned);
  }
  const canBeFound = primaryKey(plan).length > 0 && !batch.some((draft) => draft.needsKey);
  const isReadAgain = canBeFound && (await access.mayDiffer());
  if (!isComplete && !isReadAgain) {
    throw ignoredWrite(
      batch.length > 1 ? { ...nameRow(plan, []), label: plan.name } : nameRow(plan, first.key),
      'insert',
    );
  }
  assertGenerated(plan, canBeFound);
  if (isReadAgain)
    await readAgain(access, batch, isComplete && (table.kind !== 'view' || !!conflict));
  return true;
}

/**
 * Inserts rows, and tells each draft what the database has made of it. With `conflict`, a row that
 * has the same values in those columns is updated instead.
 */
export async function insertRows(
  access: TableAccess,
  drafts: readonly Draft[],
  conflict?: Conflict,
): Promise<void> {
  const { sequences, session } = access.unit;
  await sequences.note(session, access.home, drafts);
  // Rows with keys go first, so that no key is generated that one of them is about to take.
  const ordered = [
    ...drafts.filter((draft) => !draft.needsKey),
    ...drafts.filter((draft) => draft.needsKey),
  ];
  for (let done = 0; done < ordered.length; ) {
    const batch = nextBatch(access, ordered, done, conflict);
    // A row without a value for the key meets none that exists.
    const meeting = conflict?.on.every((column) => batch[0]?.values.has(column))
      ? conflict
      : undefined;
    if (!(await insertBatch(access, batch, meeting)))
      for (const draft of batch) await insertBatch(access, [draft], meeting);
    done += batch.length;
  }
  for (const draft of drafts) draft.check();
}
