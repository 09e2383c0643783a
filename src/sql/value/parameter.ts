import type { Bind } from '../dialect.js';
import type { ActualColumn } from '../schema/catalog.js';
import type { Column } from '../table/column.js';
import { mapItems } from './arrays.js';
import { textOfBytes } from './bytes.js';
import { digitsOf } from './digits.js';
import { cannotStore, encoderOf } from './encode.js';

// PostgreSQL infers a parameter's type from its column, and some drivers then convert the value:
// postgres.js encodes JSON once more, and cuts a time down to milliseconds. Text is left alone.

const UUID = /^\{?(?:[\da-f]{4}-?){8}\}?$/i;

/** A cast to a type with a size would cut a value short, where an assignment refuses it. */
function withoutSize(type: string): string {
  return type.replace(/\([\d,]+\)/, '').replace(/^character(?=\[|$)/, 'bpchar');
}

function arrayItem(item: unknown): string {
  if (Array.isArray(item)) return `{${item.map(arrayItem).join(',')}}`;
  if (item === null) return 'NULL';
  const text = typeof item === 'string' ? item : JSON.stringify(item);
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Refuses a value that a column with a fixed number of digits would round. */
function assertUnrounded(column: Column, type: string, value: unknown): void {
  const [, base, most] = /^(timestamp|numeric)\((?:\d+,)?(\d+)\)/.exec(type) ?? [];
  if (!base) return;
  const number = base === 'numeric' ? value : (/\.\d+/.exec(String(value))?.[0] ?? 0);
  if (-digitsOf(number).power <= Number(most)) return;
  throw cannotStore(column, `at most ${most} digits after the point, as it is ${type}`);
}

/** Refuses what PostgreSQL would cut off without a word: spaces beyond a length, or a time of day. */
function assertUncut(column: Column, type: string, value: unknown): void {
  if (typeof value !== 'string') return;
  if (type === 'date' && /T(?!00:00:00\.000Z)\d/.test(value))
    throw cannotStore(column, 'midnight in UTC, as it is date');
  const most = value.endsWith(' ') && /^character varying\((\d+)\)$/.exec(type)?.[1];
  if (most && [...value].length > Number(most))
    throw cannotStore(column, `at most ${most} characters, as it is ${type}`);
}

function typed(type: string, value: unknown, bind: Bind): string {
  const needsText = typeof value === 'string' && /^(jsonb?$|timestamp|date$)|\[\]$/.test(type);
  return needsText ? `${bind(value)}::text::${withoutSize(type)}` : bind(value);
}

/** Makes the function that turns the JSON form of an item into its text in an array of `type`. */
function itemWriter(item: Column, type: string): (json: unknown) => unknown {
  // An array of text holds any JSON form as it is.
  const encode = encoderOf(item, 'postgres', false);
  const holdsText = /^(text|character)/.test(type) && item.type !== 'text';
  return (json) => {
    const value = holdsText ? json : encode(json);
    assertUnrounded(item, type, value);
    assertUncut(item, type, value);
    if (ArrayBuffer.isView(value)) return `\\x${textOfBytes(value as Uint8Array, 'hex')}`;
    return typeof value === 'bigint' ? `${value}` : value;
  };
}

/** The SQL for a value that is written to a column of PostgreSQL. */
export function written(
  column: Column,
  { type }: ActualColumn,
  value: unknown,
  bind: Bind,
): string {
  if (value === null) return bind(value);
  assertUnrounded(column, type, value);
  assertUncut(column, type, value);
  if (!type.endsWith('[]') || column.type !== 'json') return typed(type, value, bind);
  const items = JSON.parse(value as string);
  if (items === null) return bind(null);
  const isOfJson = /^jsonb?\[/.test(type) && Array.isArray(items);
  if (column.item && !isOfJson)
    return typed(
      type,
      arrayItem(mapItems(items, itemWriter(column.item, type.slice(0, -2)))),
      bind,
    );
  return typed(type, arrayItem(isOfJson ? items.map((item) => JSON.stringify(item)) : items), bind);
}

/** The SQL for a value that a column of PostgreSQL is compared with. One that it cannot hold finds no row. */
export function compared({ type, labels }: ActualColumn, value: unknown, bind: Bind): string {
  if (labels) {
    const label = `FROM unnest(enum_range(NULL::${type})) AS label WHERE label::text = ${bind(value)}`;
    return `(SELECT label ${label})`;
  }
  if (type === 'uuid') return bind(UUID.test(String(value)) ? value : null);
  if (type === 'integer' || type === 'smallint') return `${bind(value)}::bigint`;
  return typed(type, value, bind);
}
