import { unwrap } from '../base/vue.js';
import { areEqualInstances } from '../field/compare.js';
import { layoutOf } from '../instance/layout.js';
import type { AnyModel } from '../instance/types.js';

/** Whether two instances are of one class and have equal values, at every depth. */
export function equals(left: AnyModel, right: unknown): boolean {
  layoutOf('equals', left);
  if (typeof right !== 'object' || !right) return false;
  return areEqualInstances(unwrap(left), unwrap(right));
}
