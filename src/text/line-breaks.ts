// A browser sends each line break of a form as CRLF, although it counts and shows it as one character.

import { isPlainObject } from '../base/data.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import type { Source } from '../value/source.js';
import { isKeyed } from './cells.js';

/** Text with `\n` for each CRLF. */
export function withLineFeeds(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

type Entry = readonly [key: string, cell: unknown];

/** Stands for `FormData` or the like. Unlike a record, it can have a key twice. */
class Entries {
  readonly #entries: readonly Entry[];

  constructor(entries: readonly Entry[]) {
    this.#entries = entries;
  }

  get(wanted: string): unknown {
    return this.#entries.find(([key]) => key === wanted)?.[1];
  }

  [Symbol.iterator](): Iterator<Entry> {
    return this.#entries.values();
  }

  get [Symbol.toStringTag](): string {
    return 'Entries';
  }
}

/** A record of text as its fields are to see it: in a form, a line break is `\n`. */
export function cellsOf(record: unknown, { form }: Source): unknown {
  if (!form) return record;
  const mended = new Map<unknown, unknown>();
  function mend(cell: unknown, depth: number): unknown {
    if (typeof cell === 'string') return withLineFeeds(cell);
    if (mended.has(cell)) return mended.get(cell);
    const isList = Array.isArray(cell);
    if (depth > MAX_DEPTH || !(isList || isKeyed(cell) || isPlainObject(cell))) return cell;
    mended.set(cell, cell);
    const before: Entry[] = isKeyed(cell) ? [...(cell as never as [])] : Object.entries(cell);
    const after = before.map(([key, one]): Entry => [key, mend(one, depth + 1)]);
    if (after.some(([, one], index) => one !== before[index]?.[1])) {
      const parts = Object.fromEntries(after);
      mended.set(
        cell,
        isKeyed(cell) ? new Entries(after) : isList ? Object.assign([], parts) : parts,
      );
    }
    return mended.get(cell);
  }
  return mend(record, 0);
}
