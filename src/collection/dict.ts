import { isPlainObject, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { createComposite } from '../field/composite.js';
import type { RuntimeField } from '../field/field.js';
import { readJson } from '../field/json-text.js';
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
import { gather, MAX_DEPTH, Refusal, refuse, tooDeep } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { mapParts, placed, viewOf } from './container.js';
import { acceptKey, DictGuard } from './dict-handler.js';

/** The options of `dict`. */
export interface DictOptions {
  /** A field of text that checks each key. With `convert` or `trim` it also normalises them. */
  keys?: FieldLike;
}

type Entries<Value, Options> = Options extends { keys: infer Keys }
  ? string extends ValueOf<Keys>
    ? Record<string, Value>
    : Partial<Record<ValueOf<Keys> & string, Value>>
  : Record<string, Value>;

function parseEntries(
  part: RuntimeField,
  keys: RuntimeField | undefined,
  input: Properties,
  source: Source,
  depth: number,
): unknown {
  if (depth >= MAX_DEPTH) return tooDeep();
  const stored: Properties = {};
  let all: Refusal | undefined;
  for (const given of Object.keys(input)) {
    const key = acceptKey(keys, given);
    let value = part.accept(input[given], source, depth + 1);
    if (key instanceof Refusal) all = gather(all, key);
    else if (keys && Object.hasOwn(stored, key))
      value = refuse('unique', 'a key that no other key becomes', given);
    else if (value !== undefined) put(stored, key, value);
    if (value instanceof Refusal) all = gather(all, value, given);
    if (all?.final) break;
  }
  return all ?? stored;
}

/**
 * A field that holds a record whose every write is checked. The record given is copied.
 *
 * @example
 * a.dict(a.string(), { keys: a.string({ convert: (key: string) => key.toLowerCase() }) })
 */
export function dict<Value extends FieldLike, Self = unknown, const Options = unknown>(
  value: Value,
  options?: Exact<
    Options,
    FieldOptions<Record<string, ValueOf<Value>>, Record<string, InputOf<Value>>, Self> & DictOptions
  >,
): FieldWith<
  Entries<ValueOf<Value>, Options>,
  Entries<InputOf<Value>, Options>,
  Entries<OutputOf<Value>, Options>,
  Options,
  Self
> {
  const part = toField('dict', value);
  const checked = fieldOptions<DictOptions>('dict', options, { keys: 'any' });
  const keys = checked.keys === undefined ? undefined : toField('dict keys', checked.keys);
  const open = (node: Node, store: Properties): object =>
    new DictGuard(node, store, part, keys).open();
  const spec: Kind = {
    kind: 'dict',
    deep: true,
    rules: [rule('type', 'a plain object', 'object', isPlainObject)],
    fromText: readJson,
    parse: (input, source, depth) => parseEntries(part, keys, input, source, depth),
    part: () => part,
    read: (stored, owner, at) => viewOf(placed(field, stored, owner, at), stored, open),
    toJson(stored, depth) {
      const next = deeper(depth, stored);
      return mapParts(field, stored, (_part, item) => part.toJson(item, next));
    },
  };
  const field: RuntimeField = createComposite(spec, keys ? [part, keys] : [part], checked);
  return field as never;
}
