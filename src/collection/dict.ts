import { isPlainObject, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { generateEntriesParser } from '../codegen/container-code.js';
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
import { gather, MAX_DEPTH, Refusal, refuse, tooDeep } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import type { LengthOptions } from '../kind/length.js';
import { LENGTH_OPTIONS, lengthRules } from '../kind/length.js';
import { dictFromCells } from '../text/dict.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { mapParts } from '../value/parts.js';
import { brokenRules, rule } from '../value/rule.js';
import type { Source } from '../value/source.js';
import type { ContainerSpec, Parse, RuntimeField } from '../value/spec.js';
import { nodeAt, showAsRead, viewOf } from './container.js';
import { acceptKey, DictHandler, sizeOf } from './dict-handler.js';
import { IN_RECORD } from './storage.js';

/** The options of `dict`. Lengths count keys. */
export interface DictOptions extends LengthOptions {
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
    if (key instanceof Refusal) all = gather(all, key, given);
    else if (keys && Object.hasOwn(stored, key))
      value = refuse('unique', 'a key that no other key becomes', given);
    else if (value !== undefined) put(stored, key, value);
    if (value instanceof Refusal) all = gather(all, value, given);
    if (all?.isFinal) break;
  }
  return all ?? stored;
}

/**
 * A field that holds a record whose every write is checked. The record given is copied.
 *
 * @example
 * a.dict(a.string(), { keys: a.string({ convert: (key: string) => key.toLowerCase() }) })
 */
export function dict<
  Value extends FieldLike | Hint<OneField>,
  Self = unknown,
  const Options = unknown,
>(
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
  const part = toPart('dict', value);
  const checked = fieldOptions<DictOptions>('dict', options, { ...LENGTH_OPTIONS, keys: 'any' });
  const keys = checked.keys === undefined ? undefined : toPart('dict keys', checked.keys);

  function open(node: Node, store: Properties): object {
    if (part.spec.read) showAsRead(node);
    return new DictHandler(node, store, part, keys).view;
  }

  const limits = lengthRules<number>(
    'dict',
    'key',
    checked,
    (limit) => (size) => size >= limit,
    (limit) => (size) => size <= limit,
  );
  const recheck = limits.length
    ? (stored: object) => brokenRules({ limits }, sizeOf(stored))
    : undefined;
  const parseParts: Parse<Properties> = (input, source, depth) =>
    parseEntries(part, keys, input, source, depth);
  /** Keys are counted once they are stored: a blank or `undefined` may leave none. */
  function withLimits(parse: Parse<Properties>): Parse<Properties> {
    if (!recheck) return parse;
    return (input, source, depth) => {
      const stored = parse(input, source, depth);
      return stored instanceof Refusal
        ? stored
        : (brokenRules({ limits }, Object.keys(stored as object).length) ?? stored);
    };
  }
  const parts = keys ? [part, keys] : [part];
  const spec: ContainerSpec = {
    sort: 'container',
    kind: 'dict',
    withOptions: (others) => dict(value, others),
    ...IN_RECORD,
    parts: () => parts,
    partAt: () => part,
    recheck,
    checkParts: recheck,
    parseParts,
    entries: {
      acceptKey: (key) => acceptKey(keys, key),
      write: (stored: Properties, key, value) =>
        new DictHandler(containerNode(stored, field), stored, part, keys).replace(key, value),
    },
    type: rule('type', 'a plain object', 'object', isPlainObject),
    text: {
      fromCells: (cell, source, depth) => dictFromCells(field, part, cell, source, depth),
      isJson: true,
    },
    ...lazyParsers(withLimits(parseParts), (shape) => {
      const generated = keys ? undefined : generateEntriesParser(part, shape);
      return generated && withLimits(generated);
    }),
    read: (stored, instance, at) => viewOf(nodeAt(field, stored, instance, at), stored, open),
    toJson(stored: Properties, depth) {
      const next = deeper(depth, stored);
      if (!part.spec.toJson) return { ...stored };
      return mapParts(field, stored, (_part, item) => part.toJson(item, next));
    },
  };
  const field: FieldDescriptor = createComposite(spec, checked);
  return checkDefault(field);
}
