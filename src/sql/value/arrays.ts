import type { Column } from '../table/column.js';
import { bytesOf, textOfBytes } from './bytes.js';
import { toUtc } from './timestamp.js';

// A list of simple values in an array of PostgreSQL. Each item is treated as a column of its type is.

/** Stands before the JSON of an array, to tell it from that of a JSON column. To JSON it is white space. */
export const ARRAY_MARK = '\t\r\n\t';

/** Calls `change` for the innermost items of a list that are not `null`. */
export function mapItems(list: unknown, change: (item: unknown) => unknown): unknown {
  if (Array.isArray(list)) return list.map((item) => mapItems(item, change));
  return list === null ? list : change(list);
}

/** The JSON form of an item, from what `to_json` has made of it, with a number still as its digits. */
function itemOf({ type, encoding }: Column, given: unknown): unknown {
  const { digits } = Object(given);
  if (digits !== undefined)
    return type === 'bigint' || type === 'decimal' ? digits : Number(digits);
  if (typeof given !== 'string') return given;
  if (type === 'bytes' && given.startsWith('\\x'))
    return textOfBytes(bytesOf(given.slice(2), 'hex'), encoding);
  if (type !== 'timestamp') return given;
  // Before there were zones, an offset had seconds.
  const [, time = given, sign, seconds = 0] = /^(.*([+-])\d\d:\d\d):(\d\d)$/.exec(given) ?? [];
  const utc = toUtc(time);
  if (!utc || !seconds) return utc ?? given;
  return (
    new Date(Date.parse(utc) - Number(`${sign}${seconds}`) * 1000).toISOString().slice(0, 19) +
    utc.slice(19)
  );
}

/** The JSON form of a list, from the JSON of an array. */
export function readArray(item: Column, text: string): unknown {
  const exact = text.replace(/"(?:[^"\\]|\\.)*"|(-?\d[\d.e+-]*)/gi, (token, digits) =>
    digits ? `{"digits":"${digits}"}` : token,
  );
  return mapItems(JSON.parse(exact), (given) => itemOf(item, given));
}
