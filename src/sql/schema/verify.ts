import { type Dialect, foldName } from '../dialect.js';
import { type Column, type ColumnType, isCounter } from '../table/column.js';
import { allColumns, linkColumns, type Plan, primaryKey } from '../table/plan.js';
import { DOUBLE_DIGITS } from '../value/digits.js';
import { type ActualColumn, type ActualTable, covers } from './catalog.js';
import { CHECK_NAME, checkOf } from './checks.js';
import { columnList, declaredType, indexName } from './create-sql.js';
import { namePrefix } from './names.js';

/** One way in which a table differs from its model. */
export interface Difference {
  readonly code:
    | 'missing'
    | 'extra'
    | 'type'
    | 'nullable'
    | 'key'
    | 'check'
    | 'unique'
    | 'index'
    | 'reference';
  /** The column, unless it is about the whole table. */
  readonly column?: string;
  /** Names the table and the column, what was expected and what is there. */
  readonly message: string;
}

type Found = [code: Difference['code'], problem: string];

/** The affinities under which SQLite gives each type back as it got it. */
const SQLITE: Record<ColumnType, RegExp> = {
  text: /text|blob/,
  integer: /integer|numeric|blob/,
  bigint: /integer|numeric|blob/,
  real: /real|numeric|blob/,
  boolean: /integer|numeric|blob/,
  date: /text|numeric|blob/,
  timestamp: /text|numeric|blob/,
  'sqlite-time': /text|numeric|blob/,
  unix: /integer|numeric|blob/,
  'unix-ms': /integer|numeric|blob/,
  decimal: /text|blob/,
  bytes: /blob/,
  json: /text|numeric|blob/,
};

const TIMESTAMP = /^timestamp(\(\d\))? with(out)? time zone$/;

/** The types that PostgreSQL can keep each type in. What one of them would round is not written. */
const POSTGRES: Record<ColumnType, RegExp> = {
  text: /^(text|citext|character varying(\(\d+\))?)$/,
  integer: /^(bigint|numeric)$/,
  bigint: /^(bigint|numeric)$/,
  real: /^(double precision|numeric)$/,
  boolean: /^boolean$/,
  date: /^date$/,
  timestamp: TIMESTAMP,
  'sqlite-time': TIMESTAMP,
  unix: /^(integer|bigint|numeric)$/,
  'unix-ms': /^(bigint|numeric)$/,
  decimal: /^(numeric|text)$/,
  bytes: /^bytea$/,
  json: /^(jsonb?|text)$/,
};

const NARROW_INTEGERS: Record<string, number> = { smallint: 2 ** 15, integer: 2 ** 31 };

function affinityOf(type: string): string {
  if (/int/i.test(type)) return 'integer';
  if (/char|clob|text/i.test(type)) return 'text';
  if (/blob|^$/i.test(type)) return 'blob';
  return /real|floa|doub/i.test(type) ? 'real' : 'numeric';
}

function fitsSqlite({ type, digits }: Column, actual: string): boolean {
  const isShort = type === 'decimal' && Number(digits.precision) <= DOUBLE_DIGITS;
  return isShort || SQLITE[type].test(affinityOf(actual));
}

function fitsPostgres(column: Column, described: ActualColumn): boolean {
  const { type: actual, labels, filled, isKey } = described;
  const { type, limits, digits } = column;
  if (actual === 'uuid') return limits.format === 'uuid';
  if (actual.endsWith('[]')) {
    const ofItem = { ...described, type: actual.slice(0, -2), filled: false };
    if (column.item) return fits(column.item, ofItem, 'postgres');
    return type === 'json' && limits.type === 'array' && /^jsonb?$/.test(ofItem.type);
  }
  if (labels) {
    const values = limits.oneOf as (string | null)[] | undefined;
    return !!values?.every((value) => value === null || labels.includes(value));
  }
  const [, precision, scale] = (/^numeric\((\d+),(\d+)\)$/.exec(actual) ?? []).map(Number);
  if (type === 'decimal' && precision && scale !== undefined) {
    const needed = Number(digits.scale);
    return needed <= scale && (digits.precision ?? needed) - needed <= precision - scale;
  }
  const reach = NARROW_INTEGERS[actual];
  if (!reach || !isCounter(column)) return POSTGRES[type].test(actual);
  // The values of a serial are the database's own, and those of a foreign key another column's.
  if ((isKey && filled) || column.references) return true;
  return Number(limits.min ?? limits.gt) >= -reach && Number(limits.max ?? limits.lt) < reach;
}

function fits(column: Column, actual: ActualColumn, dialect: Dialect): boolean {
  const size = /char[a-z ]*\((\d+)\)/i.exec(actual.type)?.[1];
  if (size && column.type === 'text' && Number(size) !== column.limits.maxLength) return false;
  return dialect === 'sqlite' ? fitsSqlite(column, actual.type) : fitsPostgres(column, actual);
}

