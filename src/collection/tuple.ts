import { assertArgument } from '../base/arguments.js';
import { createComposite } from '../composite/composite.js';
import { checkDefault, type FieldDescriptor } from '../field/field.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toPart,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldWith } from '../field/types.js';
import type { Node } from '../instance/node.js';
import type { Hint } from '../interop/hints.js';
import { deeper } from '../issue/validation-error.js';
import { tupleFromCells } from '../text/rows.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { mapParts } from '../value/parts.js';
import { rule } from '../value/rule.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { nodeAt, readParts, viewOf } from './container.js';
import { parseItems } from './parse-items.js';
import { IN_ARRAY } from './storage.js';

type Values<Items> = { readonly [Index in keyof Items]: ValueOf<Items[Index]> };
type Inputs<Items> = { readonly [Index in keyof Items]: InputOf<Items[Index]> };
type Outputs<Items> = { -readonly [Index in keyof Items]: OutputOf<Items[Index]> };

/**
 * A field that holds a frozen array with one field for each position.
 *
 * @example
 * a.tuple([a.number(), a.number()])
 */
export function tuple<
  const Items extends readonly FieldLike[] | readonly Hint<'write tuple([string(), number()])'>[],
  Self = unknown,
  const Options = unknown,
>(
  items: Items,
  options?: Exact<Options, FieldOptions<Values<Items>, Inputs<Items>, Self>>,
): FieldWith<Values<Items>, Inputs<Items>, Outputs<Items>, Options, Self> {
  assertArgument(Array.isArray(items), 'tuple', 'expected an array of fields');
  const parts = items.map((item) => toPart('tuple', item));
  const partAt = (index: unknown): RuntimeField => parts[Number(index)] as RuntimeField;
  const fits = (value: unknown): boolean => Array.isArray(value) && value.length === parts.length;
  const open = (node: Node, store: object): object => Object.freeze(readParts(node, store));
  const spec: ContainerSpec = {
    sort: 'container',
    kind: 'tuple',
    withOptions: (others) => tuple(items, others),
    ...IN_ARRAY,
    parts: () => parts,
    partAt,
    type: rule('type', `an array of ${parts.length}`, parts.length, fits),
    text: {
      fromCells: (cell, source, depth) => tupleFromCells(field, cell, source, depth),
      isJson: true,
    },
    parse: (input, source, depth) => parseItems(partAt, input, source, depth),
    read(stored, instance, at) {
      const node = nodeAt(field, stored, instance, at);
      // A `Date` can be changed, so a tuple whose parts have forms of their own is built anew.
      return parts.some((part) => part.spec.read) ? open(node, stored) : viewOf(node, stored, open);
    },
    toJson: (stored, depth) =>
      mapParts(field, stored, (part, item) => part.toJson(item, deeper(depth, stored))),
  };
  const field: FieldDescriptor = createComposite(spec, fieldOptions('tuple', options));
  return checkDefault(field);
}
