import { assertArgument } from '../errors.js';
import type { Column } from '../table/column.js';
import { mapItems } from './arrays.js';
import { textOfBytes } from './bytes.js';
import type { Mapping, Row } from './mapping.js';
import { isDate } from './timestamp.js';

// A user's own query selects plain columns, which drivers convert in their own ways. Here such a row
// is turned into what a repository's query would have given.

/** `pg` gives a day as its midnight in the zone of the process, and other drivers as that in UTC. */
function dayOf(date: Date): string {
  const isUtc = date.getTime() % 86_400_000 === 0;
  const inUtc = new Date(date);
  if (!isUtc) inUtc.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return inUtc.toISOString().slice(0, 10);
}

function selected(mapping: Mapping, column: Column, value: unknown): unknown {
  const { dialect } = mapping;
  const { type, attribute } = column;
  if (value === null) return value;
  if (isDate(value)) return type === 'date' ? dayOf(value) : value.toISOString();
  if (
    (type === 'bigint' || type === 'decimal') &&
    (typeof value === 'bigint' || Number.isSafeInteger(value))
  )
    return String(value);
  if (type !== 'json') return value;
  const { item } = column;
  if (item && Array.isArray(value)) {
    const formOf = (one: unknown): unknown =>
      ArrayBuffer.isView(one)
        ? textOfBytes(one as Uint8Array, item.encoding)
        : selected(mapping, item, one);
    return JSON.stringify(mapItems(value, formOf));
  }
  // PostgreSQL's drivers parse JSON. A list or a model that still is text comes from a column of text.
  const isText =
    dialect === 'sqlite' ||
    ['list', 'tuple', 'dict', 'model', 'rest'].includes(attribute.shape.kind);
  return typeof value === 'string' && isText ? value : JSON.stringify(value);
}

/** A row with the names of columns, as a `Row`. Children are an array of such rows, under the list's name. */
export function fromDriverRow(mapping: Mapping, given: unknown): Row {
  assertArgument(typeof given === 'object' && given, 'fromRow', 'expected a row');
  const cells = given as Row;
  const row: Row = {};
  for (const column of mapping.plan.columns) {
    const value = cells[Object.hasOwn(cells, column.name) ? column.name : column.attribute.name];
    // It would load as a default, which a later save could write over the stored value.
    assertArgument(value !== undefined, 'fromRow', `the row has no column ${column.name}`);
    row[mapping.alias(column)] = selected(mapping, column, value);
  }
  const { position } = mapping.plan.link ?? {};
  if (position) {
    assertArgument(
      cells[position.name] !== undefined,
      'fromRow',
      `the row has no column ${position.name}`,
    );
    row[mapping.alias(position)] = cells[position.name];
  }
  for (const list of mapping.children) {
    const { name } = list.attribute;
    const items = typeof cells[name] === 'string' ? JSON.parse(cells[name]) : cells[name];
    assertArgument(
      Array.isArray(items),
      'fromRow',
      `expected the rows of ${list.plan.name} as ${name}`,
    );
    row[mapping.alias(list)] = items.map((item) => fromDriverRow(list.mapping, item));
  }
  return row;
}
