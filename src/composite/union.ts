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
>(
  choices: Choices,
  options?: Exact<Options, FieldOptions<ValueOf<Choices[number]>, InputOf<Choices[number]>, Self>>,
): FieldWith<
  ValueOf<Choices[number]>,
  InputOf<Choices[number]>,
  OutputOf<Choices[number]>,
  Options,
  Self
> {
  assertArgument(Array.isArray(choices) && choices.length, 'union', 'expected an array of options');
  const parts = choices.map((choice) => toPart('union', choice));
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
    parts: () => parts,
    select,
    isMutable: parts.some((part) => part.isMutable),
    text: unionText(() => field),
    ...lazyParsers(general, (shape) => generateUnionParser(chooser().shortcuts(), shape, general)),
    ...(isPrimitive ? {} : presenting),
  };
  const field: FieldDescriptor = createComposite(spec, fieldOptions('union', options));
  return checkDefault(field);
}
