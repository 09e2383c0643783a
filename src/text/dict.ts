// The entries of a dict, from cells of text.

import { isPlainObject, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { MAX_DEPTH, Refusal, tooDeep } from '../issue/refusal.js';
import { candidatesOf, containerOf } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { isBlank, takesBlank } from './blanks.js';
import {
  cellFor,
  cellReaderOf,
  GROUP,
  groupCells,
  isKeyed,
  joinCells,
  reuseGroups,
  splitKey,
} from './cells.js';
import { startsWithIndex } from './rows.js';

/** Whether a field has a place for the rest of a key. */
function takesKey(field: RuntimeField, rest: string): boolean {
  return candidatesOf(field).some((one) =>
    cellReaderOf(one) === one
      ? one.isMutable && (!containerOf(one)?.isIndexed || startsWithIndex(rest))
      : takesKey(cellReaderOf(one), rest),
  );
}

/** The cells of a dict by its keys. A key goes on into the value only if that has parts, so it may hold dots. */
export function entryCells(part: RuntimeField, record: Properties): Properties {
  const hasPaths = GROUP in record || isKeyed(record);
  return groupCells(record, (key) => {
    if (!hasPaths) return [key];
    const [head, rest] = splitKey(key);
    if (!rest || rest === '[]' || takesKey(part, rest)) return [head, rest];
    return [`${head}.${rest.replace(/\[\]$/, '').replace(/\[([^[\]]+)\]/g, '.$1')}`];
  });
}

/** The input for a dict. */
export function dictFromCells(
  dict: RuntimeField,
  part: RuntimeField,
  cell: unknown,
  source: Source,
  depth: number,
): unknown {
  const record = joinCells(cell);
  if (!isPlainObject(record) && !isKeyed(record)) return record;
  if (depth >= MAX_DEPTH) return tooDeep();
  if (dict.absence.allowsBlank && isBlank(record, depth)) return '';
  const cells = entryCells(part, record);
  const keepsBlanks = takesBlank(part);
  const entries: Properties = {};
  for (const [key, one] of Object.entries(reuseGroups(record, cells))) {
    if (!keepsBlanks && isBlank(one, depth)) continue;
    const value = cellFor(part, one, source, depth + 1);
    if (value instanceof Refusal && value.isFinal) return value;
    put(entries, key, value);
  }
  return entries;
}
