import type { Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { unwrap } from '../base/vue.js';
import { deeper } from '../issue/validation-error.js';
import type { Container, RuntimeField } from './kind.js';
import { forEachPart, resolve } from './parts.js';
import { spell } from './spell.js';

/** What equal values without parts share: by default themselves or, for objects, their JSON. */
function leafIdentity(field: RuntimeField, stored: unknown): unknown {
  const { identity } = field.spec;
  if (identity) return identity(stored as never);
  return typeof stored === 'object' ? spell(field.toJson(stored, 0)) : stored;
}

function hasParts({ spec }: RuntimeField): boolean {
  return !!(spec.container || spec.model);
}

function spellStored(declared: RuntimeField, held: unknown, depth: number): string {
  const [field, stored] = resolve(declared, held);
  if (stored == null) return `${stored}`;
  if (!hasParts(field)) return spell(leafIdentity(field, stored));
  const next = deeper(depth, stored);
  const parts: string[] = [];
  forEachPart(stored, field.spec.container, (part, value, key) => {
    parts.push(`${spell(key)}:${spellStored(part, value, next)}`);
  });
  return Array.isArray(stored) ? `[${parts}]` : `{${parts.sort()}}`;
}

/** What equal values of a field share, as a key for a Map. */
export function identityOf(field: RuntimeField, stored: unknown): unknown {
  if (field.spec.parts) return spellStored(field, stored, 0);
  return stored == null ? stored : leafIdentity(field, stored);
}

/** Whether two values without parts are written the same way. */
export function isSameSpelling(field: RuntimeField, left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || field.spec.byReference) return false;
  if (field.sensitive) return false;
  return JSON.stringify(field.toJson(left, 0)) === JSON.stringify(field.toJson(right, 0));
}

function isSame(
  declared: RuntimeField,
  heldLeft: unknown,
  heldRight: unknown,
  exact: boolean,
  depth: number,
): boolean {
  const [field, left] = resolve(declared, heldLeft);
  const [other, right] = resolve(declared, heldRight);
  if (Object.is(left, right)) return left == null || field === other || !!field.spec.model;
  if (left == null || right == null) return false;
  const { container, model, equals } = field.spec;
  if (model ? left.constructor !== right.constructor : field.spec !== other.spec) return false;

  if (!hasParts(field)) {
    if (exact) return isSameSpelling(field, left, right);
    return equals
      ? equals(left as never, right as never)
      : leafIdentity(field, left) === leafIdentity(field, right);
  }
  if (exact && loading.handedIn.has(right)) return unwrap(left) === right;
  if (container) {
    const keysOf = (target: object): string =>
      JSON.stringify(exact ? Object.keys(target) : Object.keys(target).sort());
    const isArray = Array.isArray(left);
    if (isArray ? left.length !== (right as unknown[]).length : keysOf(left) !== keysOf(right))
      return false;
  }
  return hasSameParts(left, right, container, exact, depth);
}

function hasSameParts(
  left: object,
  right: object,
  container: Container | undefined,
  exact: boolean,
  depth: number,
): boolean {
  const next = deeper(depth, left);
  let same = true;
  forEachPart(left, container, (part, value, key) => {
    same &&= isSame(
      part,
      value,
      container ? (right as Properties)[key] : part.held(right),
      exact,
      next,
    );
  });
  return same;
}

/** Whether two instances are of one class, and mean the same at every depth. */
export function areEqualInstances(left: object, right: object): boolean {
  return left.constructor === right.constructor && hasSameParts(left, right, undefined, false, 0);
}

/** Whether two stored values mean the same, at every depth. */
export function isEqual(field: RuntimeField, left: unknown, right: unknown): boolean {
  return isSame(field, left, right, false, 0);
}

/** Whether `after` is only `before` made again. Another instance that is handed in is a change. */
export function isUnchanged(field: RuntimeField, before: unknown, after: unknown): boolean {
  return isSame(field, before, after, true, 0);
}
