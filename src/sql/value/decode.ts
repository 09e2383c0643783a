import type { Dialect } from '../dialect.js';
import type { Column, ColumnType } from '../table/column.js';
import { ARRAY_MARK, readArray } from './arrays.js';
import { bytesOf, textOfBytes } from './bytes.js';
import { fromEpoch } from './timestamp.js';

/** Turns what the driver gave into a JSON form. What does not fit is left for the model to refuse. */
export type Decode = (value: unknown, column: Column) => unknown;

type Select = (name: string, column: Column) => string;

/** How a type is read. Where a driver would round a value or apply its time zone, SQL makes text. */
export interface Reading {
  /** The expression that reads a column, given its name in SQL. */
  select?: Select;
  /** The same for a place inside JSON, which is how children travel. By default `select`. */
  selectInJson?: Select;
  /** The same for `audit`, where seeing what loading would round is worth some time. By default `select`. */
  selectForAudit?: Select;
  /** Not for NULL. Without it, what was selected is the JSON form. */
  decode?: Decode;
}

function integer(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function integerOrText(value: unknown): unknown {
  const whole = typeof value === 'string' && /^-?\d+(\.0+)?$/.test(value) && Number(value);
  return Number.isSafeInteger(whole) ? whole : integer(value);
}

function real(value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value;
}

function json(value: unknown, column: Column): unknown {
  if (typeof value !== 'string') return integer(value);
  if (column.item && value.startsWith(ARRAY_MARK)) return readArray(column.item, value);
  try {
    return JSON.parse(value);
  } catch {
    throw column.attribute.formatError('expected JSON, got text with a syntax error', 'json');
  }
}

/** Inside JSON, bytes come as an array that holds their hexadecimal digits. */
function bytes(value: unknown, column: Column): unknown {
  if (Array.isArray(value)) return textOfBytes(bytesOf(value[0], 'hex'), column.encoding);
  if (ArrayBuffer.isView(value)) return textOfBytes(value as Uint8Array, column.encoding);
  throw column.attribute.formatError(`expected binary data, got a ${typeof value}`, 'bytes');
}

/** Unix time, in units of which a second has ten to the power of `places`. */
function unixTime(places: number): Reading {
  return {
    decode(value, column) {
      const time = fromEpoch(`${value}`, places);
      if (time) return time;
      throw column.attribute.formatError(`expected Unix time, got ${value}`, column.type);
    },
  };
}

const asText = (name: string): string => `CAST(${name} AS TEXT)`;

/** A NUMERIC column may hold an integer that no double equals. Only its digits can show that. */
function realOrDigits(name: string): string {
  const isLong = `${name} NOT BETWEEN -9e15 AND 9e15 AND typeof(${name}) = 'integer'`;
  return `CASE WHEN ${isLong} THEN ${asText(name)} ELSE ${name} END`;
}

const SQLITE: Record<ColumnType, Reading> = {
  text: {},
  date: {},
  timestamp: {},
  'sqlite-time': { decode: (value) => `${value}`.replace(/^(.{10}) ([\d:.]+)$/, '$1T$2Z') },
  unix: unixTime(0),
  'unix-ms': unixTime(3),
  integer: { decode: integer },
  bigint: { select: asText },
  real: {
    selectForAudit: realOrDigits,
    // Older versions write only 15 digits of a double into JSON.
    selectInJson: (name) =>
      `iif(typeof(${name}) = 'real', json(quote(${name})), ${realOrDigits(name)})`,
    decode: (value) =>
      typeof value === 'string' && /^-?\d{16,19}$/.test(value) ? Number(value) : real(value),
  },
  // A column that others declared NUMERIC holds integers and doubles, of which `quote` loses no digit.
  decimal: {
    select: (name) =>
      `CASE typeof(${name}) WHEN 'real' THEN quote(${name}) ELSE ${asText(name)} END`,
    decode: (value) => (typeof value === 'string' && value.includes('e') ? Number(value) : value),
  },
  boolean: {
    decode: (value) => (value === 1 || value === 1n ? true : value !== 0 && value !== 0n && value),
  },
  bytes: {
    selectInJson: (name) => `iif(typeof(${name}) = 'blob', json_array(hex(${name})), ${name})`,
    decode: bytes,
  },
  json: { decode: json },
};

const postgresTime: Reading = {
  select: (name) => asText(`extract(epoch FROM ${name})`),
  decode: (value) => fromEpoch(value as string) ?? value,
};

const POSTGRES: Record<ColumnType, Reading> = {
  text: {},
  boolean: {},
  date: { select: (name) => `to_json(${name}) #>> '{}'` },
  timestamp: postgresTime,
  'sqlite-time': postgresTime,
  unix: SQLITE.unix,
  'unix-ms': SQLITE['unix-ms'],
  integer: { decode: integerOrText },
  bigint: { select: asText },
  real: {
    selectInJson: asText,
    decode: (value) =>
      typeof value === 'string' && /^-?\d+(\.\d+)?(e[+-]\d+)?$/.test(value)
        ? Number(value)
        : real(value),
  },
  decimal: { select: asText },
  bytes: {
    selectInJson: (name) => `CASE WHEN ${name} IS NOT NULL THEN ARRAY[encode(${name}, 'hex')] END`,
    decode: bytes,
  },
  json: {
    select: (name, { limits }) =>
      limits.type === 'array'
        ? `CASE WHEN pg_typeof(${name})::text LIKE '%[]' THEN E${JSON.stringify(ARRAY_MARK).replaceAll('"', "'")} || to_json(${name})::text ELSE ${name}::text END`
        : asText(name),
    decode: json,
  },
};

const READINGS = { sqlite: SQLITE, postgres: POSTGRES };

/** How a column is read. */
export function readingOf(column: Column, dialect: Dialect): Reading {
  return READINGS[dialect][column.type];
}
