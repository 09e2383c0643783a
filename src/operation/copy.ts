import { LAYOUT } from '../base/protocol.js';
import { loading, noteHandedIn } from '../base/state.js';
import { unwrap } from '../base/vue.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf, mapParts, withResolved } from '../field/parts.js';
import { VALUES } from '../field/source.js';
import { deriveFollowers } from '../instance/followers.js';
import { type Instance, layoutOf, type ModelType } from '../instance/layout.js';
import type { AnyModel, Patch } from '../instance/types.js';
import { deeper } from '../issue/validation-error.js';
import { planOf } from '../load/class-plan.js';
import { construct, orThrow } from '../load/construct.js';
import { refusalOf } from '../load/load.js';
import { assign } from './assign.js';
import { checkPatch } from './patch.js';

/** The copy of each instance met so far, so that a child held twice is copied once. */
type Copies = Map<object, Instance>;

function copyStored(part: RuntimeField, stored: unknown, depth: number, copies: Copies): unknown {
  const [field, child] = childOf(part, stored) ?? [];
  if (!field || !child) return stored;
  if (field.spec.container) {
    const next = deeper(depth, child);
    return withResolved(
      stored,
      mapParts(field, child, (inner, item) => copyStored(inner, item, next, copies)),
    );
  }
  const earlier = copies.get(child);
  if (earlier) noteHandedIn(earlier);
  return withResolved(stored, earlier ?? copyInstance(child as Instance, depth, copies));
}

/** `replaced` holds stored forms to take in place of the original's. */
function copyInstance(
  original: Instance,
  depth: number,
  copies: Copies,
  replaced?: Map<RuntimeField, unknown>,
): Instance {
  const layout = original[LAYOUT];
  const type = original.constructor as ModelType;
  // A patch has been accepted before, and may have had instances in it.
  const known = replaced ? -1 : loading.knownInstances;
  const next = deeper(depth, original);
  const values = layout.storedFields.map((field) =>
    replaced?.has(field)
      ? replaced.get(field)
      : copyStored(field, field.held(original), next, copies),
  );
  if (replaced) {
    deriveFollowers(
      layout,
      values,
      (follower, leader) => replaced.has(leader) && !replaced.has(follower),
    );
    orThrow(type, refusalOf(type, values, VALUES));
  }
  const made = orThrow(
    type,
    construct({ plan: planOf(type), source: VALUES, depth, known }, values),
  );
  copies.set(original, made);
  return made;
}

/**
 * A deep copy, of the same class, with the attributes of `patch` replaced. A patch may set what
 * `once` or `frozen` protects in the original. Watchers and cached values are not copied.
 *
 * @example
 * const cheaper = a.copy(book, { price: 5 });
 */
export function copy<Target extends AnyModel>(
  instance: Target,
  patch?: NoInfer<Patch<Target>>,
): Target {
  layoutOf('copy', instance);
  const original = unwrap(instance as unknown as Instance);
  if (patch === undefined) return copyInstance(original, 0, new Map()) as never;
  const { stored, others } = checkPatch(original, patch);
  const made = copyInstance(original, 0, new Map(), stored) as unknown as Target;
  return others.length ? assign(made, Object.fromEntries(others) as never) : made;
}
