import { mapParts } from '../collection/container.js';
import type { RuntimeField } from '../field/field.js';
import { VALUES } from '../field/kind.js';
import { type Instance, KEPT, LAYOUT, layoutOf, type ModelType } from '../instance/layout.js';
import { nodeOf, unwrap } from '../instance/node.js';
import type { AnyModel, Patch } from '../instance/types.js';
import { deeper } from '../issue/validation-error.js';
import { construct, orThrow } from '../load/construct.js';
import { observe } from '../write/links.js';
import { derived } from '../write/write.js';
import { assign } from './assign.js';
import { checkPatch } from './patch.js';

/** The copy of each instance met so far, so that a child held twice is copied once. */
type Copies = Map<Instance, Instance>;

function copyStored(field: RuntimeField, stored: unknown, depth: number, copies: Copies): unknown {
  if (!field.deep || stored == null) return stored;
  const { pick, part } = field.spec;
  if (pick) {
    const [inner, value] = pick(stored as never);
    const copied = copyStored(inner, value, depth, copies);
    // A union stores the number of its option beside the value.
    return value === stored ? copied : [(stored as unknown[])[0], copied];
  }
  if (!part)
    return copies.get(stored as Instance) ?? copyInstance(stored as Instance, depth, copies);
  const next = deeper(depth, stored);
  return mapParts(field, stored, (inner, item) => copyStored(inner, item, next, copies));
}

function copyInstance(
  instance: Instance,
  depth: number,
  copies: Copies,
  replaced?: Map<RuntimeField, unknown>,
): Instance {
  const { fields, unknown, guarded } = instance[LAYOUT];
  const next = deeper(depth, instance);
  const values = fields.map((field) =>
    replaced?.has(field)
      ? replaced.get(field)
      : copyStored(field, field.held(instance), next, copies),
  );
  // What was kept never changes, so copies share it.
  if (unknown === 'keep') values.push(instance[KEPT]);
  const type = instance.constructor as ModelType;
  const made = orThrow(type, construct(type, values, VALUES));
  // What an observed instance holds may be shared, and then so is its copy.
  if (guarded && nodeOf(instance)) observe(made);
  copies.set(instance, made);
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
  const { byName } = layoutOf('copy', instance);
  const original = unwrap(instance as unknown as Instance);
  if (patch === undefined) return copyInstance(original, 0, new Map()) as never;
  const { stored, others } = checkPatch(original, patch);
  for (const [leader, value] of [...stored]) {
    const follower = leader.spec.leads && byName.get(leader.spec.leads.name);
    if (!follower || stored.has(follower)) continue;
    const followed = checkPatch(original, { [follower.name]: derived(leader, value, follower) });
    stored.set(follower, followed.stored.get(follower));
  }
  const made = copyInstance(original, 0, new Map(), stored) as unknown as Target;
  return others.length ? assign(made, Object.fromEntries(others) as never) : made;
}
