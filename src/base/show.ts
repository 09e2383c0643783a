import { isDate } from './data.js';
import { nameOf } from './protocol.js';

const MAX_SHOWN = 80;

/** Text of at most `length` characters, which shows if it was longer. */
export function cut(text: string, length = MAX_SHOWN): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A value as a message shows it: short, on one line, and never the inside of an object. */
export function show(value: unknown): string {
  if (typeof value === 'string') return cut(JSON.stringify(value.slice(0, MAX_SHOWN)));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || !value) return cut(String(value));
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (isDate(value)) return value.toJSON() ?? 'an invalid Date';
  return nameOf(value) === 'Object' ? 'an object' : `an instance of ${cut(nameOf(value))}`;
}
