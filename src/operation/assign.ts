import { layoutOf, type ModelInstance } from '../instance/layout.js';
import type { AnyModel, Patch } from '../model/types.js';
import { atomically } from '../write/transaction.js';
import { checkPatch, type PatchInstance, storeAll } from './patch.js';

/**
 * Sets several attributes, all or none, and returns the instance. Invariants see only the result.
 * An attribute that the patch leaves out keeps its value; an unknown name is an issue.
 * Of an instance as the patch, it copies the attributes that are set.
 *
 * @example
 * a.assign(range, { lo: 5, hi: 9 });
 */
export function assign<Target extends AnyModel>(
  instance: Target,
  patch: NoInfer<Patch<Target> | PatchInstance<Target>>,
): Target {
  layoutOf('assign', instance);
  const target = instance as unknown as ModelInstance;
  const { stored, given, others } = checkPatch(target, patch);
  atomically(() => {
    storeAll(target, stored, given);
    for (const [name, value] of others) target[name] = value;
  });
  return instance;
}
