// Nested keys for a field that takes data of any shape, and has no parts to lead the way.

import { MAX_DEPTH, refuseWith } from '../issue/refusal.js';
import { absenceOf, type FieldOptions } from '../value/options.js';
import type { Parse } from '../value/spec.js';
import { isBlank } from './blanks.js';
import { GROUP, groupCells, joinCells, splitKey } from './cells.js';

/** Why keys such as `[][count]` cannot be read. */
export const UNCLEAR_ITEMS = 'cannot tell which cells form an item: put an index in each []';

/** The data that a group spells. Keys from 0 upwards make an array. */
function dataOf(cell: unknown, depth: number): unknown {
  if (depth > MAX_DEPTH) return cell;
  if (Array.isArray(cell)) return cell.map((one) => dataOf(one, depth + 1));
  if (!(GROUP in Object(cell))) return cell;
  const entries = Object.entries(groupCells(cell as object, splitKey)).map(
    ([key, one]) => [key, dataOf(one, depth + 1)] as const,
  );
  return entries.length && entries.every(([key], index) => key === `${index}`)
    ? entries.map(([, one]) => one)
    : Object.fromEntries(entries);
}

/** The `fromCells` of such a field. */
export function dataFromCells(options: FieldOptions): Parse {
  const { allowsBlank } = absenceOf(options);
  return (cell, _source, depth) => {
    const joined = joinCells(cell);
    if (typeof joined !== 'object' || !(GROUP in Object(joined))) return joined;
    if (allowsBlank && isBlank(joined, depth)) return '';
    const appends = Object.keys(joined as object).some((key) => /\[\]./.test(key));
    return appends ? refuseWith('index', UNCLEAR_ITEMS) : dataOf(joined, depth);
  };
}
