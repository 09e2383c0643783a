import { layoutOf } from '../instance/layout.js';
import { unwrap } from '../interop/vue.js';
import type { AnyModel } from '../model/types.js';
import { areEqualInstances } from '../value/compare.js';

/** Whether two instances are of one class and have equal values, at every depth. */
export function equals(left: AnyModel, right: unknown): boolean {
  layoutOf('equals', left);
  if (typeof right !== 'object' || !right) return false;
  return areEqualInstances(unwrap(left), unwrap(right));
}
