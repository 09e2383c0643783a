// Accepting the items of an array, for lists and tuples.

import { gather, MAX_DEPTH, Refusal, tooDeep } from '../issue/refusal.js';
import { takesNullAsAbsent } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';

/** The stored forms of the items of an array, or a `Refusal`. */
export function parseItems(
  partAt: (index: number) => RuntimeField,
  input: unknown[],
  source: Source,
  depth: number,
): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  const stored: unknown[] = new Array(input.length);
  let all: Refusal | undefined;
  for (let index = 0; index < stored.length && !all?.isFinal; index++) {
    const part = partAt(index);
    const item = input[index];
    const isAbsent = item === null && source.json && takesNullAsAbsent(part);
    const result = part.accept(isAbsent ? undefined : item, source, depth + 1);
    if (result instanceof Refusal) all = gather(all, result, index);
    stored[index] = result;
  }
  return all ?? stored;
}
