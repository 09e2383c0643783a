// Apart from `cells.ts`, so that a program without unions or containers does not carry it.
import type { Properties } from '../base/protocol.js';
import { GROUP } from './cells.js';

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
