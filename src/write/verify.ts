import { checking } from '../base/checking.js';
import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import { type Source, VALUES } from '../field/kind.js';
import { type Instance, LAYOUT, type ModelType, type NamedInvariant } from '../instance/layout.js';
import { eachDeepPart, keysOf, NODE, Node, traffic } from '../instance/node.js';
import { gather, judge, type Key, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';

/** Bits of `Node.dirty`: the node was written itself, or something inside it was. */
export const WRITTEN = 1;
export const WRITTEN_INSIDE = 2;

function run(
  instance: Instance,
  { name, field, check }: NamedInvariant,
  source: Source,
): Refusal | undefined {
  const outer = checking.invariant;
  checking.invariant = name;
  traffic.busy++;
  let answer: unknown;
  try {
    answer = check(instance as never);
  } finally {
    traffic.busy--;
    checking.invariant = outer;
  }
  const refusal = answer === true ? undefined : judge(answer, 'invariant', `"${name}" to hold`);
  if (!refusal) return undefined;
  for (const problem of refusal.problems) problem.limit = name;
  if (field === undefined) return refusal;
  const path = instance[LAYOUT].byName.get(field)?.pathIn(source) ?? [field];
  return gather(undefined, refusal, ...path);
}

/** What the invariants of an instance refuse. */
export function checkInvariants(
  instance: Instance,
  source: Source,
  invariants = instance[LAYOUT].invariants,
): Refusal | undefined {
  let all: Refusal | undefined;
  for (const invariant of invariants) {
    const refusal = run(instance, invariant, source);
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
  if (!named.length || refusal.final) return;
  const standIn = Object.create(type.prototype) as Instance;
  // A node that claims to be live keeps `cached` from linking real children to the stand-in.
  standIn[NODE] = Object.assign(new Node(standIn), { live: true });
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
      const broken = run(standIn, invariant, source);
      if (broken) gather(refusal, broken);
    } catch {}
  }
}

/** Runs the `check` of a nested model, union or ref again. A container runs its own. */
function recheck(field: RuntimeField, stored: unknown): Refusal | undefined {
  if (!field.watchful || field.spec.part || stored == null) return undefined;
  return field.check(stored) ?? (field.spec.pick && recheck(...field.spec.pick(stored as never)));
}

/** The instance that a node belongs to, and the path from there. */
function locate(node: Node): [owner: object, path: Key[]] {
  const { field, at, owner = node.target } = node;
  if (!field || at === undefined) return [owner, []];
  if (typeof at === 'string') return [owner, [at]];
  return [owner, [...locate(at as Node)[1], ...keysOf(at as Node, node).slice(0, 1)]];
}

/** The error for a refusal at a node, made by `make`, with the whole path from its instance. */
export function errorAt(node: Node, refusal: Refusal, make = toError): Error {
  const [owner, path] = locate(node);
  return make(owner, gather(undefined, refusal, ...path));
}

/** Throws if a node breaks a rule that looks at more than one value. */
export function verify(node: Node): void {
  const { target, field } = node;
  let all: Refusal | undefined;
  if (node.dirty & WRITTEN_INSIDE) {
    all = field?.spec.recheck?.(target as never);
    if (field ? field.spec.inner?.().some((part) => part.watchful) : true) {
      eachDeepPart(target as Properties, field, (part, stored, key) => {
        const refusal = recheck(part, stored);
        if (refusal) all = gather(all, refusal, key);
      });
    }
  }
  all ??= field ? field.check(target) : checkInvariants(target as Instance, VALUES);
  if (all) throw errorAt(node, all);
}
