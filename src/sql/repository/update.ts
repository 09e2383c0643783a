import { ConflictError, ignoredWrite, MissingRowError } from '../errors.js';
import type { Column } from '../table/column.js';
import { allColumns } from '../table/plan.js';
import { nameRow } from '../value/key.js';
import type { Draft } from './draft.js';
import { isSmall, type TableAccess } from './table-access.js';

/** The columns that may hold something else after an update than the draft does. */
function openColumns({ mapping: { plan }, values, fillers }: Draft): Column[] {
  const isWritten = (column: Column): boolean => values.has(column) && !fillers.includes(column);
  return plan.columns.filter(
    (column) =>
      !plan.key.includes(column) &&
      column !== plan.version &&
      (column.generated || isWritten(column)),
  );
}

/** Reads a row to learn what an update did that reached none, or that a trigger or a view has had a say in. */
async function readAgain(
  access: TableAccess,
  draft: Draft,
  version: number | undefined,
  isReached: boolean,
): Promise<void> {
  const { mapping, description } = access;
  const { plan } = mapping;
  const [row] = await access.select(allColumns(plan), [draft.where]);
  const name = nameRow(plan, draft.key);
  if (plan.version && !isReached) {
    const stored = row && (mapping.formOf(row, plan.version) ?? mapping.firstVersion);
    if (stored !== version) throw new ConflictError(name, version as number);
  }
  if (!row)
    throw plan.link
      ? new ConflictError(name, 'removed by another writer')
      : new MissingRowError(name);
  const isVouched = isReached && description?.table.kind !== 'view';
  if (!isVouched && !draft.isIn(row)) throw ignoredWrite(name, 'update');
  access.compare(draft, row, openColumns(draft));
}

/**
 * Updates a row, which must have `version` if the table counts, and tells the draft what the database
 * has made of it. A draft without values only looks at its row.
 */
export async function updateRow(
  access: TableAccess,
  draft: Draft,
  version?: number,
): Promise<void> {
  const { plan } = access.mapping;
  const { values, address, where } = draft;
  if (plan.version) where.push([plan.version, version]);
  const returned = access.description?.table.indirect
    ? []
    : openColumns(draft).filter(
        (column) => column.generated || (isSmall(column) && !access.assumed),
      );
  const clauses = { returning: access.returning(returned), ifNull: draft.fillers };
  const { rows, count } = values.size
    ? await access.send(access.statements.update(values, where, clauses), [draft])
    : { rows: [], count: 0 };
  if (count) {
    // A child without a key is found by its position, which may just have changed.
    for (const [column, value] of values) if (address.has(column)) address.set(column, value);
    if (rows[0]) access.compare(draft, rows[0], returned);
  }
  if (!count || (await access.mayDiffer())) await readAgain(access, draft, version, count > 0);
  draft.check();
}