function compareColumn(
  plan: Plan,
  dialect: Dialect,
  column: Column,
  actual: ActualColumn,
): Found[] {
  const found: Found[] = [];
  const isLink = linkColumns(plan).includes(column);
  const isNarrowLink = isLink && isCounter(column) && actual.type in NARROW_INTEGERS;
  if (!isNarrowLink && !fits(column, actual, dialect)) {
    const isArray = !!column.item && actual.type.endsWith('[]');
    const wanted = isArray
      ? `${declaredType(column.item as Column, dialect)}[]`
      : declaredType(column, dialect);
    const reach =
      isCounter(column.item ?? column) && NARROW_INTEGERS[actual.type.replace('[]', '')];
    const cure = reach
      ? `: give the field a min and a max from ${-reach} to ${reach - 1}, or widen the column`
      : '';
    found.push(['type', `expected ${wanted}, got ${actual.type}${cure}`]);
  }
  // Children are reached through their parent, so its columns may be in their key or not.
  if (isLink) return found;
  const isKey = plan.key.includes(column);
  const needsNull = column.nullable && !isKey && !(actual.filled && !column.takesNull);
  if (!column.generated && (actual.nullable ? isKey || !column.nullable : needsNull)) {
    const wanted = actual.nullable ? 'NOT NULL, but it takes NULL' : 'it to take NULL';
    found.push(['nullable', `expected ${wanted}`]);
  }
  // In SQLite, the counted part of a key is the primary key by itself.
  const mayBeOutside =
    isKey && dialect === 'sqlite' && !!plan.generatedKey && column !== plan.generatedKey;
  if (primaryKey(plan).length && actual.isKey !== isKey && !mayBeOutside) {
    found.push(['key', `expected it ${isKey ? 'in' : 'outside'} the primary key`]);
  } else if (column === plan.generatedKey && !actual.filled) {
    found.push(['key', 'expected the database to generate it']);
  }
  return found;
}

/** Only the checks that `createSql` made can be compared, so a table without any has no say. */
function compareCheck(plan: Plan, dialect: Dialect, column: Column, table: ActualTable): Found[] {
  const made = table.checks.filter((name) => CHECK_NAME.test(name));
  const wanted = allColumns(plan).map((one) => checkOf(one, dialect)?.name);
  const check = checkOf(column, dialect);
  if (made.length && check && !made.includes(check.name)) {
    return [['check', `expected the constraint ${check.name}: CHECK (${check.condition})`]];
  }
  const prefix = namePrefix(column.name, 'rules');
  return made
    .filter((name) => !wanted.includes(name) && CHECK_NAME.exec(name)?.[1] === prefix)
    .map((name) => ['check', `has the constraint ${name}, for rules that the model lacks`]);
}

/** The declared constraints and indexes that start with a column, and that the table lacks. */
function compareConstraints(
  plan: Plan,
  dialect: Dialect,
  column: Column,
  table: ActualTable,
): Found[] {
  const has = (kind: string, columns: readonly Column[]): boolean =>
    table.constraints.some((one) => one.kind === kind && covers(one.columns, columns, dialect));
  const isIndexed = (columns: readonly Column[]): boolean =>
    table.constraints.some(
      ({ kind, name, columns: names }) =>
        name === indexName(plan, columns) ||
        (kind !== 'reference' && covers(names.slice(0, columns.length), columns, dialect)),
    );
  const found: Found[] = [];
  for (const columns of plan.unique) {
    if (columns[0] !== column || has('unique', columns)) continue;
    found.push(['unique', `expected UNIQUE (${columnList(columns)})`]);
  }
  for (const columns of plan.indexes) {
    if (columns[0] !== column || isIndexed(columns)) continue;
    found.push(['index', `expected an index on (${columnList(columns)})`]);
  }
  const onDelete = column.references?.onDelete;
  if (column.references && !has('reference', [column])) {
    found.push(['reference', `expected a foreign key to ${column.references.table}`]);
  } else if (
    onDelete &&
    !table.constraints.some(
      (one) => one.onDelete === onDelete && covers(one.columns, [column], dialect),
    )
  ) {
    found.push([
      'reference',
      `expected its foreign key to have ON DELETE ${onDelete.toUpperCase()}`,
    ]);
  }
  return found;
}

/** How a table differs from what its model needs. */
export function compare(plan: Plan, dialect: Dialect, table: ActualTable): Difference[] {
  const { name } = plan;
  if (!table.columns.size) return [{ code: 'missing', message: `${name}: the table is missing` }];
  const unclaimed = new Map(table.columns);
  const differences: Difference[] = [];
  const report = (column: string, [code, problem]: Found): unknown =>
    differences.push({ code, column, message: `${name}.${column}: ${problem}` });

  for (const column of allColumns(plan)) {
    const actual = unclaimed.get(foldName(column.name, dialect));
    unclaimed.delete(foldName(column.name, dialect));
    const found: Found[] = actual
      ? [
          ...compareColumn(plan, dialect, column, actual),
          ...compareCheck(plan, dialect, column, table),
          ...compareConstraints(plan, dialect, column, table),
        ]
      : [['missing', 'the column is missing']];
    for (const one of found) report(column.name, one);
  }
  for (const { name: column, nullable, filled } of unclaimed.values()) {
    const harm = nullable || filled ? '' : ', and no row can be inserted without it';
    report(column, ['extra', `the model has no such column${harm}`]);
  }
  return differences;
}
