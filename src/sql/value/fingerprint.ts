import type { Column } from '../table/column.js';
import { digitsOf } from './digits.js';

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value;
  return Object.fromEntries(
    Object.entries(value).sort(([left], [right]) => (left < right ? -1 : 1)),
  );
}

/** Text that two bound values share if they differ at most as a database may respell them. */
export function fingerprint({ type }: Column, bound: unknown): string {
  if (bound === null) return 'NULL';
  if (type === 'json') return JSON.stringify(JSON.parse(bound as string), withSortedKeys);
  return type === 'decimal' ? JSON.stringify(digitsOf(bound)) : JSON.stringify(String(bound));
}

/** The same for the bound values of several columns, such as those of a key. */
export function fingerprintOf(columns: readonly Column[], bound: readonly unknown[]): string {
  return columns.map((column, index) => fingerprint(column, bound[index] ?? null)).join();
}

/** Adds an item to the list that a map has under a fingerprint. */
export function append<Item>(lists: Map<string, Item[]>, print: string, item: Item): void {
  if (!lists.get(print)?.push(item)) lists.set(print, [item]);
}
