import { layoutOf, type ModelInstance } from '../instance/layout.js';
import { unwrap } from '../interop/vue.js';
import { copyInstance } from '../load/copy-stored.js';
import type { AnyModel, Patch } from '../model/types.js';
import { assign } from './assign.js';
import { checkPatch, type PatchInstance } from './patch.js';

/**
 * A deep copy, of the same class, with the attributes of `patch` replaced. A patch may set what
 * `once` or `frozen` protects in the original. Watchers and cached values are not copied.
 *
 * @example
 * const cheaper = a.copy(book, { price: 5 });
 */
export function copy<Target extends AnyModel>(
  instance: Target,
  patch?: NoInfer<Patch<Target> | PatchInstance<Target>>,
): Target {
  layoutOf('copy', instance);
  const original = unwrap(instance as unknown as ModelInstance);
  if (patch === undefined) return copyInstance(original, 0, new Map()) as never;
  const { stored, others } = checkPatch(original, patch, true);
  const made = copyInstance(original, 0, new Map(), stored) as unknown as Target;
  return others.length ? assign(made, Object.fromEntries(others) as never) : made;
}
