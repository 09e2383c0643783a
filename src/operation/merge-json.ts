// RFC 7386 on plain data, for a value that is accepted whole once it is merged.

import { isPlainObject, put, take } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { listedValuesOf } from '../composite/union-tag.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { anyPart, candidatesOf, choicesOf, containerOf, modelOf } from '../value/parts.js';
import { READ_VALUES } from '../value/source.js';
import type { Place, RuntimeField } from '../value/spec.js';

type Claim = RuntimeField | Place;

/**
 * Whether a `null` in a patch is a value for a field, and no removal. It is if the field is
 * declared to take it, or if it merely takes it and is an attribute that cannot be without a value.
 */
export function storesNull(field: RuntimeField, isAttribute: boolean): boolean {
  const isDeclared = anyPart(
    field,
    (part) => part.options.nullable || listedValuesOf(part).includes(null),
    choicesOf,
  );
  if (isDeclared) return true;
  const isNeeded = isAttribute && (field.spec.takesUndefined || !field.absence.mayBeUnset);
  if (!isNeeded || field.makeDefault) return false;
  const accept = (value: unknown): unknown => field.accept(value, READ_VALUES, 1);
  return accept(null) === null && accept(undefined) !== undefined;
}

/** All that could claim a key of an object which `claim` takes: in a union, several may. */
function claimsUnder(claim: Claim, key: string): Claim[] {
  const inner =
    claim instanceof Map
      ? [claim.get(key)]
      : candidatesOf(claim).map(
          (one) => modelOf(one)?.[LAYOUT].places.get(key) ?? containerOf(one)?.partAt(key),
        );
  return inner.filter((one) => one !== undefined);
}

/** `target` with `patch` merged in, as new data. `claims` may take the result. */
export function mergeJson(
  target: unknown,
  patch: unknown,
  claims: readonly Claim[],
  depth: number,
): unknown {
  // What is nested too deeply stays so, and is refused by whatever gets it.
  if (!isPlainObject(patch) || depth > MAX_DEPTH) return patch;
  const merged: Properties = isPlainObject(target) ? { ...target } : {};
  for (const [key, value] of Object.entries(patch)) {
    if (value === undefined) continue;
    const inner = [...new Set(claims.flatMap((claim) => claimsUnder(claim, key)))];
    const takesNull = (claim: Claim): boolean =>
      !(claim instanceof Map) && storesNull(claim, claim.name !== '');
    if (value === null && !inner.some(takesNull)) delete merged[key];
    else put(merged, key, mergeJson(take(merged, key), value, inner, depth + 1));
  }
  return merged;
}
