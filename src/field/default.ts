import { assertArgument } from '../base/arguments.js';
import { isBuiltIn, isPlainObject } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { clone } from '../value/clone.js';

/** A function that gives a default which no other instance has. */
export function defaultMaker(kind: string, given: unknown): (() => unknown) | undefined {
  if (given === undefined || typeof given === 'function') return given as undefined;
  const original = clone(given, 0, (part) => {
    const copied = Array.isArray(part) || isPlainObject(part) || isBuiltIn(part);
    const fixed =
      Object.isFrozen(part) ||
      `${(part as Properties)[Symbol.toStringTag]}`.startsWith('Temporal.');
    assertArgument(
      copied || fixed,
      kind,
      'instances would share this default: give a function that makes it',
    );
  });
  return () => clone(original, 0);
}
