// A record of text, such as a CSV row or a form, as the fields of a model find it.

import { assertArgument } from '../base/arguments.js';
import { isPlainObject } from '../base/data.js';
import { keyFilter } from '../base/key-filter.js';
import { readOptions } from '../base/options.js';
import type { Properties } from '../base/protocol.js';
import { gather, Refusal, refuseWith } from '../issue/refusal.js';
import { type Source, sourceOf, type TextOptions } from '../value/source.js';
import type { FieldTable, Place, RuntimeField } from '../value/spec.js';
import { cellReaderOf, type Destination, GROUP, groupCells, joinCells, splitKey } from './cells.js';

const TEXT_OPTIONS = {
  decimal: "'.'|','",
  dateOrder: "'dmy'|'mdy'|'ymd'",
  timeZone: 'string',
  keys: "'loose'",
  form: 'boolean',
  roundNumbers: 'boolean',
};

const unknownOptions = /* @__PURE__ */ keyFilter((name) => Object.hasOwn(TEXT_OPTIONS, name));

/** The rows of a file all come with the same options, which are then checked only once. */
let lastSource = /* @__PURE__ */ sourceOf('text', {});

/** A copy of the options of `parseText`, after refusing any that is wrong. */
export function readTextOptions(caller: string, options: TextOptions | undefined): TextOptions {
  return readOptions(caller, options, TEXT_OPTIONS);
}

/** The source for a record of text. Unless the options say, only `FormData` counts as a form. */
export function textSource(record: unknown, options: TextOptions = {}): Source {
  const form =
    options?.form ?? (record as FormData | undefined)?.[Symbol.toStringTag as never] === 'FormData';
  const last = lastSource.text as TextOptions;
  const isAsBefore =
    form === lastSource.form &&
    options?.constructor === Object &&
    options.decimal === last.decimal &&
    options.dateOrder === last.dateOrder &&
    options.timeZone === last.timeZone &&
    options.keys === last.keys &&
    options.roundNumbers === last.roundNumbers &&
    !unknownOptions(options as Properties).length;
  if (!isAsBefore) lastSource = sourceOf('text', readTextOptions('parseText', options), form);
  return lastSource;
}

const gapsFilled = /* @__PURE__ */ new WeakMap<object, number>();

/** Adds to the count of the gaps that one parse has filled in its lists, and gives the sum. */
export function countGaps({ text }: Source, count: number): number {
  const total = (gapsFilled.get(text as object) ?? 0) + count;
  gapsFilled.set(text as object, total);
  // The count is kept under the options object of this parse, so the next parse must get another.
  if (text === lastSource.text) lastSource = sourceOf('text', { ...text }, lastSource.form);
  return total;
}

function loosen(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

const looseNames = /* @__PURE__ */ new WeakMap<Place, Map<string, string>>();

/** The name among `places` that a key spells. */
function nameFor(key: string, places: Place, { text }: Source): string | undefined {
  if (!text?.keys) return places.has(key) ? key : undefined;
  let names = looseNames.get(places);
  if (!names) {
    names = new Map([...places.keys()].map((name) => [loosen(name), name]));
    assertArgument(names.size === places.size, 'parseText', 'loose keys of the model are alike');
    looseNames.set(places, names);
  }
  return names.get(loosen(key));
}

/** Where a key of a record leads. One that nothing claims stays as it is. */
function destinationOf(given: string, places: Place, source: Source): Destination {
  if (places.has(given)) return [given];
  // A byte-order mark sticks to the first header.
  const key = given.replace(/^\uFEFF/, '');
  const whole = nameFor(key, places, source);
  if (whole) return [whole];
  const [head, rest] = splitKey(key);
  const name = nameFor(head, places, source);
  return name && !key.endsWith('.') ? [name, rest] : [given];
}

/** `destinationOf` for the keys of one record. Beside a simple `price`, `price.net` is another column. */
function destinationsIn(
  record: object,
  places: Place,
  source: Source,
): (key: string) => Destination {
  let cells: Properties | undefined;
  return (key) => {
    const destination = destinationOf(key, places, source);
    const [name, rest] = destination;
    const claim = places.get(name) as RuntimeField | Place;
    if (!rest || rest === '[]' || claim instanceof Map || cellReaderOf(claim).isMutable)
      return destination;
    cells ??= groupCells(record, (other) => destinationOf(other, places, source));
    // Where the field has its own key, its cell is more than a group. An unticked box has none.
    return GROUP in Object(cells[name]) && claim.spec.text?.whenMissing?.(source) !== false
      ? destination
      : [key];
  };
}

/** A record of text in the shape of a document, with a cell at each field's path; or a `Refusal`. */
export function nest(record: object, places: Place, source: Source): Properties | Refusal {
  const spellings = new Map<string, string>();
  const destinationFor = destinationsIn(record, places, source);
  let all: Refusal | undefined;
  const document = groupCells(record, (key) => {
    const destination = destinationFor(key);
    const [name, rest] = destination;
    if (source.text?.keys && !rest) {
      const other = spellings.get(name) ?? key;
      spellings.set(name, key);
      if (other !== key)
        all = gather(all, refuseWith('unique', `is matched by "${other}" and "${key}"`), name);
    }
    return destination;
  });
  source.attempts?.reuseGroups(record, document);
  for (const name in document) {
    const claim = places.get(name);
    if (claim && !(claim instanceof Map)) continue;
    let cell = joinCells(document[name]);
    if (claim && isPlainObject(cell)) cell = nest(cell, claim, source);
    if (cell instanceof Refusal) all = gather(all, cell, name);
    document[name] = cell;
  }
  return all ?? document;
}

/**
 * For a record whose cells can be read where they stand: at the index of each field, its key if the
 * record spells that another way. Nothing for a record that needs `nest`.
 */
export type FlatKeys = (record: Properties, source: Source) => readonly string[] | undefined;

/** Makes a model's `FlatKeys`. The rows of a file share their keys, which are then looked up once. */
export function flatKeysOf({ fields, places, unknown = 'strip' }: FieldTable): FlatKeys {
  let lastKeys: string[] = [];
  let lastMatching: TextOptions['keys'];
  let answer: string[] | undefined = [];

  function lookUp(record: Properties, source: Source): string[] | undefined {
    const respelled: string[] = [];
    const found = new Set<unknown>();
    const destinationFor = destinationsIn(record, places, source);
    for (const key of lastKeys) {
      const [name, rest] = destinationFor(key);
      const claim = places.get(name);
      if (!claim && unknown === 'strip') continue;
      if (!claim || claim instanceof Map || rest || found.has(claim)) return undefined;
      found.add(claim);
      if (name !== key) respelled[fields.indexOf(claim as RuntimeField)] = key;
    }
    // A model that keeps keys reads them from the record by their names.
    return unknown === 'keep' && respelled.length ? undefined : respelled;
  }

  return (record, source) => {
    if (record.constructor !== Object && !isPlainObject(record)) return undefined;
    const matching = source.text?.keys;
    let count = 0;
    let isAsBefore = matching === lastMatching;
    for (const key in record) isAsBefore &&= key === lastKeys[count++];
    if (!isAsBefore || count !== lastKeys.length) {
      // If `lookUp` throws, no answer may stand for these keys.
      answer = undefined;
      lastKeys = Object.keys(record);
      lastMatching = matching;
      answer = lookUp(record, source);
    }
    return answer;
  };
}
