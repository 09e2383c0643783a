// A holder with rules links its children when it first hands one out. That is too late for a child
// that users hold already. Such a child is bound when the value around it is accepted for good, so
// that a holder which a refused input made and threw away never binds it.
import type { Properties } from '../base/protocol.js';
import { loading, onRollback } from '../base/state.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf } from '../field/parts.js';
import type { Instance } from '../instance/layout.js';
import { forEachChild, type Holder, nodeOf } from '../instance/node.js';
import { MAX_DEPTH, type Refusal, refuseWith, tooDeep } from '../issue/refusal.js';
import { hasRules, linkInside, unlinkInside } from './links.js';

/** Key, on the prototype of a class whose constructors or class fields could pass `this` on. */
export const RUNS_USER_CODE = Symbol.for('attrium.runsUserCode');

/**
 * Links each new instance that has rules and holds a known one, and tells whether there is a known
 * one. `handedIn` receives those at which the new value ends.
 */
export function bindKnown(holder: Holder, handedIn?: Set<object>): boolean {
  let holdsKnown = false;
  forEachChild(holder, (target, field) => {
    const isHandedIn = loading.handedIn.has(target);
    if (isHandedIn) handedIn?.add(target);
    if (isHandedIn || bindKnown({ target, field }, handedIn) || RUNS_USER_CODE in target)
      holdsKnown = true;
  });
  if (holdsKnown && !holder.field?.spec.container && hasRules(holder.target as Instance)) {
    linkInside(holder.target);
  }
  return holdsKnown;
}

/** Unlinks a value that is thrown away, down to the instances that were handed to it or are in use. */
export function unbind(
  holder: Holder,
  handedIn: Pick<Set<object>, 'has'> = loading.handedIn,
): void {
  const node = nodeOf(holder.target);
  if (handedIn.has(holder.target) || node?.observers || node?.sharers?.size) return;
  if (node) unlinkInside(node);
  forEachChild(holder, (target, field) => unbind({ target, field }, handedIn));
}

/** Binds the known instances in a value that a write is storing, until that write is undone. */
export function adopt(part: RuntimeField, stored: unknown): void {
  const [field, target] = childOf(part, stored) ?? [];
  if (!target || loading.handedIn.has(target)) return;
  const handedIn = new Set<object>();
  if (bindKnown({ target, field }, handedIn)) onRollback(() => unbind({ target, field }, handedIn));
}

/** Refuses a value that holds `holder`, or that is nested too deeply to tell. */
export function refuseCycle(
  holder: object,
  part: RuntimeField,
  stored: unknown,
): Refusal | undefined {
  const found = childOf(part, stored);
  if (!found) return undefined;
  let level = new Map<Properties, RuntimeField>([[found[1], found[0]]]);
  for (let depth = 1; level.size; depth++) {
    if (level.has(holder as Properties))
      return refuseWith('cycle', 'would contain itself, in a cycle');
    if (depth >= MAX_DEPTH) return tooDeep();
    const above = level;
    level = new Map();
    for (const [target, field] of above) {
      forEachChild({ target, field }, (child, owner) => level.set(child, owner));
    }
  }
  return undefined;
}
