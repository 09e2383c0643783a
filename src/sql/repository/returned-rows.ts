import type { Column } from '../table/column.js';
import { allColumns, primaryKey } from '../table/plan.js';
import { append, fingerprint, fingerprintOf } from '../value/fingerprint.js';
import type { Row } from '../value/mapping.js';
import type { Draft } from './draft.js';
import { isSmall } from './table-access.js';

// Neither database promises the order of RETURNING, so a returned row is known by what was written to it.

/** As few columns as tell the drafts of a batch apart. Those that none tells apart are alike, and any row serves each. */
export function tellingColumns(batch: readonly Draft[]): Column[] {
  const { plan } = (batch[0] as Draft).mapping;
  const all = new Set([
    ...primaryKey(plan),
    ...allColumns(plan).filter(isSmall),
    ...allColumns(plan),
  ]);
  const written = [...all].filter((column) => batch.some(({ values }) => values.has(column)));
  // What one row gets by default may be what another was given, so such a column comes last.
  const isGiven = (column: Column): boolean => batch.every(({ values }) => values.has(column));
  const telling: Column[] = [];
  let prints = batch.map(() => '');
  let count = 1;
  for (const column of [...written.filter(isGiven), ...written.filter((one) => !isGiven(one))]) {
    if (count === batch.length) break;
    const longer = batch.map(
      ({ values }, at) =>
        `${prints[at]},${values.has(column) && fingerprint(column, values.get(column))}`,
    );
    const { size } = new Set(longer);
    if (size > count) [prints, count] = [longer, size];
    if (prints === longer) telling.push(column);
  }
  return telling;
}

/** The rows in the order of their drafts; nothing if the database has altered a value by which they are known. */
export function inOrderOf(
  batch: readonly Draft[],
  rows: readonly Row[],
  telling: readonly Column[],
): Row[] | undefined {
  const { mapping } = batch[0] as Draft;
  const remaining = new Set(rows);
  const found = new Map<Draft, Row>();
  const groups = new Map<string, Draft[]>();
  const givenIn = ({ values }: Draft): Column[] => telling.filter((column) => values.has(column));
  for (const draft of batch) append(groups, `${givenIn(draft).map(({ index }) => index)}`, draft);
  // Those that were given the most choose first. A draft that left a column to its default takes what is left.
  for (const drafts of [...groups.values()].sort(
    ([left], [right]) => givenIn(right as Draft).length - givenIn(left as Draft).length,
  )) {
    const columns = givenIn(drafts[0] as Draft);
    const byPrint = new Map<string, Row[]>();
    for (const row of [...remaining].reverse())
      append(byPrint, fingerprintOf(columns, mapping.boundIn(row, columns)), row);
    for (const draft of drafts) {
      const row = byPrint
        .get(
          fingerprintOf(
            columns,
            columns.map((column) => draft.values.get(column)),
          ),
        )
        ?.pop();
      if (!row) return undefined;
      found.set(draft, row);
      remaining.delete(row);
    }
  }
  return batch.map((draft) => found.get(draft) as Row);
}
