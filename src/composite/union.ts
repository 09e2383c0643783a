import { assertArgument } from '../base/arguments.js';
import { lazyParsers } from '../codegen/parsers.js';
import { generateUnionParser } from '../codegen/union-code.js';
import { checkDefault, type FieldDescriptor } from '../field/field.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toPart,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldWith } from '../field/types.js';
import type { Hint } from '../interop/hints.js';
import { unionText } from '../text/choice.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { isSelfDescribing } from '../value/parts.js';
import type { ChoiceSpec, Held, Parse, Spec } from '../value/spec.js';
import { createComposite } from './composite.js';
import { Chooser } from './union-chooser.js';
import { otherwiseOption } from './union-otherwise.js';

/** The options of `union`. */
export interface UnionOptions {
  /** The model for every tag that no option has. A known tag never reaches it. */
  otherwise?: FieldLike;
}

/**
 * A field that takes what one of its options takes. A `oneOf` attribute that the models among them
 * share is their tag: it picks the option, and only that option's issues are reported. Otherwise
 * the first option that fits without losing a key of the input wins, or else the first that fits.
 *
 * @example
 * a.union([Card, Transfer])
 */
export function union<
  const Choices extends
    | readonly FieldLike[]
    | readonly Hint<'write union([string(), Book]), or for values oneOf([…])'>[],
  Self = unknown,
  const Options = unknown,
  Other extends FieldLike = never,
>(
  choices: Choices,
  options?: Exact<
    Options,
    FieldOptions<ValueOf<Choices[number] | Other>, InputOf<Choices[number] | Other>, Self> &
      UnionOptions
  > & { otherwise?: Other },
): FieldWith<
  ValueOf<Choices[number] | NoInfer<Other>>,
  InputOf<Choices[number] | NoInfer<Other>>,
  OutputOf<Choices[number] | NoInfer<Other>>,
  Options,
  Self
> {
  assertArgument(Array.isArray(choices) && choices.length, 'union', 'expected an array of options');
  const checked = fieldOptions<UnionOptions>('union', options, { otherwise: 'any' });
  const listed = choices.map((choice) => toPart('union', choice));
  const parts =
    checked.otherwise === undefined
      ? listed
      : [...listed, otherwiseOption(checked.otherwise, listed)];
  let known: Chooser | undefined;
  const chooser = (): Chooser => (known ??= new Chooser(field, parts));
  const general: Parse = (input, source, depth) => chooser().parse(input, source, depth);
  const select = (stored: unknown): Held => chooser().select(stored);

  const presenting: Pick<Spec, 'read' | 'toJson'> = {
    read(stored, instance, at) {
      const [option, value] = select(stored);
      return option.read(value, instance, at);
    },
    toJson(stored, depth) {
      const [option, value] = select(stored);
      return option.toJson(value, depth);
    },
  };
  // Where every option stores a primitive as it reads, it does not matter which one took it.
  const isPrimitive = parts.every((part) => !part.isMutable && isSelfDescribing(part));
  const spec: ChoiceSpec = {
    sort: 'choice',
    kind: 'union',
    withOptions: (others) => union(choices, others),
    parts: () => parts,
    select,
    isMutable: parts.some((part) => part.isMutable),
    text: unionText(() => field),
    ...lazyParsers(general, (shape) => generateUnionParser(chooser().shortcuts(), shape, general)),
    ...(isPrimitive ? {} : presenting),
  };
  const field: FieldDescriptor = createComposite(spec, checked);
  return checkDefault(field);
}
