// The items of a list or tuple, from cells of text.

import { isPlainObject } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { type Key, MAX_DEPTH, Refusal, refuseWith, tooDeep } from '../issue/refusal.js';
import { partsOf } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { isBlank } from './blanks.js';
import { cellFor, GROUP, groupCells, joinCells, reuseGroups, splitKey } from './cells.js';
import { UNCLEAR_ITEMS } from './data.js';

/** A cell, and the index or label that the input has for it. One that was appended has none. */
export type Row = readonly [label: Key | undefined, cell: unknown];

const INDEX = /^\d+$/;

/** Whether a key starts with an index, or with the `[]` that appends. */
export function startsWithIndex(key: string): boolean {
  return /^\d*$/.test(splitKey(key)[0]);
}

/** The rows that keys such as `[][count]` append: the first of each key's cells, then the second… */
function appendedRows(columns: [key: string, cell: unknown][]): Row[] | Refusal {
  const lengths = columns.map(([key, cell]) => (key.endsWith('[]') ? 1 : [cell].flat().length));
  const [count = 0] = lengths;
  const hasLists = columns.some(([key]) => key.endsWith('[]'));
  if (lengths.some((length) => length !== count) || (hasLists && count > 1)) {
    return refuseWith('index', UNCLEAR_ITEMS);
  }
  const cells = columns.map(([key, cell]) => [key, count > 1 ? cell : [cell]] as const);
  return Array.from({ length: count }, (_row, at) => {
    const row = cells.map(([key, column]) => [key, (column as unknown[])[at]]);
    return [undefined, groupCells(Object.fromEntries(row), splitKey)['']];
  });
}

/** The rows of a record whose keys are indexes, or labels as in `lines[new][count]`. */
function rowsOfRecord(record: Properties): Row[] | Refusal {
  const keys = Object.keys(record);
  const isLabelled = GROUP in record && keys.every((key) => splitKey(key)[1]);
  if (!keys.length || !(isLabelled || keys.every(startsWithIndex))) return [[undefined, record]];
  const entries = Object.entries(record);
  const appended = appendedRows(entries.filter(([key]) => !splitKey(key)[0]));
  if (appended instanceof Refusal) return appended;
  const rows = Object.entries(reuseGroups(record, groupCells(record, splitKey)))
    .filter(([label]) => label)
    .map(([label, cell]) => [INDEX.test(label) ? +label : label, cell] as const)
    .sort(([left], [right]) => +left - +right || 0);
  return [...rows, ...appended];
}

/** The rows of a list or tuple. `split` makes several of one text that has no index. */
export function rowsOf(
  cell: unknown,
  depth: number,
  split = (text: string): string[] => [text],
): Row[] | Refusal {
  if (depth >= MAX_DEPTH) return tooDeep();
  const cells = [cell].flat();
  const hasGroup = cells.some((one) => GROUP in Object(one));
  const rows: Row[] = [];
  for (const one of cells) {
    let more: Row[] | Refusal = [[undefined, one]];
    if (typeof one === 'string')
      more = one || !hasGroup ? split(one).map((text) => [undefined, text]) : [];
    else if (isPlainObject(one) && (one === cell || GROUP in one)) more = rowsOfRecord(one);
    if (more instanceof Refusal) return more;
    for (const row of more) rows.push(row);
  }
  return rows;
}

/** The input for a tuple: each cell at its index, and what lacks there as a missing key. */
export function tupleFromCells(
  tuple: RuntimeField,
  cell: unknown,
  source: Source,
  depth: number,
): unknown {
  if (isBlank(cell, depth) && (typeof cell === 'string' || tuple.absence.allowsBlank)) return '';
  const joined = joinCells(cell);
  const parts = partsOf(tuple);
  const isOneCell = typeof joined === 'string' && [cell].flat().length === 1;
  if (isOneCell && (parts.length > 1 || joined.trimStart().startsWith('['))) return joined;
  const rows = rowsOf(cell, depth);
  if (rows instanceof Refusal) return rows;
  const hasIndexes = rows.every(([label]) => typeof label === 'number');
  if (!hasIndexes && rows.length !== parts.length) return joined;
  const cells = new Map(rows.map(([label, one], at) => [hasIndexes ? label : at, one]));
  if ([...cells.keys()].some((index) => !parts[index as number])) {
    return refuseWith('index', `expected indexes below ${parts.length}`, parts.length);
  }
  return parts.map((part, index) => cellFor(part, cells.get(index), source, depth + 1));
}
