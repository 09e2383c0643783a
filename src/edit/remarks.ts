// The messages that a draft was given by `show`. Like typed text, each stays with its row when that moves.

import { pathText, readPath } from '../base/path.js';
import type { Key } from '../issue/refusal.js';
import { listAt, spotsOn } from './find-spot.js';
import type { DraftRow, Rows } from './rows.js';
import type { Spot } from './spot.js';

/** The messages for one input. In its path, a row stands in place of each index of a list. */
export interface Remark {
  readonly steps: readonly (Key | DraftRow)[];
  readonly messages: readonly string[];
}

function rowsAt(root: Spot, keys: readonly Key[], make: boolean): Rows | undefined {
  const spot = spotsOn(root, keys)?.at(-1);
  const list = spot && listAt(spot);
  return list && spot.rows(list, make);
}

/** The remarks for messages by path. */
export function remarksOf(root: Spot, byPath: Record<string, string[]>): Remark[] {
  return Object.entries(byPath).map(([path, messages]) => {
    const keys = readPath(path) ?? [path];
    const steps = keys.map((key, at) => {
      if (typeof key !== 'number') return key;
      const rows = rowsAt(root, keys.slice(0, at), true);
      return rows && key < rows.length ? rows.rowAt(key) : key;
    });
    return { steps, messages };
  });
}

/** The path that a remark has now; nothing if its row is gone. */
export function pathOf(root: Spot, { steps }: Remark): string | undefined {
  const keys: Key[] = [];
  for (const step of steps) {
    const rows = typeof step === 'object' ? rowsAt(root, keys, false) : undefined;
    const key =
      typeof step === 'object'
        ? rows?.positions().find((at) => rows.occupantAt(at).row === step)
        : step;
    if (key === undefined) return undefined;
    keys.push(key);
  }
  return pathText(keys);
}
