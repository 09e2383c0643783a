// The rules that look at more than one value: invariants, and `check` and `unique` around values
// that can change inside.

import { assertArgument } from '../base/arguments.js';
import { readPath } from '../base/path.js';
import { LAYOUT, NODE, type Properties } from '../base/protocol.js';
import { show } from '../base/show.js';
import { activity } from '../base/state.js';
import type { ModelInstance, ModelType, NamedInvariant } from '../instance/layout.js';
import { mutableFieldsOf, Node, type Reached } from '../instance/node.js';
import { gather, judge, type Key, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { childOf, containerOf, pathIn } from '../value/parts.js';
import { refusalFor } from '../value/refusal-for.js';
import { type Source, VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';

/** A path into an instance, by attribute names or JSON keys, as input from `source` spells it. */
export function spellPath(
  field: RuntimeField | undefined,
  held: unknown,
  path: Key[],
  source: Source,
): Key[] {
  const [owner, target] = field ? (childOf(field, held) ?? []) : [field, held as Properties];
  const [key, ...rest] = path;
  if (!target || key === undefined) return path;
  const container = containerOf(owner);
  if (container) {
    const step = container.isIndexed ? +key : `${key}`;
    if (!Object.hasOwn(target, step)) return path;
    return [step, ...spellPath(container.partAt(step), target[step], rest, source)];
  }
  const { declared, byName } = (target as ModelInstance)[LAYOUT];
  const named = declared.get(`${key}`);
  const part =
    named ?? [...declared.values()].find((one) => one.path.every((step, at) => step === path[at]));
  if (!part) return path;
  const below = named ? rest : path.slice(part.path.length);
  const stored = below.length && byName.has(part.name) ? part.held(target) : undefined;
  return [...pathIn(part, source), ...spellPath(part, stored, below, source)];
}

/** The instances that writes went into, or that they added, at or below some children. */
function writtenIn(changed: readonly Reached[]): Set<object> {
  const written = new Set<object>();
  const inside = new Set(changed);
  for (const { node, through, replacement } of inside) {
    for (const child of through) inside.add(child);
    if (node.layout) written.add(node.target);
    if (!replacement || replacement.isReorder) continue;
    const before = new Set(replacement.removed);
    for (const stored of replacement.added) {
      const child = childOf(replacement.field, stored)?.[1];
      if (child && LAYOUT in child && !before.has(stored)) written.add(child);
    }
  }
  return written;
}

/** Where the issue of a broken invariant belongs, after writes inside the `changed` children. */
function placeOf(
  instance: ModelInstance,
  { name, field }: NamedInvariant,
  source: Source,
  changed: readonly Reached[] = [],
): Key[] {
  const given =
    typeof field === 'function' ? field(instance as never, writtenIn(changed)) : field && [field];
  const path = typeof given === 'string' ? readPath(given) : (given ?? []);
  assertArgument(Array.isArray(path), `invariant "${name}"`, `field gave no path: ${show(given)}`);
  return spellPath(undefined, instance, path, source);
}

function runInvariant(
  instance: ModelInstance,
  declared: NamedInvariant,
  source: Source,
  changed?: readonly Reached[],
): Refusal | undefined {
  const { name, check } = declared;
  const { invariant, isRuleRunning } = activity;
  activity.invariant = name;
  activity.isRuleRunning = true;
  activity.busy++;
  try {
    const answer = check(instance as never);
    const refusal = answer === true ? undefined : judge(answer, 'invariant', `"${name}" to hold`);
    if (!refusal) return undefined;
    for (const problem of refusal.problems)
      Object.assign(problem, { limit: name, value: instance });
    return gather(undefined, refusal, ...placeOf(instance, declared, source, changed));
  } catch (error) {
    return refusalFor(error, instance, undefined, source);
  } finally {
    activity.busy--;
    activity.isRuleRunning = isRuleRunning;
    activity.invariant = invariant;
  }
}

/** What `invariants` refuse of an instance. */
export function checkInvariants(
  instance: ModelInstance,
  invariants: readonly NamedInvariant[],
  source: Source,
  changed?: readonly Reached[],
): Refusal | undefined {
  let all: Refusal | undefined;
  for (const invariant of invariants) {
    const refusal = runInvariant(instance, invariant, source, changed);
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
  const refusal =
    layout && checkInvariants(target as ModelInstance, layout.invariants, VALUES, changed);
  if (refusal) throw toError(target, refusal);
}
