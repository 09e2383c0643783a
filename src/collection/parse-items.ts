// Accepting the items of an array, for lists and tuples.
import { acceptCode, glueScope } from '../field/glue.js';
import type { Parse, RuntimeField } from '../field/kind.js';
import type { Shape, Source } from '../field/source.js';
import { isOmissible } from '../field/traits.js';
import { gather, MAX_DEPTH, Refusal, tooDeep } from '../issue/refusal.js';

/** In an array, JSON can write an absent item only as `null`. */
function takesNullAsAbsent(part: RuntimeField): boolean {
  return isOmissible(part) && !part.options.nullable;
}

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

/** Statements for a generated loop: note the refusal in `item` under `key`, and go on if that helps. */
export function gatherCode(key: string): string {
  return `refusal = gather(refusal, item, ${key});
    if (refusal.isFinal) break;
    continue;`;
}

/** `parseItems` for items of one field, generated. */
export function generateItemsParser(
  part: RuntimeField,
  shape: Shape,
): Parse<unknown[]> | undefined {
  const scope = glueScope({ gather, tooDeep });
  return scope.run(
    'list',
    `return function parseList(input, source, depth) {
      if (depth >= ${MAX_DEPTH}) return tooDeep();
      const length = input.length, stored = new Array(length), partDepth = depth + 1;
      let refusal, prepared;
      for (let index = 0; index < length; index++) {
        let item = input[index]${shape !== 'values' && takesNullAsAbsent(part) ? ' ?? undefined' : ''};
        ${acceptCode(scope, part, 'item', shape, gatherCode('index'))}
        stored[index] = item;
      }
      return refusal ?? stored;
    };`,
  );
}
