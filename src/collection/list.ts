import { assertArgument } from '../base/arguments.js';
import type { Class, Properties } from '../base/protocol.js';
import { generateItemsParser, itemsTier } from '../codegen/container-code.js';
import { lazyParsers } from '../codegen/parsers.js';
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
import { containerNode, type Node } from '../instance/node.js';
import type { Hint, OneField } from '../interop/hints.js';
import { Refusal } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { LENGTH_OPTIONS, type LengthOptions, lengthRules } from '../kind/length.js';
import type { AnyModel, FieldsOf } from '../model/types.js';
import { listText, parseTextItems } from '../text/list.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { isSelfDescribing } from '../value/parts.js';
import { rule } from '../value/rule.js';
import type { ContainerSpec, Parse, RuntimeField } from '../value/spec.js';
import { nodeAt, showAsRead, viewOf } from './container.js';
import { assertKey, keyReader, sameKey } from './item-key.js';
import { ListHandler } from './list-handler.js';
import { parseItems } from './parse-items.js';
import { IN_ARRAY } from './storage.js';
import type { Sameness } from './unique.js';
import { checkAtCommit, refuseRepeats, sameValue, UniqueIndex } from './unique.js';

/** The options of `list`. */
export interface ListOptions<Name = string> extends LengthOptions {
  /** The attribute that identifies an item, for `restore`, `diff` and drafts. No two items have the same. */
  key?: Name;
  /** No two items are equal. */
  unique?: boolean;
  /** The list cannot be changed in place; assign a new one. */
  frozen?: boolean;
  /** In `parseText`, splits a cell into items, which are trimmed. */
  separator?: string;
}

/** The attributes of a model. Behind a `ref` may be one that is still being declared, whose names are not known. */
type KeyName<Item> =
  Item extends Class<infer Instance extends AnyModel> ? keyof FieldsOf<Instance> & string : string;

type Items<Item, Options> = Options extends { frozen: true }
  ? readonly ValueOf<Item>[]
  : ValueOf<Item>[];

function withoutRepeats(sameness: Sameness, parse: Parse<unknown[]>): Parse<unknown[]> {
  return (input, source, depth) => {
    const stored = parse(input, source, depth);
    return stored instanceof Refusal
      ? stored
      : (refuseRepeats(sameness, stored as unknown[], source) ?? stored);
  };
}

/**
 * A field that holds an array whose every mutation is checked. A refused call changes nothing. The
 * array that you give is copied, but instances in it are held as they are.
 *
 * The value is a Proxy of an array: `Array.isArray` accepts it, and `structuredClone` does not.
 *
 * @example
 * const Post = a.model({ tags: a.list(a.string(), { unique: true, default: () => [] }) });
 * const post = new Post({ tags: ['news'] });
 * post.tags.push('books', 'news'); // throws not yet in the list
 * post.tags; // ['news']
 * @throws TypeError if `item` is no field, model or schema, or if an option is wrong.
 */
export function list<
  Item extends FieldLike | Hint<OneField>,
  Self = unknown,
  const Options = unknown,
>(
  item: Item,
  options?: Exact<
    Options,
    FieldOptions<ValueOf<Item>[], readonly InputOf<Item>[], Self> & ListOptions<KeyName<Item>>
  >,
): FieldWith<Items<Item, Options>, readonly InputOf<Item>[], OutputOf<Item>[], Options, Self> {
  const part = toPart('list', item);
  const own = {
    ...LENGTH_OPTIONS,
    key: 'string',
    unique: 'boolean',
    frozen: 'boolean',
    separator: 'string',
  };
  const checked = fieldOptions<ListOptions & FieldOptions>('list', options, own);
  const { key, unique, frozen, separator } = checked;
  if (key !== undefined) assertKey(part, key);
  const byValue = unique ? sameValue(part) : undefined;
  const sameness = key === undefined ? byValue : sameKey(() => field, part, key, byValue);
  assertArgument(separator !== '', 'list', 'separator cannot be empty');
  const partAt = (): RuntimeField => part;
  const withRules = (parse: Parse<unknown[]>): Parse<unknown[]> =>
    sameness ? withoutRepeats(sameness, parse) : parse;
  const general = withRules((input, source, depth) => parseItems(partAt, input, source, depth));
  let readsAsStored: boolean | undefined;

  function open(node: Node, store: Properties): object {
    if (frozen && !part.spec.read) return Object.freeze([...(store as unknown as unknown[])]);
    readsAsStored ??= !part.spec.read || isSelfDescribing(part);
    if (!readsAsStored) showAsRead(node);
    return new ListHandler(node, store, part, readsAsStored, sameness).view;
  }

  const recheck = (stored: object): Refusal | undefined =>
    UniqueIndex.of(containerNode(stored, field), part, sameness as Sameness).refuseChanged();

  /** With `mayRepeat`, items may be the same until the commit. */
  function splice(
    stored: Properties,
    start: number,
    length: number,
    added: readonly unknown[],
    mayRepeat?: boolean,
  ): void {
    const node = containerNode(stored, field);
    const items = node.target as unknown as unknown[];
    if (
      mayRepeat &&
      sameness &&
      UniqueIndex.of(node, part, sameness).refuseAdded(
        start,
        items.slice(start, start + length),
        added,
      )
    ) {
      checkAtCommit(node, sameness);
    }
    new ListHandler(node, stored, part, false, mayRepeat ? undefined : sameness).replace(
      start,
      length,
      added,
    );
  }

  const parts = [part];
  const spec: ContainerSpec = {
    sort: 'container',
    kind: 'list',
    withOptions: (others) => list(item, others),
    ...IN_ARRAY,
    parts: () => parts,
    partAt,
    recheck: sameness && part.isMutable ? recheck : undefined,
    checkParts: sameness && ((stored, source) => refuseRepeats(sameness, stored, source)),
    items: {
      keyOf: key === undefined ? undefined : keyReader(part, key),
      splice: frozen ? undefined : splice,
    },
    tieParts: itemsTier(part),
    type: rule('type', 'an array', 'array', Array.isArray),
    limits: lengthRules<unknown[]>(
      'list',
      'item',
      checked,
      (limit) => (items) => items.length >= limit,
      (limit) => (items) => items.length <= limit,
    ),
    ...listText(() => field, part, checked),
    ...lazyParsers(parseTextItems(general, general), (shape) => {
      const generated = generateItemsParser(part, shape);
      const parse = generated && withRules(generated);
      return parse && shape === 'text' ? parseTextItems(parse, general) : parse;
    }),
    read: (stored, instance, at) => viewOf(nodeAt(field, stored, instance, at), stored, open),
    toJson(stored: unknown[], depth) {
      const next = deeper(depth, stored);
      return part.spec.toJson ? stored.map((one) => part.toJson(one, next)) : stored.slice();
    },
  };
  const field: FieldDescriptor = createComposite(spec, checked);
  return checkDefault(field);
}
