import { type Dialect, literal, quote } from '../dialect.js';
import type { Column, ColumnType } from '../table/column.js';
import { tryEncode } from '../value/encode.js';
import { hashedName } from './names.js';

// A CHECK never refuses what the model accepts. A rule that SQL cannot say exactly is said more
// loosely, or not at all.

/** A named CHECK constraint. The name ends in a hash of the condition, so `verify` sees a change. */
interface Check {
  readonly name: string;
  readonly condition: string;
}

/** Finds the names of checks. The group is the start of the column's name. */
export const CHECK_NAME = /^(.*)_rules_[\da-f]{8}$/s;

const OPERATORS = { min: '>=', max: '<=', gt: '>', lt: '<' };

type Bound = keyof typeof OPERATORS;

/** SQLite takes a value of any type into any column. */
const SQLITE_TYPES: Record<ColumnType, (name: string) => string> = {
  text: (name) => `typeof(${name}) IN ('text', 'null')`,
  integer: (name) => `typeof(${name}) IN ('integer', 'null')`,
  bigint: (name) => SQLITE_TYPES.integer(name),
  real: (name) => `${name} > -9e999 AND ${name} < 9e999`,
  boolean: (name) => `${name} IN (0, 1)`,
  date: (name) => SQLITE_TYPES.text(name),
  timestamp: (name) => SQLITE_TYPES.text(name),
  'sqlite-time': (name) => SQLITE_TYPES.text(name),
  unix: (name) => SQLITE_TYPES.integer(name),
  'unix-ms': (name) => SQLITE_TYPES.integer(name),
  decimal: (name) =>
    `${SQLITE_TYPES.text(name)} AND ${name} GLOB '*[0-9]' AND ${name} NOT GLOB '*[^0-9.-]*'`,
  bytes: (name) => `typeof(${name}) IN ('blob', 'null')`,
  json: (name) => `(${name} IS NULL OR json_valid(${name}))`,
};

/** Whether SQLite reads a number's digits as the same double. Others may be off in the last bit. */
function isPlainNumber(value: number): boolean {
  return Number.isSafeInteger(value) || /^-?\d{1,11}\.\d{1,4}$/.test(String(value));
}

/** A JSON form as a literal for a column; `undefined` if none means exactly the same. */
function toLiteral(type: ColumnType, dialect: Dialect, json: unknown): string | undefined {
  const value = tryEncode(type, dialect, json);
  if (typeof value === 'string') return literal(value, dialect);
  if (typeof value === 'number' && dialect === 'sqlite' && !isPlainNumber(value)) return undefined;
  return value === undefined ? undefined : String(value);
}

function comparison(column: Column, dialect: Dialect, bound: Bound): string | undefined {
  const { type } = column;
  const name = quote(column.name);
  const given = column.limits[bound];
  const lower = bound === 'min' || bound === 'gt';
  const loose = lower ? '>=' : '<=';
  if (type === 'decimal' && dialect === 'sqlite') {
    // SQLite reckons with decimals as doubles, and two that differ may be the same double.
    return `CAST(${name} AS REAL) ${loose} CAST(${literal(String(given), dialect)} AS REAL)`;
  }
  const limit =
    typeof given === 'number'
      ? toLiteral('real', dialect, given)
      : toLiteral(type, dialect, String(given));
  if (limit === undefined) {
    if (typeof given !== 'number') return undefined;
    const wider = given + (lower ? -1 : 1) * (Math.abs(given) * 1e-14 + 1e-300);
    return Number.isFinite(wider) ? `${name} ${loose} ${wider}` : undefined;
  }
  // SQLite holds a time as text in any zone, and reckons in milliseconds.
  if (type === 'timestamp' && dialect === 'sqlite') {
    return `julianday(${name}) ${loose} julianday(${limit})`;
  }
  return `${name} ${OPERATORS[bound]} ${limit}`;
}

function lengths({ name, type, limits, takesNull, blank }: Column): string[] {
  const { minLength, maxLength } = limits;
  // A list that is both optional and nullable may be stored as the JSON null, which has no length.
  if (type === 'json' && (limits.type !== 'array' || (takesNull && blank !== null))) return [];
  const length = `${type === 'json' ? 'json_array_length' : 'length'}(${quote(name)})`;
  return [
    ...(minLength === undefined ? [] : [`${length} >= ${minLength}`]),
    ...(maxLength === undefined ? [] : [`${length} <= ${maxLength}`]),
  ];
}

function membership({ name, type, limits }: Column, dialect: Dialect): string | undefined {
  const literals = (limits.oneOf as unknown[] | undefined)
    ?.filter((value) => value !== null || type === 'json')
    .filter((value) => tryEncode(type, dialect, value) !== undefined)
    .map((value) => toLiteral(type, dialect, value));
  if (!literals?.length || literals.includes(undefined)) return undefined;
  return `${type === 'json' ? `CAST(${quote(name)} AS TEXT)` : quote(name)} IN (${literals.join(', ')})`;
}

function conditionsOf(column: Column, dialect: Dialect): (string | undefined)[] {
  const { type, natural, limits } = column;
  const name = quote(column.name);
  const isNumber = type === 'real' || type === 'decimal';
  const finite = isNumber ? `${name} > '-Infinity' AND ${name} < 'Infinity'` : undefined;
  const typed = dialect === 'sqlite' ? SQLITE_TYPES[type](name) : finite;
  if (type !== natural) return [typed];
  const bounds = (Object.keys(OPERATORS) as Bound[]).filter((bound) => bound in limits);
  return [
    typed,
    ...bounds.map((bound) => comparison(column, dialect, bound)),
    ...lengths(column),
    membership(column, dialect),
  ];
}

/** The one CHECK of a column, if it has any rule that SQL can say. */
export function checkOf(column: Column, dialect: Dialect): Check | undefined {
  const condition = conditionsOf(column, dialect).filter(Boolean).join(' AND ');
  if (!condition) return undefined;
  return { name: hashedName(column.name, 'rules', condition), condition };
}
