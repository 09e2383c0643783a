import { assertArgument } from '../base/arguments.js';
import type { Class } from '../base/protocol.js';
import { parsersOf } from '../codegen/parsers.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toPart,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldWith } from '../field/types.js';
import type { Later } from '../model/types.js';
import { refText } from '../text/choice.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { modelOf } from '../value/parts.js';
import type { RuntimeField, Spec } from '../value/spec.js';
import { CompositeField } from './composite.js';

function lookUp(target: () => unknown): RuntimeField {
  const field = toPart('ref', target());
  const { path, once } = field.options;
  assertArgument(!(path || once), 'ref', 'give path and once to the ref, not to its target');
  // The fields around a ref are declared before they could learn to give an envelope their name.
  assertArgument(
    !field.sensitive || modelOf(field),
    'ref',
    'declare a secret directly, or in a model',
  );
  return field;
}

/**
 * A field for a model, field or schema that is looked up on first use. It allows recursion, and
 * gives options to a nested model or a Standard Schema.
 *
 * @example
 * a.ref(() => Address, { optional: true })
 */
export function ref<Target extends FieldLike, Self = unknown, const Given = unknown>(
  target: () => Target,
  options?: Exact<Given, FieldOptions<ValueOf<Target>, InputOf<Target>, Self>>,
): FieldWith<ValueOf<Target>, InputOf<Target>, OutputOf<Target>, Given, Self>;
/**
 * A field for the model that is being declared, or one declared later that refers back to it.
 * The annotation keeps the type checker out of the circle.
 *
 * @example
 * class Tree extends a.model({ children: a.list(a.ref((): a.Class<Tree> => Tree)) }) {}
 */
export function ref<Target, Self = unknown, const Given = unknown>(
  target: () => Class<Target>,
  options?: Exact<Given, FieldOptions<Target, unknown, Self>>,
): FieldWith<NoInfer<Target>, NoInfer<Target> | Later<Target>, Later<Target>, Given, Self>;
export function ref(target: () => unknown, given?: unknown): unknown {
  assertArgument(
    typeof target === 'function' && !target.prototype?.toJSON,
    'ref',
    'expected a function such as () => Book',
  );
  let found: RuntimeField | undefined;
  const field = (): RuntimeField => (found ??= lookUp(target));
  const spec: Spec = {
    sort: 'choice',
    kind: 'ref',
    // Its target is not known yet, and may be a model or a container.
    isMutable: true,
    takesUndefined: true,
    parts: () => [field()],
    select: (stored) => [field(), stored],
    text: refText(() => self, field),
    ...parsersOf(field),
    read: (stored, instance, at) => field().read(stored, instance, at),
    toJson: (stored, depth) => field().toJson(stored, depth),
  };
  // A fixed default cannot be checked yet: the target may not exist.
  const self: RuntimeField = new CompositeField(spec, fieldOptions('ref', given));
  return self;
}
