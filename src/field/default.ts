import { demand } from '../base/options.js';
import type { Slots } from '../base/protocol.js';
import { clone, isBuiltIn, isPlain } from './plain.js';

/** A function that gives a default which no other instance has. */
export function defaultMaker(kind: string, given: unknown): (() => unknown) | undefined {
  if (given === undefined || typeof given === 'function') return given as undefined;
  const original = clone(given, 0, (part) => {
    const copied = Array.isArray(part) || isPlain(part) || isBuiltIn(part);
    const fixed =
      Object.isFrozen(part) || `${(part as Slots)[Symbol.toStringTag]}`.startsWith('Temporal.');
    demand(
      copied || fixed,
      kind,
      'instances would share this default: give a function that makes it',
    );
  });
  return () => clone(original, 0);
}
