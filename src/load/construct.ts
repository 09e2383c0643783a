// From checked values to an instance, through the user's constructors if there are any.
import { loading, sharedState } from '../base/state.js';
import { nearestProperty } from '../descriptor/lookup.js';
import type { Source } from '../field/source.js';
import type { Instance, ModelType } from '../instance/layout.js';
import { nodeOf } from '../instance/node.js';
import { Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { bindKnown, unbind } from '../write/adopt.js';
import { hasRules, linkInside } from '../write/links.js';
import { checkInvariants } from '../write/verify.js';
import { BLANK, type ClassPlan, watchClassFields } from './class-plan.js';

/** One instance in the making. */
export interface Construction {
  readonly plan: ClassPlan;
  readonly source: Source;
  /** Zero for the outermost instance, which is the one that the user gets. */
  readonly depth: number;
  /** What `loading.knownInstances` was before its values were accepted. */
  readonly known: number;
}

/** Checked values on their way through the user's constructors to the model's. */
interface Sent {
  readonly construction: Construction;
  readonly values: unknown[];
  /** The instance that has taken them. */
  receiver: Instance | undefined;
}

/** The values on their way to a constructor that is running. */
export const underway = /* @__PURE__ */ sharedState('construction', {
  pending: undefined as Sent | undefined,
});

function makeEnumerable(instance: Instance, { type, layout }: ClassPlan): void {
  for (const { name } of layout.fields) {
    const found = nearestProperty(type.prototype, name);
    // The accessor on the prototype looks out for imitations, which an instance need not.
    const accessor = (found?.get as { direct?: PropertyDescriptor } | undefined)?.direct ?? found;
    Object.defineProperty(instance, name, { ...accessor, enumerable: true, configurable: false });
  }
}

/** Finishes an instance whose slots are filled. Returns it, or what its invariants refuse. */
export function complete(filled: Instance, { plan, source, depth, known }: Construction): unknown {
  const { layout, runsUserCode } = plan;
  if (layout.enumerable) makeEnumerable(filled, plan);
  const isSuspect = plan.suspectInstances > 0;
  const instance = isSuspect ? watchClassFields(filled, plan) : filled;
  let refusal: Refusal | undefined | 'thrown' = 'thrown';
  try {
    refusal = checkInvariants(instance, layout.invariants, source);
  } finally {
    if (refusal && isSuspect) plan.suspectInstances++;
    if (refusal && nodeOf(instance)) unbind({ target: instance, field: undefined });
  }
  if (refusal) return refusal;
  // The user's code, which runs next, may write to a child that it knows.
  const isReachable = depth === 0 || (runsUserCode && hasRules(instance));
  if (isReachable && loading.knownInstances !== known)
    bindKnown({ target: instance, field: undefined });
  if (runsUserCode && depth) loading.knownInstances++;
  return instance;
}

/** The part of the model's constructor that takes the values which `construct` has sent ahead. */
export function receiveValues(blank: Instance): Instance {
  const sent = underway.pending as Sent;
  const { construction, values } = sent;
  const { plan } = construction;
  underway.pending = undefined;
  plan.fill(blank, values);
  const result = complete(blank, construction);
  // It passes through the user's constructors to `construct`, which returns it.
  if (result instanceof Refusal) throw result;
  // Their argument has handed the children out.
  const instance = result as Instance;
  sent.receiver = instance;
  if (plan.hasConstructor && plan.layout.mutableFields.length && hasRules(instance))
    linkInside(instance);
  return instance;
}

function runConstructors(construction: Construction, values: unknown[]): unknown {
  const { plan, depth, known } = construction;
  const outer = underway.pending;
  const sent: Sent = { construction, values, receiver: undefined };
  underway.pending = sent;
  try {
    const made = new plan.type(plan.hasConstructor ? plan.argumentFor(values) : undefined);
    plan.suspectInstances = 0;
    // It may yet be thrown away, and until that is known it must not bind what it was handed.
    if (depth && loading.lastHandedIn > known && hasRules(made))
      unbind({ target: made, field: undefined });
    return made;
  } catch (error) {
    if (sent.receiver) unbind({ target: sent.receiver, field: undefined });
    if (error instanceof Refusal) return error;
    throw error;
  } finally {
    underway.pending = outer;
  }
}

/** An instance with checked values, or a `Refusal`. `started` is one whose constructor is running. */
export function construct(
  construction: Construction,
  values: unknown[],
  started?: Instance,
): unknown {
  const { plan } = construction;
  if (!started && plan.runsUserCode) return runConstructors(construction, values);
  const instance = started ?? new plan.type(BLANK);
  plan.fill(instance, values);
  return complete(instance, construction);
}

/** An instance, or its refusal thrown as an error. */
export function orThrow(type: ModelType, result: unknown): Instance {
  if (result instanceof Refusal) throw toError(type, result);
  return result as Instance;
}
