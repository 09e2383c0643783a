import { isPlainObject, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { createComposite, tracker } from '../composite/composite.js';
import type { Hint, OneField } from '../field/cures.js';
import { checkDefault, type FieldDescriptor } from '../field/field.js';
import { acceptCode, glueScope } from '../field/glue.js';
import { jsonCell } from '../field/json-text.js';
import type { Kind, Parse, RuntimeField } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import { lazyParsers } from '../field/parsers.js';
import { mapParts } from '../field/parts.js';
import { rule } from '../field/rule.js';
import type { Shape, Source } from '../field/source.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toPart,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldOptions, FieldWith } from '../field/types.js';
import type { Node } from '../instance/node.js';
import { gather, MAX_DEPTH, Refusal, refuse, tooDeep } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { nodeAt, showAsRead, viewOf } from './container.js';
import { acceptKey, DictHandler } from './dict-handler.js';
import { dictFromCells } from './dict-text.js';
import { gatherCode } from './parse-items.js';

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
    if (all?.isFinal) break;
  }
  return all ?? stored;
}

/** `parseEntries` for a dict that takes any key, generated. */
function generateEntriesParser(part: RuntimeField, shape: Shape): Parse<Properties> | undefined {
  const scope = glueScope({ gather, tooDeep, put, hasOwn: Object.prototype.hasOwnProperty });
  return scope.run(
    'dict',
    `return function parseDict(input, source, depth) {
      if (depth >= ${MAX_DEPTH}) return tooDeep();
      const stored = {}, partDepth = depth + 1;
      let refusal, prepared;
      for (const key in input) {
        if (!hasOwn.call(input, key)) continue;
        let item = input[key];
        ${acceptCode(scope, part, 'item', shape, gatherCode('key'))}
        if (item !== undefined) put(stored, key, item);
      }
      return refusal ?? stored;
    };`,
  );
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
  const checked = fieldOptions<DictOptions>('dict', options, { keys: 'any' });
  const keys = checked.keys === undefined ? undefined : toPart('dict keys', checked.keys);

  function open(node: Node, store: Properties): object {
    if (part.spec.read) showAsRead(node);
    return new DictHandler(node, store, part, keys).view;
  }

  const spec: Kind = {
    kind: 'dict',
    tracker,
    container: { partAt: () => part },
    rules: [rule('type', 'a plain object', 'object', isPlainObject)],
    fromCells: (cell, source, depth) => dictFromCells(field, part, cell, source, depth),
    fromText: jsonCell,
    ...lazyParsers(
      (input, source, depth) => parseEntries(part, keys, input, source, depth),
      (shape) => (keys ? undefined : generateEntriesParser(part, shape)),
    ),
    read: (stored, instance, place) => viewOf(nodeAt(field, stored, instance, place), stored, open),
    toJson(stored: Properties, depth) {
      const next = deeper(depth, stored);
      if (!part.spec.toJson) return { ...stored };
      return mapParts(field, stored, (_part, item) => part.toJson(item, next));
    },
  };
  const field: FieldDescriptor = createComposite(spec, keys ? [part, keys] : [part], checked);
  return checkDefault(field);
}
