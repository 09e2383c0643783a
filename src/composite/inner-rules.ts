// A `check` or `unique` around a value that can change inside must run again after such a change.
import { brokenRules } from '../field/accept.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf, resolve } from '../field/parts.js';
import { anyPart } from '../field/traits.js';
import { type Node, nodeOf } from '../instance/node.js';
import { gather, type Key, Refusal } from '../issue/refusal.js';
import { errorAt, keysOf } from './positions.js';

/** Whether a field has such a rule. A nested model answers for its own fields. */
export function findInnerRules(field: RuntimeField): boolean {
  return anyPart(
    field,
    ({ isMutable, options, spec }) => isMutable && (options.check || spec.container?.recheck),
    ({ isMutable, spec }) => isMutable && !spec.model && spec.parts?.(),
  );
}

function asRefusal(result: unknown): Refusal | undefined {
  return result instanceof Refusal ? result : undefined;
}

function hasChecksAround(part: RuntimeField): boolean {
  return !!part.spec.select && part.hasInnerRules;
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
  changed: readonly Node[],
): Refusal | undefined {
  if (!hasChecksAround(field)) return undefined;
  const stored = field.held(target);
  const child = childOf(field, stored)?.[1];
  return child && changed.includes(nodeOf(child) as Node)
    ? checkAround(field, stored, field.name)
    : undefined;
}

function checkContainer(
  node: Node,
  field: RuntimeField,
  changed: readonly Node[],
): Refusal | undefined {
  const { target } = node;
  const { container, parts } = field.spec;
  let all = changed.length ? container?.recheck?.(target as never) : undefined;
  if (container && !all && parts?.().some(hasChecksAround)) {
    for (const key of [...new Set(changed)].flatMap((child) => keysOf(node, child))) {
      const refusal = checkAround(container.partAt(key), target[key], key);
      if (refusal) all = gather(all, refusal);
    }
  }
  // The draft of a fallback has not passed the rules of its length before.
  return asRefusal(field.finish(all ?? brokenRules(field.rules, target) ?? target));
}

/**
 * Throws if a rule of `field` no longer holds. `node` is the container that it describes, or the
 * instance that has it as an attribute; `changed` are the children that were written inside.
 */
export function recheck(node: Node, field: RuntimeField, changed: readonly Node[]): void {
  const refusal = (node.field ? checkContainer : checkAttribute)(node, field, changed);
  if (refusal) throw errorAt(node, refusal);
}
