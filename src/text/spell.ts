// A value as the text of one cell.

import { isTimestamp } from '../base/calendar.js';
import { leafOf, resolve } from '../value/parts.js';
import type { TextOptions } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { timestampToText } from './date.js';
import { numberToText } from './number.js';

/** The plain spelling of a JSON form. */
function plainText(json: unknown, options: TextOptions): string {
  if (typeof json === 'number') return numberToText(json, options);
  return typeof json === 'object' ? JSON.stringify(json) : `${json}`;
}

/**
 * The ways to write a value that has no parts. The first is the one for people, which may leave out
 * what an input cannot hold, such as microseconds. A secret shows only as a blank there.
 */
export function spellingsOf(
  declared: RuntimeField,
  held: unknown,
  options: TextOptions,
): [string, ...string[]] {
  const [field, stored] = resolve(declared, held);
  if (stored == null) return stored === null ? ['', 'null'] : [''];
  const json = field.toJson(stored, 0);
  const { toText, isJson } = field.spec.text ?? {};
  if (isJson) return [JSON.stringify(json)];
  const plain = plainText(json, options);
  if (field.sensitive) return ['', plain];
  if (toText) return [toText(json as never, options), plain];
  const isInstant = leafOf(field)?.custom?.sql === 'timestamp' && isTimestamp(json);
  return isInstant ? [timestampToText(json, options, field.options.assumeUtc), plain] : [plain];
}
