// A record of text, such as a CSV row or a form, in the shape of a document.
import { isPlainObject } from '../base/data.js';
import { readOptions } from '../base/options.js';
import type { Properties } from '../base/protocol.js';
import type { FieldTable, Place, RuntimeField } from '../field/kind.js';
import { type Source, sourceOf } from '../field/source.js';
import type { TextOptions } from '../field/types.js';
import { keyFilter } from '../instance/other-keys.js';

const TEXT_OPTIONS = { decimal: "'.'|','", dateOrder: "'dmy'|'mdy'|'ymd'" };

const unknownOptions = /* @__PURE__ */ keyFilter((name) => Object.hasOwn(TEXT_OPTIONS, name));

/** The rows of a file all come with the same options, which are then checked only once. */
let lastSource = /* @__PURE__ */ sourceOf('text', {});

/** The source for a record of text. Only in `FormData` does a missing key mean "not ticked". */
export function textSource(record: unknown, options: TextOptions = {}): Source {
  const form = (record as FormData | undefined)?.[Symbol.toStringTag as never] === 'FormData';
  const last = lastSource.text as TextOptions;
  const isAsBefore =
    form === lastSource.form &&
    options?.constructor === Object &&
    options.decimal === last.decimal &&
    options.dateOrder === last.dateOrder &&
    !unknownOptions(options as Properties).length;
  if (!isAsBefore)
    lastSource = sourceOf('text', readOptions('parseText', options, TEXT_OPTIONS), form);
  return lastSource;
}

/** Whether a cell has a value. A file input that was left alone sends a file without name or size. */
function isFilled(cell: unknown): boolean {
  return (
    cell !== '' && cell !== undefined && !(Object(cell).name === '' && Object(cell).size === 0)
  );
}

/** One cell as itself, none as a blank, and several as an array. */
function joinCells(cells: unknown[]): unknown {
  return cells.length > 1 ? cells : cells.length ? cells[0] : '';
}

/** The input for a field, from what a record has under its key. */
export function cellFor({ spec }: RuntimeField, cell: unknown, source: Source): unknown {
  if (cell === undefined) return spec.missingText?.(source);
  const cells = [cell].flat().filter(isFilled);
  return spec.container?.takesRepeats && cells.length ? cells : joinCells(cells);
}

/** Makes the test for a record that needs no `nest`: each key is that of a field, or is dropped. */
export function flatnessTest({ places, unknown }: FieldTable): (record: Properties) => boolean {
  const otherKeys = keyFilter((key) =>
    places.has(key)
      ? !(places.get(key) instanceof Map)
      : unknown !== 'keep' && !/[.[\uFEFF]/.test(key),
  );
  return (record) =>
    (record.constructor === Object || isPlainObject(record)) && !otherKeys(record).length;
}

type Pairs = Iterable<[key: string, value: unknown]>;

/** Whether a value lists its own entries, as `FormData`, `URLSearchParams` and `Map` do. */
export function isKeyed(value: unknown): value is Properties {
  return typeof Object(value).get === 'function' && Symbol.iterator in Object(value);
}

function add<Value>(lists: Map<string, Value[]>, key: string, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

/** The items that keys such as `0` or `0.count` describe. */
function itemsOf(pairs: Pairs): unknown[] {
  const items = new Map<string, [string, unknown][]>();
  for (const [key, value] of pairs) {
    const [index = '', ...rest] = key.split('.');
    add(items, index, [rest.join('.'), value]);
  }
  const ordered = [...items].sort(([left], [right]) => +left - +right);
  return ordered.map(([, item]) =>
    item.length > 1 || item[0]?.[0] ? nestPairs(item) : item[0]?.[1],
  );
}

function nestPairs(pairs: Pairs, places: Place = new Map()): Properties {
  const cells = new Map<string, unknown[]>();
  const groups = new Map<string, [string, unknown][]>();
  for (const [given, cell] of pairs) {
    if (cell === undefined) continue;
    // A byte-order mark sticks to the first header, and forms write `a[b]` and `a[]` too.
    const plain = `${given}`.replace(/^\uFEFF|\[\]$/g, '').replace(/\[([^[\]]+)\]/g, '.$1');
    const [head = ''] = plain.split('.', 1);
    const claim = places.has(given) ? undefined : places.get(head);
    const grouped = claim && head !== plain && (claim instanceof Map || claim.isMutable);
    const key = claim && head === plain ? head : given;
    if (!grouped && !cells.has(key)) cells.set(key, []);
    for (const value of [cell].flat().filter(isFilled)) {
      if (grouped) add(groups, head, [plain.slice(head.length + 1), value]);
      else add(cells, key, value);
    }
  }
  for (const [head, group] of groups) {
    const claim = places.get(head);
    const whole =
      claim instanceof Map
        ? [nestPairs(group, claim)]
        : claim?.spec.container?.takesRepeats
          ? itemsOf(group)
          : [nestPairs(group)];
    for (const value of whole) add(cells, head, value);
  }
  const document: Properties = Object.create(null);
  for (const [key, values] of cells) {
    const claim = places.get(key);
    document[key] = claim && !(claim instanceof Map) ? values : joinCells(values);
  }
  return document;
}

/**
 * A record of text in the shape of a document: a repeated key becomes an array, and `a.b` goes
 * under `a` if a field or a path claims that.
 */
export function nest(record: Properties, places: Place): Properties {
  return nestPairs(isKeyed(record) ? (record as unknown as Pairs) : Object.entries(record), places);
}
