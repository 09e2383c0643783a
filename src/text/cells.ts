// What a record of text has under a field's key is its cell: text, an array for a repeated key, or
// a record of further cells. Keys such as `a.b` and `a[b]` become such a record under `a`, a group.

import { isDate, isPlainObject } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { leafOf } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { RuntimeField, Spec } from '../value/spec.js';

/** Marks a group, whose keys may go on (`b[c]`), unlike those of a record that came whole. */
export const GROUP = Symbol.for('attrium.group');

/** The prototype of groups. It has none itself, so a group is a plain object with any key. */
const GROUPS = { __proto__: null, [GROUP]: true };

/**
 * Whether a cell has a value. A file input that was left alone sends a file without name or
 * size, and form libraries read an empty number or date input as `NaN` or an invalid `Date`.
 */
export function isFilled(cell: unknown): boolean {
  if (typeof cell !== 'object') return cell !== '' && cell !== undefined && !Number.isNaN(cell);
  return isDate(cell)
    ? !Number.isNaN(+cell)
    : !(Object(cell).name === '' && Object(cell).size === 0);
}

/** Of the cells with a value: one as itself, none as a blank, and several as an array. */
export function joinCells(cell: unknown): unknown {
  const cells = [cell].flat().filter(isFilled);
  return cells.length > 1 ? cells : cells.length ? cells[0] : '';
}

/** The input for a field, from its cell. */
export function cellFor(
  { spec }: RuntimeField,
  cell: unknown,
  source: Source,
  depth: number,
): unknown {
  if (cell === undefined) return spec.text?.whenMissing?.(source);
  return (spec.text?.fromCells ?? joinCells)(cell, source, depth);
}

/** Whether a value lists its own entries, as `FormData`, `URLSearchParams` and `Map` do. */
export function isKeyed(value: unknown): value is Properties {
  return typeof Object(value).get === 'function' && Symbol.iterator in Object(value);
}

/** The first step of a key, and the rest as a key: `a[b][c]` gives `a` and `b[c]`. */
export function splitKey(key: string): [head: string, rest: string] {
  const [first, inBrackets, bare] = /^(?:\[([^\]]*)\]|([^.[]*))\.?/.exec(key) as string[];
  const rest = key.slice(first?.length).replace(/^\[([^.[\]]+)\]/, '$1');
  return [inBrackets ?? (bare as string), rest];
}

/** The name that a key stands under, and the key within that name's group if it goes on. */
export type Destination = readonly [name: string, rest?: string];

function addCell(record: Properties, key: string, cell: unknown): void {
  const known = record[key];
  // An array in `record` is a copy made here, so it can grow in place. That keeps a key that is
  // repeated often linear.
  if (Array.isArray(known)) for (const one of [cell].flat()) known.push(one);
  else if (known !== undefined) record[key] = [known, cell].flat();
  else record[key] = Array.isArray(cell) ? [cell].flat() : cell;
}

/** The cells of a record by the names that `destinationOf` gives their keys. It reads one level of keys. */
export function groupCells(
  record: object,
  destinationOf: (key: string) => Destination,
): Properties {
  const cells: Properties = Object.create(GROUPS);
  const groups: Record<string, Properties> = Object.create(null);
  const pairs = isKeyed(record) ? (record as never) : Object.entries(record);
  for (const [key, cell] of pairs) {
    if (cell === undefined) continue;
    const [name, rest] = destinationOf(`${key}`);
    if (!rest || rest === '[]') addCell(cells, name, rest ? [cell].flat() : cell);
    else {
      if (!groups[name]) {
        groups[name] = Object.create(GROUPS);
        addCell(cells, name, groups[name]);
      }
      addCell(groups[name] as Properties, rest, cell);
    }
  }
  return cells;
}

const earlierCells = /* @__PURE__ */ new WeakMap<object, Properties>();

/** A union knows a part of its input by identity, so each of its options must find the same groups. */
export function reuseGroups(group: object, cells: Properties): Properties {
  if (!(GROUP in group)) return cells;
  const earlier = earlierCells.get(group) ?? Object.create(null);
  const keysOf = (cell: unknown): unknown =>
    GROUP in Object(cell) && JSON.stringify(Object.keys(cell as object));
  for (const name in cells) {
    const keys = keysOf(cells[name]);
    if (keys && keys === keysOf(earlier[name])) cells[name] = earlier[name];
    else if (keys) earlier[name] = cells[name];
  }
  earlierCells.set(group, earlier);
  return cells;
}

/** A record of text as a group, whose keys may lead into the parts of a field. */
export function asGroup(data: unknown): unknown {
  return isKeyed(data) || isPlainObject(data) ? groupCells(data, (key) => [key]) : data;
}

/** The field that reads a field's cells: the innermost one that it wraps, or else itself. */
export function cellReaderOf(field: RuntimeField): RuntimeField {
  return leafOf(field)?.custom?.wraps?.() ?? field;
}

/** Whether a kind reads text in a way of its own. White space alone is then a blank. */
export function readsText({ text }: Spec): boolean {
  return !!(text?.fromText ?? text?.isJson);
}
