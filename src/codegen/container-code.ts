// The generated loops over lists and dicts.

import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { LAYOUT } from '../base/protocol.js';
import type { ModelType } from '../instance/layout.js';
import { gather, MAX_DEPTH, tooDeep } from '../issue/refusal.js';
import { modelOf, takesNullAsAbsent } from '../value/parts.js';
import type { Shape } from '../value/source.js';
import type { ContainerSpec, Parse, RuntimeField } from '../value/spec.js';
import { acceptCode, glueScope } from './accept-code.js';

/** Statements for a generated loop: note the refusal in `item` under `key`, and go on if that helps. */
function gatherCode(key: string): string {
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

/** `parseEntries` for a dict that takes any key, generated. */
export function generateEntriesParser(
  part: RuntimeField,
  shape: Shape,
): Parse<Properties> | undefined {
  const scope = glueScope({ gather, tooDeep, put, hasOwn: Object.prototype.hasOwnProperty });
  return scope.run(
    'dict',
    `return function parseDict(input, source, depth) {
      if (depth >= ${MAX_DEPTH}) return tooDeep();
      const stored = {}, partDepth = depth + 1;
      let refusal, prepared;
      for (const key in input) {
        if (!hasOwn.call(input, key)) continue;
        let item = input[key];
        ${acceptCode(scope, part, 'item', shape, gatherCode('key'))}
        if (item !== undefined) put(stored, key, item);
      }
      return refusal ?? stored;
    };`,
  );
}

/**
 * The `tieParts` of a list of one model, generated on first use. The general walk has met every
 * class, and so V8 cannot specialise it.
 */
export function itemsTier(part: RuntimeField): ContainerSpec['tieParts'] {
  const type = modelOf(part) as ModelType | undefined;
  if (!type?.[LAYOUT].compile || type[LAYOUT].enumerable || type[LAYOUT].mutableFields.length)
    return undefined;
  let tieItems: ContainerSpec['tieParts'];
  const body = `return function tieItems(items, tie) {
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item?.constructor !== type || item[INSTANCE_BRAND] !== NO_TIE) return false;
      item[INSTANCE_BRAND] = tie;
    }
    return true;
  };`;
  return (items, tie) => {
    tieItems ??= glueScope({ type }).run('tie', body) ?? (() => false);
    return tieItems(items, tie);
  };
}
