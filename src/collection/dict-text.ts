// The entries of a dict, from cells of text.
import { isPlainObject, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { leavesOf } from '../composite/union-tag.js';
import { isBlank, takesBlank } from '../field/blank-cells.js';
import { cellFor, GROUP, groupCells, isKeyed, joinCells, splitKey } from '../field/cells.js';
import type { RuntimeField } from '../field/kind.js';
import { reuseGroups } from '../field/reuse-groups.js';
import type { Source } from '../field/source.js';
import { mayBeLeftOut } from '../field/traits.js';
import { MAX_DEPTH, Refusal, tooDeep } from '../issue/refusal.js';
import { startsWithIndex } from './text-items.js';

/** Whether a field has a place for the rest of a key. */
function takesKey(field: RuntimeField, rest: string): boolean {
  return leavesOf(field).some(({ isMutable, spec }) =>
    spec.wraps
      ? takesKey(spec.wraps(), rest)
      : isMutable && (!spec.container?.isIndexed || startsWithIndex(rest)),
  );
}

/** The input for a dict. A key goes on into the value only if that has parts, so it may hold dots. */
export function dictFromCells(
  dict: RuntimeField,
  part: RuntimeField,
  cell: unknown,
  source: Source,
  depth: number,
): unknown {
  const record = joinCells(cell);
  if (!isPlainObject(record) && !isKeyed(record)) return record;
  if (depth >= MAX_DEPTH) return tooDeep();
  if (mayBeLeftOut(dict) && isBlank(record, depth)) return '';
  const hasPaths = GROUP in record || isKeyed(record);
  const cells = groupCells(record, (key) => {
    if (!hasPaths) return [key];
    const [head, rest] = splitKey(key);
    if (!rest || rest === '[]' || takesKey(part, rest)) return [head, rest];
    return [`${head}.${rest.replace(/\[\]$/, '').replace(/\[([^[\]]+)\]/g, '.$1')}`];
  });
  const keepsBlanks = takesBlank(part);
  const entries: Properties = {};
  for (const [key, one] of Object.entries(reuseGroups(record, cells))) {
    if (!keepsBlanks && isBlank(one, depth)) continue;
    const value = cellFor(part, one, source, depth + 1);
    if (value instanceof Refusal && value.isFinal) return value;
    put(entries, key, value);
  }
  return entries;
}
