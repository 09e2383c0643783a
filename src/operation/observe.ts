import { isUnchanged } from '../field/compare.js';
import { layoutOf } from '../instance/layout.js';
import type { Node, Replacement } from '../instance/node.js';
import { linkInside } from '../write/links.js';
import { pending } from '../write/transaction.js';

function isRewrite({ field, removed, added, isReorder }: Replacement): boolean {
  if (isReorder || removed.length !== added.length) return false;
  return removed.every((before, offset) => isUnchanged(field, before, added[offset]));
}

/** The node of an instance, for a `caller` that must learn of every change inside it. */
export function observe(caller: string, instance: object): Node {
  layoutOf(caller, instance);
  pending.isRewrite = isRewrite;
  return linkInside(instance);
}
