// What a change must pass once its field has accepted the value. Every way of writing comes here.

import type { Properties } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { forEachChild, type Node } from '../instance/node.js';
import { gather, type Key, MAX_DEPTH, Refusal, refuseWith, tooDeep } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { childOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { refuseAs } from '../value/wording.js';

/**
 * Checks a stored form for an attribute against the value that it has. Gives a `Refusal`, or else
 * whether there is anything to write.
 */
export function checkChange(
  holder: object,
  field: RuntimeField,
  stored: unknown,
): Refusal | boolean {
  if (stored instanceof Refusal) return stored;
  const first = field.options.once ? field.held(holder) : undefined;
  if (first === undefined) return true;
  return (
    !field.isEqual(first, stored) &&
    refuseAs(field, 'once', 'can be set only once, and is read-only now')
  );
}

/** The refusal of a write to what is frozen. */
export function refuseFrozen(...path: Key[]): Refusal {
  return gather(undefined, refuseWith('frozen', 'is frozen and read-only'), ...path);
}

/** Throws while an invariant is running. */
export function assertMayWrite(): void {
  if (activity.invariant === undefined) return;
  throw new TypeError(`The invariant "${activity.invariant}" tried to write; it may only read`);
}

/** Throws unless an attribute of the instance with this node may be written now. */
export function assertWritable(node: Node | undefined, name: string): void {
  assertMayWrite();
  if (node?.frozenBy) throw toError(node.target, refuseFrozen(name));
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
