import type { SqlType } from '../../index.js';
import type { Dialect } from '../dialect.js';
import type { Column } from '../table/column.js';
import { fromEpoch } from './timestamp.js';

/** Turns what the driver gave into a JSON form. What does not fit is left for the model to refuse. */
export type Decode = (value: unknown, column: Column) => unknown;

/** How a type is read. Where a driver would round a value or apply its time zone, SQL makes text. */
interface Reading {
  select?(column: string): string;
  decode?: Decode;
}

function integer(value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function real(value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value;
}

function json(value: unknown, column: Column): unknown {
  if (typeof value !== 'string') return integer(value);
  try {
    return JSON.parse(value);
  } catch {
    throw column.attribute.formatError('expected JSON, got text with a syntax error', 'json');
  }
}

const asText = (column: string): string => `CAST(${column} AS TEXT)`;

const SQLITE: Record<SqlType, Reading> = {
  text: {},
  date: {},
  timestamp: {},
  integer: { decode: integer },
  bigint: { select: asText },
  real: { decode: real },
  boolean: {
    decode: (value) => (value === 1 || value === 1n ? true : value !== 0 && value !== 0n && value),
  },
  json: { decode: json },
};

const POSTGRES: Record<SqlType, Reading> = {
  text: {},
  boolean: {},
  date: { select: (column) => `to_json(${column}) #>> '{}'` },
  timestamp: {
    select: (column) => asText(`extract(epoch FROM ${column})`),
    decode: (value) => fromEpoch(value as string) ?? value,
  },
  integer: {
    decode(value) {
      const whole = typeof value === 'string' && /^-?\d+(\.0+)?$/.test(value) && Number(value);
      return Number.isSafeInteger(whole) ? whole : integer(value);
    },
  },
  bigint: { select: asText },
  real: {
    decode: (value) =>
      typeof value === 'string' && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : real(value),
  },
  json: { select: asText, decode: json },
};

const READINGS = { sqlite: SQLITE, postgres: POSTGRES };

/** The expression that reads a column, given its name in SQL. */
export function selectionOf(column: Column, dialect: Dialect, name: string): string {
  return READINGS[dialect][column.type].select?.(name) ?? name;
}

/** The decoder for what `selectionOf` reads, unless that is the JSON form already. Not for NULL. */
export function decoderOf(column: Column, dialect: Dialect): Decode | undefined {
  return READINGS[dialect][column.type].decode;
}
