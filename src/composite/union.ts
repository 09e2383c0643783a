import { assertArgument } from '../base/arguments.js';
import { isBlank, takesBlank } from '../field/blank-cells.js';
import { joinCells } from '../field/cells.js';
import type { Hint } from '../field/cures.js';
import { checkDefault, type FieldDescriptor } from '../field/field.js';
import type { Held, Kind, Parse } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import { lazyParsers } from '../field/parsers.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toPart,
  type ValueOf,
} from '../field/to-field.js';
import { isSelfDescribing, mayBeLeftOut } from '../field/traits.js';
import type { Exact, FieldOptions, FieldWith } from '../field/types.js';
import { createComposite, tracker } from './composite.js';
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

  const selecting: Partial<Kind> = {
    select,
    tracker: parts.some((part) => part.isMutable) ? tracker : undefined,
    read(stored, instance, place) {
      const [option, value] = select(stored);
      return option.read(value, instance, place);
    },
    toJson(stored, depth) {
      const [option, value] = select(stored);
      return option.toJson(value, depth);
    },
  };
  // Where every option stores a primitive as it reads, it does not matter which one took it.
  const isPrimitive = parts.every((part) => !part.isMutable && isSelfDescribing(part));
  const spec: Kind = {
    kind: 'union',
    // Each option reads the cell in its own way, unless `convert` comes first.
    fromCells(cell, _source, depth) {
      const joined = joinCells(cell);
      const hasBlankParts = joined !== '' && !mayBeLeftOut(field) && takesBlank(field);
      if (!hasBlankParts && isBlank(cell, depth)) return '';
      return field.options.convert ? joined : cell;
    },
    ...lazyParsers(general, (shape) => chooser().generate(shape, general)),
    ...(isPrimitive ? {} : selecting),
  };
  const field: FieldDescriptor = createComposite(spec, parts, fieldOptions('union', options));
  return checkDefault(field);
}
