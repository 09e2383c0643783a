import type { Temporal } from 'temporal-polyfill';
import type { FieldFactory, ParseContext, RangeOptions, Refused } from '../index.js';
import { checkInstant, type InstantInput, instantText, toInstant } from './instant.js';
import { checkDay } from './plain-date.js';
import {
  isTemporal,
  type TemporalKind,
  temporalField,
  type ZoneOptions,
} from './temporal-field.js';

/** What an `interval` field reads as. An open end is `null`. */
export interface Interval {
  readonly start: Temporal.Instant | null;
  readonly end: Temporal.Instant | null;
}

type EndInput = InstantInput | Temporal.PlainDate;
type IntervalInput =
  | string
  | { start: EndInput | null; end: EndInput | null }
  | readonly [start: EndInput | null, end: EndInput | null];

const OPEN = '..';
const END_PATTERN = '(\\.\\.|\\d{4}-\\d\\d-\\d\\d([Tt ][\\d:.]+([Zz]|[+-]\\d\\d:\\d\\d)?)?)?';

function isOpen(end: string): boolean {
  return end === OPEN || end === '';
}

/** As text input, a time may also be an hour alone, such as `9 PM`. */
function hasTime(end: string): boolean {
  return /:|\d\s?[ap]\.?m/i.test(end);
}

function endText(end: unknown): unknown {
  return isTemporal(end, 'PlainDate') ? end.toString({ calendarName: 'never' }) : instantText(end);
}

/** The ends of `[start, end]` or `{ start, end }`. Any other object does not give two. */
function endsOf(input: object): unknown[] {
  if (Array.isArray(input)) return input.length === 2 ? [input[0], input[1]] : [];
  const { start, end, ...others } = input as Record<string, unknown>;
  return Object.keys(others).length ? [] : [start, end];
}

function toText(input: unknown): unknown {
  if (typeof input !== 'object' || !input) return input;
  const ends = endsOf(input).map((one) => (one === null ? OPEN : endText(one)));
  return ends.length && ends.every((one) => typeof one === 'string') ? ends.join('/') : input;
}

function endInstant(end: string): Temporal.Instant {
  return toInstant(hasTime(end) ? end : `${end}T00:00:00Z`);
}

function read(text: string): Interval {
  const [start = null, end = null] = text
    .split('/')
    .map((one) => (isOpen(one) ? null : endInstant(one)));
  return Object.freeze({ start, end });
}

function measure(text: string): [start: bigint | number, end: bigint | number] {
  const { start, end } = read(text);
  return [start?.epochNanoseconds ?? -Infinity, end?.epochNanoseconds ?? Infinity];
}

function check(input: unknown, context: ParseContext<ZoneOptions>): string | Refused {
  const ends = typeof input === 'string' ? input.split('/', 3) : [];
  if (ends.length !== 2) {
    const code = typeof input === 'string' ? 'format' : 'type';
    const expected =
      'start/end with .. for an open end, or { start, end } or [start, end] with null for one';
    return context.refuse(expected, input, { code, limit: 'interval' });
  }
  for (const [index, end] of ends.entries()) {
    if (isOpen(end)) continue;
    const checked = hasTime(end) ? checkInstant(end, context) : checkDay(end, context);
    if (typeof checked !== 'string') return checked;
    ends[index] = checked;
  }
  const text = ends.join('/');
  const [start, end] = measure(text);
  if (start <= end) return text;
  const details = { code: 'format', limit: 'order' } as const;
  return context.refuse('an interval that does not end before it starts', text, details);
}

const INTERVAL: TemporalKind = {
  kind: 'interval',
  sql: 'text',
  zoned: true,
  jsonSchema({ io }) {
    const text = { type: 'string', pattern: `^${END_PATTERN}/${END_PATTERN}$` };
    const end = { anyOf: [{ type: 'string', pattern: `^${END_PATTERN}$` }, { type: 'null' }] };
    const ends = {
      type: 'object',
      properties: { start: end, end },
      required: ['start', 'end'],
      additionalProperties: false,
    };
    const pair = { type: 'array', items: end, minItems: 2, maxItems: 2 };
    return io === 'output' ? text : { anyOf: [text, ends, pair] };
  },
  fromText: (text) =>
    text
      .split('/')
      .map((end) => end.trim())
      .join('/'),
  limits: {
    example: '2024-05-17 or 2024-05-17T22:31:08Z',
    toText: endText,
    measure: (text) => Array(2).fill(endInstant(text).epochNanoseconds),
  },
  toText,
  check,
  read,
  measure,
};

/**
 * A field of time intervals, written `start/end` with `..` for an open end, and read as
 * `{ start, end }`. It also takes that, and `[start, end]`. A day stands for its first instant in UTC.
 * Its limits are instants, and hold for both ends.
 */
export const interval: FieldFactory<
  Interval,
  IntervalInput,
  string,
  RangeOptions<EndInput> & ZoneOptions
> = (options?: object) => temporalField(INTERVAL, options);
