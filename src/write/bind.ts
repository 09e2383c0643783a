// A child that users hold already is bound to its new holders only when the value around it is
// accepted for good, so that a holder which a refused input made and threw away never binds it.

import { LAYOUT } from '../base/protocol.js';
import { loading, onRollback } from '../base/state.js';
import { hasRules, type ModelInstance } from '../instance/layout.js';
import { forEachChild, type Holder, nodeOf } from '../instance/node.js';
import { childOf, containerOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { followTie, linkInside, unlinkInside } from './links.js';
import { tieInside } from './ties.js';

/** Key, on the prototype of a class whose constructors or class fields could pass `this` on. */
export const RUNS_USER_CODE = Symbol.for('attrium.runsUserCode');

/** Notes that a holder takes an instance which exists already. */
export function noteHandedIn(instance: object): void {
  // From now on it links to a holder weakly, but the one that it was made in keeps it.
  followTie(instance);
  loading.handedIn.add(instance);
  loading.lastHandedIn = ++loading.unbound;
}

/**
 * Binds the children of each new instance with rules in a value: by links if users know one of
 * them, and else by a tie. Tells whether they know one. `handedIn` receives those at which the new
 * value ends.
 */
export function bind(holder: Holder, handedIn?: Set<object>): boolean {
  let holdsKnown = false;
  forEachChild(holder, (target, field) => {
    const isHandedIn = loading.handedIn.has(target);
    if (isHandedIn) handedIn?.add(target);
    if (isHandedIn || bind({ target, field }, handedIn) || RUNS_USER_CODE in target)
      holdsKnown = true;
  });
  const instance = holder.target as ModelInstance;
  if (!containerOf(holder.field) && hasRules(instance[LAYOUT]))
    (holdsKnown ? linkInside : tieInside)(instance);
  return holdsKnown;
}

/** Unlinks a value that is thrown away, down to the instances that were handed to it or are in use. */
export function unbind(
  holder: Holder,
  handedIn: Pick<Set<object>, 'has'> = loading.handedIn,
): void {
  const node = nodeOf(holder.target);
  if (handedIn.has(holder.target) || node?.observers || node?.sharers?.size) return;
  if (node) {
    node.tie?.release();
    node.tie = undefined;
    unlinkInside(node);
  }
  forEachChild(holder, (target, field) => unbind({ target, field }, handedIn));
}

/** Binds the known instances in a value that a write is storing, until that write is undone. */
export function adopt(part: RuntimeField, stored: unknown): void {
  const [field, target] = childOf(part, stored) ?? [];
  if (!target || loading.handedIn.has(target)) return;
  const handedIn = new Set<object>();
  if (bind({ target, field }, handedIn)) onRollback(() => unbind({ target, field }, handedIn));
}
