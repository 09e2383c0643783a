// From checked values to an instance, through the user's constructors if there are any.

import { LAYOUT } from '../base/protocol.js';
import { loading, sharedState } from '../base/state.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { hasRules } from '../instance/layout.js';
import { nodeOf } from '../instance/node.js';
import { showAttributes } from '../instance/own-keys.js';
import { gather, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { pathIn } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { IsDerived } from '../value/spec.js';
import { bind, unbind } from '../write/bind.js';
import { linkInside } from '../write/links.js';
import { tieInside } from '../write/ties.js';
import { checkInvariants, checkPartly } from '../write/verify.js';
import { BLANK, type ClassPlan } from './class-plan.js';
import { watchClassFields } from './hidden-attributes.js';

/** One instance in the making. */
export interface Construction {
  readonly plan: ClassPlan;
  readonly source: Source;
  /** Zero for the outermost instance, which is the one that the user gets. */
  readonly depth: number;
  /** What `loading.unbound` was before its values were accepted. */
  readonly known: number;
}

/** Checked values on their way through the user's constructors to the model's. */
interface Sent {
  readonly construction: Construction;
  readonly values: unknown[];
  /** The instance that has taken them. */
  receiver: ModelInstance | undefined;
}

/** The values on their way to a constructor that is running. */
export const underway = /* @__PURE__ */ sharedState('construction', {
  pending: undefined as Sent | undefined,
});

/** Finishes an instance whose slots are filled. Returns it, or what its invariants refuse. */
export function complete(
  filled: ModelInstance,
  { plan, source, depth, known }: Construction,
): unknown {
  const { layout, runsUserCode } = plan;
  if (plan.ownAccessors) showAttributes(filled, plan.ownAccessors);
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
  if (loading.unbound !== known) {
    // The user's code, which runs next, may write to a child that it knows.
    if (!depth || (runsUserCode && hasRules(layout))) bind({ target: instance, field: undefined });
  } else if (layout.mutableFields.length && hasRules(layout)) {
    // Another option of the union may take its children over.
    if (source.attempts) loading.unbound++;
    else tieInside(instance);
  }
  if (runsUserCode && depth) loading.unbound++;
  return instance;
}

/** The part of the model's constructor that takes the values which `construct` has sent ahead. */
export function receiveValues(blank: ModelInstance): ModelInstance {
  const sent = underway.pending as Sent;
  const { construction, values } = sent;
  const { plan } = construction;
  underway.pending = undefined;
  plan.layout.fill(blank, values);
  const result = complete(blank, construction);
  // It passes through the user's constructors to `construct`, which returns it.
  if (result instanceof Refusal) throw result;
  // Their argument has handed the children out.
  const instance = result as ModelInstance;
  sent.receiver = instance;
  if (plan.hasConstructor && plan.layout.mutableFields.length && hasRules(plan.layout))
    linkInside(instance);
  return instance;
}

function runConstructors(construction: Construction, values: unknown[]): unknown {
  const { plan, depth, known } = construction;
  const outer = underway.pending;
  const sent: Sent = { construction, values, receiver: undefined };
  underway.pending = sent;
  try {
    const made = new plan.type(plan.hasConstructor ? plan.layout.argumentFor(values) : undefined);
    plan.suspectInstances = 0;
    // It may yet be thrown away, and until that is known it must not bind what it was handed.
    if (depth && loading.lastHandedIn > known && hasRules(plan.layout))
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
  started?: ModelInstance,
): unknown {
  const { plan } = construction;
  if (!started && plan.runsUserCode) return runConstructors(construction, values);
  const instance = started ?? new plan.type(BLANK);
  plan.layout.fill(instance, values);
  return complete(instance, construction);
}

/** An instance, or its refusal thrown as an error. */
export function orThrow(type: ModelType, result: unknown): ModelInstance {
  if (result instanceof Refusal) throw toError(type, result);
  return result as ModelInstance;
}

/** Every problem among the results for a model's fields, followed by `others`. */
export function refusalOf(
  type: ModelType,
  values: unknown[],
  source: Source,
  others?: Refusal,
): Refusal | undefined {
  let all: Refusal | undefined;
  type[LAYOUT].fields.forEach((field, index) => {
    const value = values[index];
    if (value instanceof Refusal) all = gather(all, value, ...pathIn(field, source));
  });
  if (others) all = gather(all, others);
  if (all) checkPartly(type, values, source, all);
  return all;
}

/**
 * An instance from the results of its fields, or a `Refusal` with every problem among them. `others`
 * is what became of the other keys of the input.
 */
export function assemble(
  construction: Construction,
  values: unknown[],
  isDerived: IsDerived | undefined,
  started?: ModelInstance,
  others?: KeptKeys | Refusal,
): unknown {
  const { plan, source } = construction;
  if (isDerived)
    for (const leader of plan.layout.leaders)
      leader.leads?.start(leader, plan.layout, values, isDerived);
  if (others instanceof Refusal) return refusalOf(plan.type, values, source, others);
  for (let index = 0; index < values.length; index++)
    if (values[index] instanceof Refusal) return refusalOf(plan.type, values, source);
  if (others) values.push(others);
  return construct(construction, values, started);
}
