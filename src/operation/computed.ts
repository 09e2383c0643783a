import { assertArgument, assertFunction } from '../base/arguments.js';
import { readOptions } from '../base/options.js';
import {
  type Class,
  type Descriptor,
  LAYOUT,
  type Properties,
  UNATTACHED,
  WRAPPED,
} from '../base/protocol.js';
import { collectMade } from '../base/state.js';
import { type FieldLike, type InputOf, toPart, type ValueOf } from '../field/to-field.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { forEachChild, type Holder, nodeFor, nodeOf } from '../instance/node.js';
import type { Hint, OneField } from '../interop/hints.js';
import { unwrap } from '../interop/vue.js';
import { copyRefusal, gather, type Key, Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { childOf, containerOf, pathIn } from '../value/parts.js';
import { AS_REFUSAL, type AsRefusal } from '../value/refusal-for.js';
import { type Source, VALUES } from '../value/source.js';
import type { Computation, RuntimeField } from '../value/spec.js';
import { type Cached, type Compute, readCached } from './cached.js';

/** A cached attribute that `Like` checks, and writes to JSON. */
export interface ComputedField<Like, Self> extends Cached<ValueOf<Like>, Self> {
  /** For the type checker only. */
  readonly '~computed': Like;
}

/** The options of `computed`. */
export interface ComputedOptions {
  /** Works the value out with each write, and refuses a write after which the field refuses it. */
  eager?: boolean | undefined;
}

/** A change to what was `made` for a computed value would be gone with the cache, so it is refused. */
function freeze(field: RuntimeField, target: Properties, made: Set<object>): void {
  if (!containerOf(field) && !made.delete(target)) return;
  nodeFor(target, field).frozenBy++;
  forEachChild({ target, field }, (child, owner) => freeze(owner, child, made));
}

/** The path from `root` down to `wanted`, as input from `source` spells it. */
function pathTo(wanted: object, root: Holder, source: Source): Key[] | undefined {
  const found = new Map([[unwrap(root.target), { holder: root, path: [] as Key[] }]]);
  for (const [target, { holder, path }] of found) {
    if (target === wanted) return path;
    const table = containerOf(holder.field) ? undefined : (target as ModelInstance)[LAYOUT];
    forEachChild(holder, (child, field, key) => {
      const attribute = table?.byName.get(key as string);
      const keys = attribute ? pathIn(attribute, source) : [key];
      if (!found.has(child))
        found.set(child, { holder: { target: child, field }, path: [...path, ...keys] });
    });
  }
  return undefined;
}

/** The error for a computed value that its field refuses. A rule that reads it reports it as an issue. */
function errorFor(instance: object, field: RuntimeField, refusal: Refusal): Error {
  for (const problem of refusal.problems) problem.mayRepeat = true;
  const error = toError(instance, gather(undefined, copyRefusal(refusal), field.name));
  const asRefusal: AsRefusal = (stored, part, source) => {
    const [owner, target] = part ? (childOf(part, stored) ?? []) : [part, stored as Properties];
    const path = target && pathTo(unwrap(instance), { target, field: owner }, source);
    return gather(
      undefined,
      copyRefusal(refusal),
      ...(path ? [...path, ...pathIn(field, source)] : []),
    );
  };
  return Object.defineProperty(error, AS_REFUSAL, { value: asRefusal });
}

function computedDescriptor(
  given: RuntimeField,
  compute: Compute,
  isEager: boolean,
): Descriptor<unknown, object> {
  const through: Computation['through'] = (view, checker) =>
    computedDescriptor(checker, (instance) => compute(view(instance)), isEager);
  const field = Object.assign(given.with(given.spec, given.options), {
    computation: { field: given, isEager, through },
  });

  function computeStored(instance: object): unknown {
    const made = field.isMutable ? new Set<object>() : undefined;
    const stored = collectMade(made, () => field.accept(compute(instance), VALUES, 1));
    if (stored instanceof Refusal) throw errorFor(instance, field, stored);
    const found = childOf(field, stored);
    if (found && made) freeze(...found, made);
    return stored;
  }

  // `keptField` writes the kept keys as the document of `{}`, which is no instance and has nothing
  // to compute.
  field.held = (instance) =>
    LAYOUT in instance ? readCached(instance, field.name, field, computeStored) : undefined;
  const descriptor = {
    doc: given.options.doc,
    get: (instance: object) => field.read(field.held(instance), instance, field.name),
    delete: (instance: object) => void nodeOf(instance)?.cache?.delete(field),
    setName(owner: Class, name: string): void {
      const isDeclared = (owner as ModelType)[LAYOUT]?.declared.get(name) === field;
      assertArgument(isDeclared, name, 'declare a computed attribute in model() or extend()');
    },
    [WRAPPED]: field,
    [UNATTACHED]: (): object =>
      field.name ? computedDescriptor(given, compute, isEager) : descriptor,
  };
  return descriptor;
}

/**
 * A `cached` attribute that is in `toJSON` and the output schema, and that input cannot set.
 * `field` checks the value, and gives its JSON form: when it is read or, with `eager`, with each write.
 *
 * @example
 * Line.extend({ total: a.computed(a.number(), (line) => line.price * line.count, { eager: true }) })
 */
export function computed<Like extends FieldLike | Hint<OneField>, Self = unknown>(
  field: Like,
  compute: (instance: Self) => NoInfer<InputOf<Like>>,
  options?: ComputedOptions,
): ComputedField<Like, Self> {
  const given = toPart('computed', field);
  assertFunction('computed', compute);
  assertArgument(!given.options.fallback, 'computed', 'give a default in place of a fallback');
  const { eager = false } = readOptions('computed', options, { eager: 'boolean' });
  return computedDescriptor(given, compute as Compute, eager) as never;
}
