// An option that drops keys of the input must not hide that another option was refused at them.

import { isRecord, take } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import type { ModelInstance } from '../instance/layout.js';
import type { Key, Problem, Refusal } from '../issue/refusal.js';
import { isBlank } from '../text/blanks.js';
import { cellFor } from '../text/cells.js';
import { nest } from '../text/record.js';
import { childOf, containerOf } from '../value/parts.js';
import { JSON_DATA, type Source } from '../value/source.js';
import type { Place, RuntimeField } from '../value/spec.js';
import { asData } from './union-secrets.js';

/** The value that a record has under a key, if there is one. In text, the key may go on: `a.b`. */
function valueUnder(record: Properties, key: string, source: Source): unknown {
  if (!source.text) return take(record, key);
  const cell = take(nest(record, new Map([[key, new Map()]]), source) as Properties, key);
  return isBlank(cell, 0) ? undefined : cell;
}

/** Whether `input` has a key on the way to `path` that `stored`, which was made of it, has dropped. */
function dropsKeyOn(
  declared: RuntimeField,
  stored: unknown,
  input: unknown,
  path: readonly Key[],
  source: Source,
): boolean {
  const [field, child] = childOf(declared, stored) ?? [];
  if (!field || !child || !path.length) return false;
  if (typeof input === 'string') {
    const data = asData(input);
    return data !== input && dropsKeyOn(declared, stored, data, path, JSON_DATA);
  }
  if (Object(input) !== input || LAYOUT in (input as object)) return false;
  const container = containerOf(field);
  if (container) {
    const [key, ...rest] = path as [Key, ...Key[]];
    const parts = source.text ? cellFor(field, input, source, 1) : input;
    return (
      Object.hasOwn(child, key) &&
      dropsKeyOn(container.partAt(key), child[key], Object(parts)[key], rest, source)
    );
  }
  const { unknown, places, byName } = (child as ModelInstance)[LAYOUT];
  let claims: ReadonlyMap<string, RuntimeField | Place> = source.json ? places : byName;
  let record: unknown = source.text ? nest(input as object, places, source) : input;
  for (const [index, key] of path.entries()) {
    if (!isRecord(record)) break;
    const claim = claims.get(`${key}`);
    if (!claim) return unknown !== 'keep' && valueUnder(record, `${key}`, source) !== undefined;
    record = take(record, `${key}`);
    if (claim instanceof Map) claims = claim;
    else
      return (
        !claim.computation &&
        dropsKeyOn(claim, claim.held(child), record, path.slice(index + 1), source)
      );
  }
  return false;
}

/** Whether a problem says that the input was meant for another model, and not that a value is bad. */
function isOtherShape({ code, limit }: Problem): boolean {
  return code === 'unknown' || (code === 'oneOf' && (limit as unknown[] | undefined)?.length === 1);
}

/** Whether an option was refused only at keys of `input` that the `union` drops in `stored`. */
export function isRefusedAtDroppedKeys(
  { problems }: Refusal,
  union: RuntimeField,
  stored: unknown,
  input: unknown,
  source: Source,
): boolean {
  return problems.every(
    (problem) => !isOtherShape(problem) && dropsKeyOn(union, stored, input, problem.path, source),
  );
}
