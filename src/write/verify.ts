// The rules that look at more than one value: invariants, and `check` and `unique` around values
// that can change inside.

import { LAYOUT, NODE } from '../base/protocol.js';
import { activity } from '../base/state.js';
import type { ModelInstance, ModelType, NamedInvariant } from '../instance/layout.js';
import { mutableFieldsOf, Node, type Reached } from '../instance/node.js';
import { gather, judge, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { pathIn } from '../value/parts.js';
import { refusalFor } from '../value/refusal-for.js';
import { type Source, VALUES } from '../value/source.js';

function runInvariant(
  instance: ModelInstance,
  { name, field, check }: NamedInvariant,
  source: Source,
): Refusal | undefined {
  const { invariant, isRuleRunning } = activity;
  activity.invariant = name;
  activity.isRuleRunning = true;
  activity.busy++;
  let answer: unknown;
  try {
    answer = check(instance as never);
  } catch (error) {
    return refusalFor(error, instance, undefined, source);
  } finally {
    activity.busy--;
    activity.isRuleRunning = isRuleRunning;
    activity.invariant = invariant;
  }
  const refusal = answer === true ? undefined : judge(answer, 'invariant', `"${name}" to hold`);
  if (!refusal) return undefined;
  for (const problem of refusal.problems) Object.assign(problem, { limit: name, value: instance });
  if (field === undefined) return refusal;
  const declared = instance[LAYOUT].byName.get(field);
  return gather(undefined, refusal, ...(declared ? pathIn(declared, source) : [field]));
}

/** What `invariants` refuse of an instance. */
export function checkInvariants(
  instance: ModelInstance,
  invariants: readonly NamedInvariant[],
  source: Source,
): Refusal | undefined {
  let all: Refusal | undefined;
  for (const invariant of invariants) {
    const refusal = runInvariant(instance, invariant, source);
    if (refusal) all = gather(all, refusal);
  }
  return all;
}

/**
 * Adds to `refusal` what the invariants that name a field say of `values`, some of which were
 * refused. They run on a probe, an instance in name only, and one that reads a refused value or throws says nothing.
 */
export function checkPartly(
  type: ModelType,
  values: unknown[],
  source: Source,
  refusal: Refusal,
): void {
  const { fields, invariants } = type[LAYOUT];
  const named = invariants.filter(({ field }) => field !== undefined);
  if (!named.length || refusal.isFinal) return;
  const probe = Object.create(type.prototype) as ModelInstance;
  // A node that claims to be linked keeps real children from being linked to the probe.
  Object.defineProperty(probe, NODE, {
    value: Object.assign(new Node(probe), { isLinked: true }),
  });
  fields.forEach(({ slot }, index) => {
    const value = values[index];
    Object.defineProperty(probe, slot, {
      get() {
        if (value instanceof Refusal) throw value;
        return value;
      },
    });
  });
  for (const invariant of named) {
    try {
      const broken = runInvariant(probe, invariant, source);
      if (broken) gather(refusal, broken);
    } catch {}
  }
}

/** Throws if a node breaks a rule, after writes to it or inside its `changed` children. */
export function verify(node: Node, changed: readonly Reached[]): void {
  const { target, field, layout, addedFields } = node;
  if (field) field.recheck?.(node as never, changed as never);
  else if (changed.length) {
    for (const part of mutableFieldsOf(target, addedFields))
      part.recheck?.(node as never, changed as never);
  }
  const refusal = layout && checkInvariants(target as ModelInstance, layout.invariants, VALUES);
  if (refusal) throw toError(target, refusal);
}
