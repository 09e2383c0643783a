// When two stored values are the same: whether they mean the same, or whether nothing would show.

import type { Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { unwrap } from '../interop/vue.js';
import type { Key } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { canonicalText } from './canonical.js';
import { isEqualLeaf, isSameSpelling } from './compare-leaves.js';
import { containerOf, forEachPart, resolve } from './parts.js';
import type { ContainerSpec, LeafSpec, RuntimeField } from './spec.js';

/** What equal values without parts share: by default themselves or, for objects, their JSON. */
function leafIdentity(field: RuntimeField, stored: unknown): unknown {
  const { identity } = field.spec as LeafSpec;
  if (identity) return identity(stored as never);
  return typeof stored === 'object' ? canonicalText(field.toJson(stored, 0)) : stored;
}

function canonicalStored(declared: RuntimeField, held: unknown, depth: number): string {
  const [field, stored] = resolve(declared, held);
  if (stored == null) return `${stored}`;
  if (field.spec.sort === 'leaf') return canonicalText(leafIdentity(field, stored));
  const next = deeper(depth, stored);
  const parts: string[] = [];
  forEachPart(stored, field, (part, value, key) => {
    parts.push(`${canonicalText(key)}:${canonicalStored(part, value, next)}`);
  });
  return containerOf(field)?.isIndexed ? `[${parts}]` : `{${parts.sort()}}`;
}

/** What equal values of a field share, as a key for a Map. */
export function identityOf(field: RuntimeField, stored: unknown): unknown {
  if (field.spec.sort !== 'leaf') return canonicalStored(field, stored, 0);
  return stored == null ? stored : leafIdentity(field, stored);
}

/**
 * How alike two values must be. For `meaning`, spelling and the order of keys do not count. For
 * `spelling` they do, and an instance that was handed in is compared by identity. For `instances`,
 * every instance is compared by identity.
 */
type Likeness = 'meaning' | 'spelling' | 'instances';

/** Whether two containers have the same keys and, if `isOrdered`, in the same order. */
function hasSameKeys(
  spec: ContainerSpec,
  left: object,
  right: object,
  isOrdered: boolean,
): boolean {
  const keys: Key[] = [];
  spec.forEach(left as never, (_part, key) => keys.push(key));
  let count = 0;
  let same = true;
  spec.forEach(right as never, (_part, key) => {
    same &&= key === keys[count++] || (!isOrdered && Object.hasOwn(left, key));
  });
  return same && count === keys.length;
}

function isSame(
  declared: RuntimeField,
  heldLeft: unknown,
  heldRight: unknown,
  likeness: Likeness,
  depth: number,
): boolean {
  const [field, left] = resolve(declared, heldLeft);
  const [other, right] = resolve(declared, heldRight);
  const { spec } = field;
  const isModel = spec.sort === 'model';
  const isExact = likeness !== 'meaning';
  if (Object.is(left, right)) return left == null || field === other || isModel;
  if (left == null || right == null) return false;
  if (isModel ? left.constructor !== right.constructor : spec !== other.spec) return false;

  if (spec.sort === 'leaf') {
    if (isExact) return isSameSpelling(field, left, right);
    return isEqualLeaf(field, left, right, (stored) => leafIdentity(field, stored));
  }
  if (isModel && isExact && (likeness === 'instances' || loading.handedIn.has(right)))
    return unwrap(left) === right;
  if (spec.sort === 'container' && !hasSameKeys(spec, left, right, isExact)) return false;
  return hasSameParts(left, right, isModel ? undefined : field, likeness, depth);
}

function hasSameParts(
  left: object,
  right: object,
  container: RuntimeField | undefined,
  likeness: Likeness,
  depth: number,
): boolean {
  const next = deeper(depth, left);
  let same = true;
  forEachPart(left, container, (part, value, key) => {
    const other = container ? (right as Properties)[key] : part.held(right);
    same &&= isSame(part, value, other, likeness, next);
  });
  return same;
}

/** Whether two instances are of one class, and mean the same at every depth. */
export function areEqualInstances(left: object, right: object): boolean {
  return (
    left.constructor === right.constructor && hasSameParts(left, right, undefined, 'meaning', 0)
  );
}

/** Whether two stored values mean the same, at every depth. */
export function isEqual(field: RuntimeField, left: unknown, right: unknown): boolean {
  return isSame(field, left, right, 'meaning', 0);
}

/** Whether `after` is only `before` made again from the same input. */
export function isMadeAgain(field: RuntimeField, before: unknown, after: unknown): boolean {
  return isSame(field, before, after, 'spelling', 0);
}

/** Whether `after` holds the very instances that `before` holds, and all else is spelled the same. */
export function isUnchanged(field: RuntimeField, before: unknown, after: unknown): boolean {
  return isSame(field, before, after, 'instances', 0);
}
