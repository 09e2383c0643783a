// The rules that look at more than one value: invariants, and `check` and `unique` around values
// that can change inside.
import { LAYOUT } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { type Source, VALUES } from '../field/source.js';
import { pathIn } from '../field/traits.js';
import type { Instance, ModelType, NamedInvariant } from '../instance/layout.js';
import { NODE, Node } from '../instance/node.js';
import { gather, judge, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';

function runInvariant(
  instance: Instance,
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
  instance: Instance,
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
 * refused. They run on a stand-in, and one that reads a refused value or throws says nothing.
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
  const standIn = Object.create(type.prototype) as Instance;
  // A node that claims to be linked keeps real children from being linked to the stand-in.
  Object.defineProperty(standIn, NODE, {
    value: Object.assign(new Node(standIn), { isLinked: true }),
  });
  fields.forEach(({ slot }, index) => {
    const value = values[index];
    Object.defineProperty(standIn, slot, {
      get() {
        if (value instanceof Refusal) throw value;
        return value;
      },
    });
  });
  for (const invariant of named) {
    try {
      const broken = runInvariant(standIn, invariant, source);
      if (broken) gather(refusal, broken);
    } catch {}
  }
}

/** Throws if a node breaks a rule, after writes to it or inside its `changed` children. */
export function verify(node: Node, changed: readonly Node[]): void {
  const { target, field, layout, addedFields = [] } = node;
  const inner = changed.length ? [...(layout?.mutableFields ?? []), ...addedFields] : [];
  for (const part of field ? [field] : inner)
    part.spec.tracker?.recheck?.(node as never, part, changed as never);
  const refusal = layout && checkInvariants(target as Instance, layout.invariants, VALUES);
  if (refusal) throw toError(target, refusal);
}
