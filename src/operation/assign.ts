import { managedAs } from '../descriptor/lookup.js';
import { REMOVE } from '../descriptor/unset.js';
import { isLeader } from '../instance/followers.js';
import { type Instance, layoutOf } from '../instance/layout.js';
import type { AnyModel, Patch } from '../instance/types.js';
import { atomically } from '../write/transaction.js';
import { checkPatch } from './patch.js';

/**
 * Sets several attributes, all or none, and returns the instance. Invariants see only the result.
 * An attribute that the patch leaves out keeps its value; an unknown name is an issue.
 *
 * @example
 * a.assign(range, { lo: 5, hi: 9 });
 */
export function assign<Target extends AnyModel>(
  instance: Target,
  patch: NoInfer<Patch<Target>>,
): Target {
  layoutOf('assign', instance);
  const target = instance as unknown as Instance;
  const { stored, given, others } = checkPatch(target, patch);
  // A leader goes first, so that a value given for its follower stands.
  const fields = [...stored.keys()].sort((left, right) => +isLeader(right) - +isLeader(left));
  const isDynamic = target[REMOVE] !== undefined;
  atomically(() => {
    for (const field of fields) {
      // A hook, a wrapper around the field or a setter that overrides it must see the assignment.
      if (!isDynamic && managedAs(target, field.name) === field)
        field.store(target, stored.get(field));
      else target[field.name] = given.get(field);
    }
    for (const [name, value] of others) target[name] = value;
  });
  return instance;
}
