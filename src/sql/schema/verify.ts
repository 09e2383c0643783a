import type { SqlType } from '../../index.js';
import type { Dialect } from '../dialect.js';
import type { Column } from '../table/column.js';
import type { Mapping } from '../value/mapping.js';
import type { ActualColumn, ActualTable } from './catalog.js';
import { CHECK_NAME, checkOf, checkPrefix } from './checks.js';
import { declaredType } from './create-sql.js';

/** One way in which a table differs from its model. */
export interface Difference {
  readonly code: 'missing' | 'extra' | 'type' | 'nullable' | 'key' | 'check';
  /** The column, unless it is about the whole table. */
  readonly column?: string;
  /** Names the table and the column, what was expected and what is there. */
  readonly message: string;
}

type Found = [code: Difference['code'], problem: string];

/** The affinities under which SQLite gives each type back as it got it. */
const SQLITE: Record<SqlType, RegExp> = {
  text: /text|blob/,
  integer: /integer|numeric|blob/,
  bigint: /integer|numeric|blob/,
  real: /real|numeric|blob/,
  boolean: /integer|numeric|blob/,
  date: /text|numeric|blob/,
  timestamp: /text|numeric|blob/,
  json: /text|numeric|blob/,
};

/** The types in which PostgreSQL neither rounds nor refuses a value. */
const POSTGRES: Record<SqlType, RegExp> = {
  text: /^(text|citext|character varying(\(\d+\))?)$/,
  integer: /^(bigint|numeric)$/,
  bigint: /^(bigint|numeric)$/,
  real: /^(double precision|numeric)$/,
  boolean: /^boolean$/,
  date: /^date$/,
  timestamp: /^timestamp(\(6\))? with(out)? time zone$/,
  json: /^(jsonb?|text)$/,
};

const NARROW_INTEGERS: Record<string, number> = { smallint: 2 ** 15, integer: 2 ** 31 };

function affinityOf(type: string): string {
  if (/int/i.test(type)) return 'integer';
  if (/char|clob|text/i.test(type)) return 'text';
  if (/blob|^$/i.test(type)) return 'blob';
  return /real|floa|doub/i.test(type) ? 'real' : 'numeric';
}

function fits({ type, limits }: Column, actual: string, dialect: Dialect): boolean {
  const size = /char[a-z ]*\((\d+)\)/i.exec(actual)?.[1];
  if (size && type === 'text' && Number(size) !== limits.maxLength) return false;
  if (dialect === 'sqlite') return SQLITE[type].test(affinityOf(actual));
  if (actual === 'uuid') return limits.format === 'uuid';
  const reach = NARROW_INTEGERS[actual];
  if (!reach || (type !== 'integer' && type !== 'bigint')) return POSTGRES[type].test(actual);
  return Number(limits.min ?? limits.gt) >= -reach && Number(limits.max ?? limits.lt) < reach;
}

function compareColumn({ plan, dialect }: Mapping, column: Column, actual: ActualColumn): Found[] {
  const found: Found[] = [];
  if (!fits(column, actual.type, dialect)) {
    found.push(['type', `expected ${declaredType(column, dialect)}, got ${actual.type}`]);
  }
  const isKey = plan.key.includes(column);
  if (actual.nullable !== (column.nullable && !isKey)) {
    const wanted = actual.nullable ? 'NOT NULL, but it takes NULL' : 'it to take NULL';
    found.push(['nullable', `expected ${wanted}`]);
  }
  if (actual.isKey !== isKey) {
    found.push(['key', `expected it ${isKey ? 'in' : 'outside'} the primary key`]);
  } else if (column === plan.generated && !actual.filled) {
    found.push(['key', 'expected the database to generate it']);
  }
  return found;
}

/** Only the checks that `createSql` made can be compared, so a table without any has no say. */
function compareCheck({ plan, dialect }: Mapping, column: Column, table: ActualTable): Found[] {
  const made = table.constraints.filter((name) => CHECK_NAME.test(name));
  const wanted = plan.columns.map((one) => checkOf(one, dialect)?.name);
  const check = checkOf(column, dialect);
  if (made.length && check && !made.includes(check.name)) {
    return [['check', `expected the constraint ${check.name}: CHECK (${check.condition})`]];
  }
  return made
    .filter((name) => !wanted.includes(name) && CHECK_NAME.exec(name)?.[1] === checkPrefix(column))
    .map((name) => ['check', `has the constraint ${name}, for rules that the model lacks`]);
}

/** How a table differs from what its model needs. */
export function compare(mapping: Mapping, table: ActualTable): Difference[] {
  const { name, columns } = mapping.plan;
  if (!table.columns.length) return [{ code: 'missing', message: `${name}: the table is missing` }];
  const fold = (text: string): string => (mapping.dialect === 'sqlite' ? text.toLowerCase() : text);
  const unclaimed = new Map(table.columns.map((actual) => [fold(actual.name), actual]));
  const differences: Difference[] = [];
  const report = (column: string, [code, problem]: Found): unknown =>
    differences.push({ code, column, message: `${name}.${column}: ${problem}` });

  for (const column of columns) {
    const actual = unclaimed.get(fold(column.name));
    unclaimed.delete(fold(column.name));
    const found: Found[] = actual
      ? [...compareColumn(mapping, column, actual), ...compareCheck(mapping, column, table)]
      : [['missing', 'the column is missing']];
    for (const one of found) report(column.name, one);
  }
  for (const { name: column, nullable, filled } of unclaimed.values()) {
    const harm = nullable || filled ? '' : ', and no row can be inserted without it';
    report(column, ['extra', `the model has no such column${harm}`]);
  }
  return differences;
}
