// The rows of a list in a draft. The list may change meanwhile, so a row is known by its item and
// not by its index, and what the draft has done to the rows is replayed on the list as it is now.

import { isEqual } from '../value/compare.js';
import { childOf } from '../value/parts.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';

const ids = /* @__PURE__ */ new WeakMap<object, string>();
let count = 0;

/** A name for an instance or a row that stays the same wherever it moves, as React wants for a key. */
export function idOf(thing: object): string {
  if (!ids.has(thing)) ids.set(thing, `row-${++count}`);
  return ids.get(thing) as string;
}

/** Lets the instance that was made for a new row go on under the name of that row. */
export function passId(row: DraftRow, instance: object): void {
  ids.set(instance, idOf(row));
}

/** An item that a draft has touched, or one that it has inserted. */
export interface DraftRow {
  /** The item, its index, and the length of the list, when it was last seen. A new row has none. */
  seen?: { item: unknown; index: number; length: number };
}

/** At one position of the draft's list: a row, the index of an item, or both. */
interface Occupant {
  readonly row?: DraftRow | undefined;
  readonly index?: number | undefined;
}

/** Takes a row out, and unless it `isRemoval`, puts it behind another or else at an index. */
interface Shift {
  readonly row: DraftRow;
  readonly isRemoval?: boolean;
  readonly behind?: DraftRow | undefined;
  readonly at?: number;
}

/** The rows at one moment. */
interface Arrangement {
  readonly version: unknown;
  readonly rowsByIndex: Map<number, DraftRow>;
  /** Indexes of items, and new rows. Without it, the items stand as they do in the list. */
  readonly order: (number | DraftRow)[] | undefined;
}

/** What a draft has done to the rows of one list. */
export class Rows {
  readonly #known: DraftRow[] = [];
  readonly #shifts: Shift[] = [];
  #arrangement: Arrangement | undefined;
  #owner!: RuntimeField;
  #items: readonly unknown[] = [];

  get isShifted(): boolean {
    return this.#shifts.length > 0;
  }

  /** The index that the item of a row has now, if it is still there. */
  #find(
    { item, index, length }: NonNullable<DraftRow['seen']>,
    isTaken: (index: number) => boolean,
  ): number | undefined {
    const items = this.#items;
    const { partAt, items: movable } = this.#owner.spec as ContainerSpec;
    const part = partAt(0);
    const key = movable?.keyOf?.(item);
    const tests = [
      (other: unknown) => Object.is(other, item),
      key === undefined
        ? (other: unknown) => isEqual(part, other, item)
        : (other: unknown) => movable?.keyOf?.(other) === key,
    ];
    for (const test of tests) {
      for (let distance = 0; distance <= Math.max(items.length, index); distance++) {
        for (const at of [index + distance, index - distance])
          if (at >= 0 && at < items.length && !isTaken(at) && test(items[at])) return at;
      }
    }
    // A simple value has been overwritten where it stood.
    return !childOf(part, item) && length === items.length && !isTaken(index) ? index : undefined;
  }

  /** Brings the rows up to date with a list. Nothing has changed while `version` is the same. */
  over(owner: RuntimeField, items: readonly unknown[], version: unknown): this {
    if (this.#arrangement?.version === version) return this;
    this.#owner = owner;
    this.#items = items;
    const rowsByIndex = new Map<number, DraftRow>();
    const places = new Map<DraftRow, number | DraftRow>();
    for (const row of this.#known) {
      const index = row.seen && this.#find(row.seen, (at) => rowsByIndex.has(at));
      if (!row.seen) places.set(row, row);
      if (index === undefined) continue;
      row.seen = { item: items[index], index, length: items.length };
      rowsByIndex.set(index, row);
      places.set(row, index);
    }
    const order = this.isShifted ? [...items.keys()] : undefined;
    for (const shift of this.#shifts) replay(order as number[], shift, (row) => places.get(row));
    this.#arrangement = { version, rowsByIndex, order };
    return this;
  }

  get length(): number {
    return (this.#arrangement?.order ?? this.#items).length;
  }

  occupantAt(position: number): Occupant {
    const { order, rowsByIndex } = this.#arrangement as Arrangement;
    const entry = order?.[position] ?? position;
    return typeof entry === 'number'
      ? { row: rowsByIndex.get(entry), index: entry }
      : { row: entry };
  }

  /** The positions that have a row. */
  positions(): number[] {
    const { order, rowsByIndex } = this.#arrangement as Arrangement;
    return order
      ? [...order.keys()].filter((position) => this.occupantAt(position).row)
      : [...rowsByIndex.keys()].sort((left, right) => left - right);
  }

  /** The row at a position, which is made if its item has none yet. */
  rowAt(position: number): DraftRow {
    const { row: known, index = 0 } = this.occupantAt(position);
    if (known) return known;
    const row = { seen: { item: this.#items[index], index, length: this.#items.length } };
    this.#known.push(row);
    this.#arrangement?.rowsByIndex.set(index, row);
    return row;
  }

  #shift(shift: Shift): void {
    this.#shifts.push(shift);
    const {
      version,
      rowsByIndex,
      order = [...this.#items.keys()],
    } = this.#arrangement as Arrangement;
    replay(order, shift, (row) => row.seen?.index ?? row);
    this.#arrangement = { version, rowsByIndex, order };
  }

  insert(at: number): void {
    const row = {};
    this.#known.push(row);
    this.#shift({ row, behind: at ? this.rowAt(at - 1) : undefined, at });
  }

  remove(at: number): void {
    this.#shift({ row: this.rowAt(at), isRemoval: true });
  }

  move(from: number, at: number): void {
    const behind = at ? this.rowAt(at > from ? at : at - 1) : undefined;
    if (from !== at) this.#shift({ row: this.rowAt(from), behind, at });
  }
}

/** Does one shift to an order. `placeOf` gives what stands there for a row; nothing if its item is gone. */
function replay(
  order: (number | DraftRow)[],
  { row, isRemoval, behind, at = 0 }: Shift,
  placeOf: (row: DraftRow) => number | DraftRow | undefined,
): void {
  const entry = placeOf(row);
  if (entry === undefined) return;
  const from = order.indexOf(entry);
  if (from >= 0) order.splice(from, 1);
  const anchor = behind ? order.indexOf(placeOf(behind) ?? -1) : -1;
  if (!isRemoval) order.splice(anchor < 0 ? at : anchor + 1, 0, entry);
}
