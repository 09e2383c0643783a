import { show } from './show.js';

/** The error for an argument that is not what `where` takes. */
export function argumentError(where: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${where}: expected ${expected}, got ${show(value)}`);
}

/** Refuses what cannot be called. */
export function assertFunction(where: string, value: unknown): void {
  if (typeof value !== 'function') throw argumentError(where, 'a function', value);
}

/** Refuses what cannot have attributes. */
export function assertTarget(where: string, value: unknown): void {
  if (Object(value) !== value) throw argumentError(where, 'a class or an object', value);
}

/** Throws a `TypeError` for a wrong argument or declaration, unless `holds`. */
export function assertArgument(holds: unknown, subject: string, problem: string): asserts holds {
  if (!holds) throw new TypeError(`${subject}: ${problem}`);
}
