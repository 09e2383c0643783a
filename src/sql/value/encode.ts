import { type Dialect, isStorable } from '../dialect.js';
import type { Column, ColumnType } from '../table/column.js';
import { bytesOf, type Encoding } from './bytes.js';
import { isDay, toUtc } from './timestamp.js';

/** Turns a JSON form into the value that is bound for its column. */
export type Encode = (json: unknown) => unknown;

/** Why a value cannot be stored: the end of the words "expected …", and where inside it. */
class Misfit {
  readonly expected: string;
  readonly path: (string | number)[] = [];

  constructor(expected: string) {
    this.expected = expected;
  }
}

const AS_TEXT = "(a column with type: 'text' holds any)";

function text(json: unknown): unknown {
  if (typeof json !== 'string') return new Misfit('text as the JSON form');
  return isStorable(json) ? json : new Misfit('text without a NUL or a lone surrogate');
}

function utc(json: unknown): unknown {
  return (
    (typeof json === 'string' && toUtc(json)) ||
    new Misfit(`whole microseconds, no leap second and a year from 1 to 9999 ${AS_TEXT}`)
  );
}

/** Unix time in units of so many milliseconds. */
function unixTime(unit: number, units: string): Encode {
  return (json) => {
    const time = utc(json);
    if (time instanceof Misfit) return time;
    const count = Date.parse(time as string) / unit;
    const isWhole = Number.isInteger(count) && !/\.\d{6}/.test(time as string);
    return isWhole ? count : new Misfit(`whole ${units}`);
  };
}

/** A time as SQLite's `datetime()` writes it, with a fraction only if it has one. */
function sqliteTime(json: unknown): unknown {
  const time = utc(json);
  return typeof time === 'string' ? time.replace('T', ' ').replace(/(\.000)?Z$/, '') : time;
}

/** The first thing in a value that would not come back from JSON text as it is. */
function findMisfit(value: unknown): unknown {
  if (typeof value === 'string') return text(value);
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
  const isList = Array.isArray(value);
  const prototype = typeof value === 'object' && Object.getPrototypeOf(value);
  const isPlain = prototype === null || (prototype && !Object.getPrototypeOf(prototype));
  if (!isList && !isPlain) return new Misfit('a value that JSON can hold');
  for (const [key, item] of isList ? value.entries() : Object.entries(value as object)) {
    if (item === undefined && !isList) continue;
    const found = typeof key === 'string' && !isStorable(key) ? text(key) : findMisfit(item);
    if (found instanceof Misfit) {
      found.path.unshift(key);
      return found;
    }
  }
  return value;
}

/** An `Encode` that is also told how its column's bytes are written in JSON. */
type EncodeType = (json: unknown, encoding?: Encoding) => unknown;

const SQLITE: Record<ColumnType, EncodeType> = {
  text,
  date: text,
  timestamp: text,
  'sqlite-time': sqliteTime,
  unix: unixTime(1000, 'seconds'),
  'unix-ms': unixTime(1, 'milliseconds'),
  decimal: text,
  bytes: (json, encoding = 'base64') => bytesOf(json as string, encoding),
  integer: (json) => (Number.isSafeInteger(json) ? json : new Misfit('a safe integer')),
  real: (json) => (Number.isFinite(json) ? json : new Misfit('a finite number')),
  boolean: (json) => (typeof json === 'boolean' ? Number(json) : new Misfit('a boolean')),
  bigint(json) {
    const value = typeof json === 'string' && /^-?\d+$/.test(json) && BigInt(json);
    if (value === false) return new Misfit('a string of digits as the JSON form');
    return BigInt.asIntN(64, value) === value ? value : new Misfit(`at most 64 bits ${AS_TEXT}`);
  },
  json(json) {
    const found = findMisfit(json);
    return found instanceof Misfit ? found : JSON.stringify(json);
  },
};

const POSTGRES: Record<ColumnType, EncodeType> = {
  ...SQLITE,
  boolean: (json) => (typeof json === 'boolean' ? json : new Misfit('a boolean')),
  date: (json) =>
    typeof json === 'string' && isDay(json)
      ? json
      : new Misfit(`YYYY-MM-DD in the years 1 to 9999 ${AS_TEXT}`),
  timestamp: utc,
  'sqlite-time': utc,
};

const ENCODERS = { sqlite: SQLITE, postgres: POSTGRES };

/** What a JSON form is bound as; `undefined` if a column of the type cannot hold it. */
export function tryEncode(type: ColumnType, dialect: Dialect, json: unknown): unknown {
  const value = ENCODERS[dialect][type](json);
  return value instanceof Misfit ? undefined : value;
}

/** The error for a value that a column would alter. `expected` ends the words "expected …". */
export function cannotStore(column: Column, expected: string, path?: (string | number)[]): Error {
  const message = `cannot be stored in column ${column.name}: expected ${expected}`;
  return column.attribute.formatError(message, column.type, path);
}

/** The encoder of a column, which refuses what the database would alter. */
export function encoderOf(column: Column, dialect: Dialect, isUnique: boolean): Encode {
  // One instant is one key, however it is written.
  const encode: EncodeType =
    isUnique && column.type === 'timestamp' ? utc : ENCODERS[dialect][column.type];
  return (json) => {
    if (json === undefined || json === column.blank) return null;
    const value = encode(json, column.encoding);
    if (!(value instanceof Misfit)) return value;
    throw cannotStore(column, value.expected, value.path);
  };
}
