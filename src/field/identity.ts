import { share } from '../base/share.js';
import { canonical } from './clone.js';
import type { RuntimeField } from './field.js';

/** Whether JSON is being written to be compared. A kind of `defineField` then gives its identity. */
export const comparison = /* @__PURE__ */ share('comparison', { running: false });

/** What two stored values share if they count as the same: their JSON, or themselves if held as is. */
export function identity(field: RuntimeField, stored: unknown): unknown {
  const { toJson, opaque, identity: own } = field.spec;
  if (own && stored != null) return own(stored as never);
  if (!toJson || opaque) return stored;
  const outer = comparison.running;
  comparison.running = true;
  try {
    return canonical(field.toJson(stored, 0));
  } finally {
    comparison.running = outer;
  }
}

/** Whether two stored values have one identity. */
export function sameIdentity(field: RuntimeField, left: unknown, right: unknown): boolean {
  return identity(field, left) === identity(field, right);
}

/** Whether two stored values mean the same. A model may hold secrets, whose JSON tells nothing. */
export function samePart(field: RuntimeField, left: unknown, right: unknown): boolean {
  return field.spec.model ? sameIdentity(field, left, right) : field.same(left, right);
}
