import { assertArgument, assertFunction } from '../base/arguments.js';
import {
  type Class,
  type Descriptor,
  LAYOUT,
  type Properties,
  UNATTACHED,
  WRAPPED,
} from '../base/protocol.js';
import { type FieldLike, type InputOf, toPart, type ValueOf } from '../field/to-field.js';
import type { ModelType } from '../instance/layout.js';
import { forEachChild, nodeFor, nodeOf } from '../instance/node.js';
import type { Hint, OneField } from '../interop/hints.js';
import { Refusal } from '../issue/refusal.js';
import { throwRefusal } from '../issue/validation-error.js';
import { childOf, containerOf } from '../value/parts.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { type Cached, type Compute, readCached } from './cached.js';

/** A cached attribute that `Like` checks, and writes to JSON. */
export interface ComputedField<Like, Self> extends Cached<ValueOf<Like>, Self> {
  /** For the type checker only. */
  readonly '~computed': Like;
}

/** A change to a list or dict that was computed would be gone with the cache, so it is refused. */
function freezeContainers(field: RuntimeField, target: Properties): void {
  if (!containerOf(field)) return;
  nodeFor(target, field).frozenBy++;
  forEachChild({ target, field }, (child, owner) => freezeContainers(owner, child));
}

function describe(given: RuntimeField, compute: Compute): Descriptor<unknown, object> {
  const through = (view: (instance: object) => object): Descriptor<unknown, object> =>
    describe(given, (instance) => compute(view(instance)));
  const field = Object.assign(given.with(given.spec, given.options), {
    computation: { field: given, through },
  });

  function computeStored(instance: object): unknown {
    const stored = field.accept(compute(instance), VALUES, 1);
    if (stored instanceof Refusal) throwRefusal(instance, field.name, stored);
    const found = childOf(field, stored);
    if (found) freezeContainers(...found);
    return stored;
  }

  // The kept keys are written as the document of an object that holds nothing.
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
    [UNATTACHED]: (): object => (field.name ? describe(given, compute) : descriptor),
  };
  return descriptor;
}

/**
 * A `cached` attribute that is in `toJSON` and the output schema, and that input cannot set.
 * `field` checks the value, and gives its JSON form.
 *
 * @example
 * Line.extend({ total: a.computed(a.number(), (line) => line.price * line.count) })
 */
export function computed<Like extends FieldLike | Hint<OneField>, Self = unknown>(
  field: Like,
  compute: (instance: Self) => NoInfer<InputOf<Like>>,
): ComputedField<Like, Self> {
  const given = toPart('computed', field);
  assertFunction('computed', compute);
  assertArgument(!given.options.fallback, 'computed', 'give a default in place of a fallback');
  return describe(given, compute as Compute) as never;
}
