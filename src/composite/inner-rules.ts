// A `check` or `unique` around a value that can change inside must run again after such a change.

import { type Node, nodeOf, type Reached } from '../instance/node.js';
import { gather, type Key, Refusal } from '../issue/refusal.js';
import { anyPart, childOf, containerOf, modelOf, partsOf, resolve } from '../value/parts.js';
import { brokenRules } from '../value/rule.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { errorAt, keysOf } from './positions.js';

/** Whether a field has such a rule. A nested model answers for its own fields. */
export function findInnerRules(field: RuntimeField): boolean {
  return anyPart(
    field,
    (part) => part.isMutable && (part.options.check || containerOf(part)?.recheck),
    (part) => part.isMutable && !modelOf(part) && partsOf(part),
  );
}

function asRefusal(result: unknown): Refusal | undefined {
  return result instanceof Refusal ? result : undefined;
}

function hasChecksAround(part: RuntimeField): boolean {
  return part.spec.sort === 'choice' && part.hasInnerRules;
}

/** Runs the `check` of each union and reference around a value. A container runs its own. */
function checkAround(part: RuntimeField, stored: unknown, key: Key): Refusal | undefined {
  let refusal: Refusal | undefined;
  resolve(part, stored, ([field, value]) => {
    refusal ??= asRefusal(field.finish(value));
  });
  return refusal && gather(undefined, refusal, key);
}

function checkAttribute(
  { target }: Node,
  field: RuntimeField,
  changed: readonly Reached[],
): Refusal | undefined {
  if (!hasChecksAround(field)) return undefined;
  const stored = field.held(target);
  const child = childOf(field, stored)?.[1];
  return child && changed.some(({ node }) => node === nodeOf(child))
    ? checkAround(field, stored, field.name)
    : undefined;
}

function checkContainer(
  node: Node,
  field: RuntimeField,
  changed: readonly Reached[],
): Refusal | undefined {
  const { target } = node;
  const container = field.spec as ContainerSpec;
  let all = container.recheck?.(target as never);
  if (!all && container.parts().some(hasChecksAround)) {
    for (const key of [...new Set(changed.map((reached) => reached.node))].flatMap((child) =>
      keysOf(node, child),
    )) {
      const refusal = checkAround(container.partAt(key), target[key], key);
      if (refusal) all = gather(all, refusal);
    }
  }
  // The stand-in of a fallback has not passed the rules of its length before.
  return asRefusal(field.finish(all ?? brokenRules(container, target) ?? target));
}

/**
 * Throws if a rule of `field` no longer holds. `node` is the container that it describes, or the
 * instance that has it as an attribute; `changed` are the children that were written inside.
 */
export function recheck(node: Node, field: RuntimeField, changed: readonly Reached[]): void {
  const refusal = (node.field ? checkContainer : checkAttribute)(node, field, changed);
  if (refusal) throw errorAt(node, refusal);
}
