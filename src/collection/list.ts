import { generate } from '../base/generate.js';
import type { Properties } from '../base/protocol.js';
import { createComposite } from '../field/composite.js';
import type { RuntimeField } from '../field/field.js';
import { acceptCode, scopeOf } from '../field/glue.js';
import { type Kind, rule, type Source } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toField,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldOptions, FieldWith } from '../field/types.js';
import type { Node } from '../instance/node.js';
import { gather, MAX_DEPTH, Refusal, tooDeep } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { LENGTH_OPTIONS, type LengthOptions, lengthRules } from '../kind/length.js';
import { placed, viewOf } from './container.js';
import { ListGuard } from './list-handler.js';
import { refuseRepeats } from './unique.js';

/** The options of `list`. */
export interface ListOptions extends LengthOptions {
  /** No two items are equal. */
  unique?: boolean;
  /** The list cannot be changed in place; assign a new one. */
  frozen?: boolean;
}

type Items<Item, Options> = Options extends { frozen: true }
  ? readonly ValueOf<Item>[]
  : ValueOf<Item>[];

type Parse = (input: unknown[], source: Source, depth: number) => unknown;

/** Accepts the items of an array into `stored`, whose first `done` entries are already there. */
export function parseItems(
  partAt: (index: number) => RuntimeField,
  input: unknown[],
  source: Source,
  depth: number,
  stored: unknown[] = [],
  done = 0,
): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  let all: Refusal | undefined;
  for (let index = 0; index < input.length && !all?.final; index++) {
    if (index >= done) {
      const part = partAt(index);
      const item = input[index];
      // In an array, JSON can write an absent item only as null.
      const absent = item === null && source.json && part.omissible && !part.options.nullable;
      stored[index] = part.accept(absent ? undefined : item, source, depth + 1);
    }
    const result = stored[index];
    if (result instanceof Refusal) all = gather(all, result, index);
  }
  return all ?? stored;
}

function itemsParser(item: RuntimeField): Parse {
  const general = (
    input: unknown[],
    source: Source,
    depth: number,
    stored?: unknown[],
    done?: number,
  ): unknown => parseItems(() => item, input, source, depth, stored, done);
  if (item.omissible) return general;
  const scope = scopeOf({ general, Refusal });
  const accept = acceptCode(
    scope,
    item,
    'v',
    '{stored[i]=v;return general(input,source,depth,stored,i+1)}',
  );
  const body = `return(input,source,depth)=>{
if(depth>=${MAX_DEPTH}||source.text!==undefined)return general(input,source,depth);
const length=input.length,stored=new Array(length),next=depth+1;
for(let i=0;i<length;i++){let v=input[i];${accept}stored[i]=v}
return stored}`;
  return generate<Parse>('list', scope, body) ?? general;
}

/**
 * A field that holds a real array whose every mutation is checked, all or nothing per call.
 * The array given is copied.
 *
 * @example
 * a.list(a.string(), { unique: true, default: () => [] })
 */
export function list<Item extends FieldLike, Self = unknown, const Options = unknown>(
  item: Item,
  options?: Exact<
    Options,
    FieldOptions<ValueOf<Item>[], readonly InputOf<Item>[], Self> & ListOptions
  >,
): FieldWith<Items<Item, Options>, readonly InputOf<Item>[], OutputOf<Item>[], Options, Self> {
  const part = toField('list', item);
  const own = { ...LENGTH_OPTIONS, unique: 'boolean', frozen: 'boolean' };
  const checked = fieldOptions<ListOptions>('list', options, own);
  const { unique, frozen } = checked;
  const parse = itemsParser(part);
  const repeats = (items: unknown[]): Refusal | undefined => refuseRepeats(part, items);
  const open = (node: Node, store: Properties): object =>
    frozen && !part.spec.read
      ? Object.freeze([...(store as unknown as unknown[])])
      : new ListGuard(node, store, part).open();
  const spec: Kind = {
    kind: 'list',
    deep: true,
    watchful: unique && part.deep,
    rules: [
      rule('type', 'an array', 'array', Array.isArray),
      ...lengthRules<unknown[]>(
        'list',
        'item',
        checked,
        (limit) => (items) => items.length >= limit,
        (limit) => (items) => items.length <= limit,
      ),
    ],
    fromText: (text) => [text],
    parse: !unique
      ? parse
      : (input: unknown[], source, depth) => {
          const stored = parse(input, source, depth);
          return stored instanceof Refusal ? stored : (repeats(stored as unknown[]) ?? stored);
        },
    recheck: unique ? repeats : undefined,
    part: () => part,
    read: (stored, owner, at) => viewOf(placed(field, stored, owner, at), stored, open),
    toJson(stored: unknown[], depth) {
      const next = deeper(depth, stored);
      return part.spec.toJson ? stored.map((one) => part.toJson(one, next)) : stored.slice();
    },
  };
  const field: RuntimeField = createComposite(spec, [part], checked);
  return field as never;
}
