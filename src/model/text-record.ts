import type { Slots } from '../descriptor/protocol.js';
import type { Source } from '../field/kind.js';
import { readOptions } from '../field/options.js';
import type { TextOptions } from '../field/types.js';
import type { Place } from './document.js';

/** The source for a record of text. Only in `FormData` does a missing key mean "not ticked". */
export function textSource(record: unknown, options: TextOptions | undefined): Source {
  const types = { decimal: "'.'|','", dateOrder: "'dmy'|'mdy'|'ymd'" };
  const form = Object(record)[Symbol.toStringTag] === 'FormData';
  return { json: true, text: readOptions('parseText', options, types), form };
}

/**
 * A record of text in the shape of a document: a repeated key becomes an array, and `a.b` goes
 * under `a` if a field or a path claims that.
 */
export function nest(record: Slots, places: Place): Slots {
  const document: Slots = Object.create(null);
  const pairs =
    Symbol.iterator in record
      ? (record as unknown as Map<string, unknown>)
      : Object.entries(record);
  const repeated = new Set<unknown>();
  const groups = new Map<string, [string, unknown][]>();
  for (const [key, given] of pairs) {
    const value = Array.isArray(given) && given.length === 1 ? given[0] : given;
    const head = `${key}`.split('.', 1)[0] as string;
    const claim = places.has(key) ? undefined : places.get(head);
    if (claim && (claim instanceof Map || claim.deep)) {
      if (!groups.has(head)) groups.set(head, []);
      if (value !== '') groups.get(head)?.push([key.slice(head.length + 1), value]);
    } else if (!(key in document)) document[key] = value;
    else if (value === '' || document[key] === '') document[key] ||= value;
    else if (repeated.has(key)) (document[key] as unknown[]).push(value);
    else {
      repeated.add(key);
      document[key] = [document[key], value];
    }
  }
  for (const [head, group] of groups) {
    const claim = places.get(head);
    if (group.length)
      document[head] = nest(group as never, claim instanceof Map ? claim : new Map());
  }
  return document;
}
