import { show } from './show.js';

/** The error for an argument that is not what `where` takes. */
export function unfit(where: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${where}: expected ${expected}, got ${show(value)}`);
}

/** Refuses what cannot be called. */
export function assertFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') throw unfit(where, 'a function', value);
}

/** Refuses what cannot have attributes. */
export function assertTarget(where: string, value: unknown): void {
  if (Object(value) !== value) throw unfit(where, 'a class or an object', value);
}
