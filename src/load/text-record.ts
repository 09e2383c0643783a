import { readOptions } from '../base/options.js';
import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import type { Source } from '../field/kind.js';
import type { TextOptions } from '../field/types.js';
import type { Place } from '../instance/document.js';

/** The source for a record of text. Only in `FormData` does a missing key mean "not ticked". */
export function textSource(record: unknown, options: TextOptions | undefined): Source {
  const types = { decimal: "'.'|','", dateOrder: "'dmy'|'mdy'|'ymd'" };
  const form = Object(record)[Symbol.toStringTag] === 'FormData';
  return { json: true, text: readOptions('parseText', options, types), form };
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
    // A byte-order mark sticks to the first header, and forms write `a[b]` and `a[]` too.
    const plain = `${given}`.replace(/^\uFEFF|\[\]$/g, '').replace(/\[([^[\]]+)\]/g, '.$1');
    const [head = ''] = plain.split('.', 1);
    const claim = places.has(given) ? undefined : places.get(head);
    const grouped = claim && head !== plain && (claim instanceof Map || claim.deep);
    const key = claim && head === plain ? head : given;
    if (!grouped && !cells.has(key)) cells.set(key, []);
    for (const value of [cell].flat()) {
      // A file input that was left alone sends a file without a name or a size.
      if (value === '' || (Object(value).name === '' && Object(value).size === 0)) continue;
      if (grouped) add(groups, head, [plain.slice(head.length + 1), value]);
      else add(cells, key, value);
    }
  }
  for (const [head, group] of groups) {
    const claim = places.get(head);
    const whole =
      claim instanceof Map
        ? [nestPairs(group, claim)]
        : claim?.kind === 'list'
          ? itemsOf(group)
          : [nestPairs(group)];
    for (const value of whole) add(cells, head, value);
  }
  const document: Properties = Object.create(null);
  for (const [key, values] of cells) {
    const isList = (places.get(key) as RuntimeField | undefined)?.kind === 'list';
    document[key] =
      values.length > 1 || (isList && values.length) ? values : values.length ? values[0] : '';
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
