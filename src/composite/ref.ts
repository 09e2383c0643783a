import { assertArgument } from '../base/arguments.js';
import type { Class } from '../base/protocol.js';
import { parsersOf } from '../codegen/parsers.js';
import { checkDefault, type FieldDescriptor } from '../field/field.js';
import {
  asField,
  type FieldLike,
  type InputOf,
  type OutputOf,
  type TypesOf,
  toPart,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldWith } from '../field/types.js';
import type { Later } from '../model/types.js';
import { refText } from '../text/choice.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { anyPart, leafOf, modelOf, partsOf } from '../value/parts.js';
import type { ChoiceSpec, RuntimeField } from '../value/spec.js';
import { CompositeField, createComposite } from './composite.js';

/** The names of the options that decide what a missing value becomes. */
type Filling = 'default' | 'fallback';

/** Whether a field has a default or a fallback, which `optional` does not take away. */
type IsFilled<Like> = Like extends { readonly '~field': { value: infer Value; input: infer Input } }
  ? undefined extends Input
    ? undefined extends Value
      ? false
      : true
    : false
  : false;

type Present<Type, Given> = [Extract<keyof Given, Filling>] extends [never]
  ? Type
  : Exclude<Type, undefined>;

/**
 * The field that more options make of a model, field or schema.
 *
 * @group Supporting types
 */
export type WithOptions<Like, Given, Self = unknown> = FieldWith<
  Present<ValueOf<Like>, Given>,
  InputOf<Like>,
  Present<OutputOf<Like>, Given>,
  (IsFilled<Like> extends true ? Omit<Given, 'optional'> : Given) &
    (Given extends { path: unknown }
      ? unknown
      : { path: TypesOf<Like>['path' & keyof TypesOf<Like>] }),
  Self
>;

/** Whether a field can take the options itself. With two functions for one stage, it needs a `ref` around it. */
function takesOptions(field: RuntimeField, options: FieldOptions): boolean {
  const isOwn = (name: 'check' | 'convert'): boolean => !(options[name] && field.options[name]);
  return !modelOf(field) && !leafOf(field)?.standard && isOwn('check') && isOwn('convert');
}

/** A field like `field`, as if it had been declared with `added` too. */
function redeclare(field: RuntimeField, added: FieldOptions): unknown {
  const { spec, sensitive } = field;
  assertArgument(
    !(sensitive && leafOf(field) && (added.convert || added.fallback)),
    'ref',
    'give convert and fallback to the secret itself',
  );
  const isReplaced = added.fallback || added.default !== undefined;
  const kept = Object.entries(field.options).filter(
    ([name]) => !(isReplaced && (name === 'default' || name === 'fallback')),
  );
  const options = Object.freeze({ ...Object.fromEntries(kept), ...added });
  return (
    spec.withOptions?.(options as never) ??
    checkDefault(field.with(spec, options) as FieldDescriptor)
  );
}

function lookUp(target: () => unknown): RuntimeField {
  const field = toPart('ref', target());
  const { path, once } = field.options;
  assertArgument(!(path || once), 'ref', 'give path and once to the ref, not to its target');
  // The fields around a ref are declared before they could learn to give an envelope their name.
  assertArgument(
    !field.sensitive ||
      !anyPart(
        field,
        (part) => part.sensitive && leafOf(part),
        (part) => part.sensitive && !modelOf(part) && partsOf(part),
      ),
    'ref',
    'declare a secret directly, or in a model',
  );
  return field;
}

/**
 * Gives options to a model, field or schema.
 *
 * @example a.ref(Address, { optional: true, path: 'ship_to' })
 */
export function ref<Target extends FieldLike, Self = unknown, const Given = unknown>(
  target: Target,
  options?: Exact<Given, FieldOptions<ValueOf<Target>, InputOf<Target>, Self>>,
): WithOptions<Target, Given, Self>;
/**
 * The same for one that is looked up on first use, and so may be declared later.
 *
 * @example a.ref(() => Address, { optional: true })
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
export function ref(like: unknown, given?: unknown): unknown {
  const options = fieldOptions<FieldOptions>('ref', given);
  const direct = asField(like);
  if (direct && takesOptions(direct, options)) return redeclare(direct, options);
  assertArgument(
    direct || typeof like === 'function',
    'ref',
    'expected a model, field or schema, or a function that gives one',
  );
  const target = direct ? (): unknown => like : (like as () => unknown);
  let found: RuntimeField | undefined;
  const field = (): RuntimeField => (found ??= lookUp(target));
  const spec: ChoiceSpec = {
    sort: 'choice',
    kind: 'ref',
    withOptions: (others) => ref(like as FieldLike, others),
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
  // Until the target exists, it is not known to hold a secret, and a fixed default cannot be checked.
  const self: CompositeField = direct
    ? createComposite(spec, options)
    : new CompositeField(spec, options);
  return direct ? checkDefault(self) : self;
}
