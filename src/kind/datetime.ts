import { assertArgument } from '../base/arguments.js';
import { createField } from '../field/field.js';
import { type Kind, rule } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import type { FieldFactory } from '../field/types.js';
import { refuse } from '../issue/refusal.js';
import { dayFromText, isDay } from './date.js';
import { comparing, natural, type RangeOptions, rangeOptions, rangeRules } from './range.js';

/** The options of `datetime`. */
export interface DatetimeOptions extends RangeOptions<Date | string> {
  /** Takes text without a zone as UTC. Without this, such text is refused. */
  assumeUtc?: boolean;
}

const RFC_3339 =
  /^(.{10})[Tt ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.(\d+))?([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)?$/;

/** The match for a timestamp, with or without a zone. */
function partsOf(text: string): string[] {
  return RFC_3339.exec(text) ?? [];
}

/** Milliseconds since 1970. `Date` knows no leap second, so one reads as the second before it. */
function timeOf(text: string): number {
  const [, day, hour, minute, second, fraction = '', zone = 'Z'] = partsOf(text);
  const seconds = `${second === '60' ? '59' : second}.${fraction.slice(0, 3).padEnd(3, '0')}`;
  return Date.parse(`${day}T${hour}:${minute}:${seconds}${zone.toUpperCase()}`);
}

function isTimestamp(value: unknown): value is string {
  if (typeof value !== 'string') return false;
  const [, day, , , second] = partsOf(value);
  // A leap second ends a day of UTC.
  return isDay(day) && (second !== '60' || new Date(timeOf(value)).toJSON().includes('T23:59'));
}

/** Orders two timestamps by their instants, down to the last digit. */
function order(left: string, right: string): number {
  const [a = '', b = ''] = [left, right].map((text) => partsOf(text)[5]?.slice(3));
  const length = Math.max(a.length, b.length);
  return timeOf(left) - timeOf(right) || natural(a.padEnd(length, '0'), b.padEnd(length, '0'));
}

/** The text behind each `Date` that was read, so that passing one on loses no digit and no zone. */
const exact = /* @__PURE__ */ new WeakMap<Date, string>();

function toDate(text: string): Date {
  const date = new Date(timeOf(text));
  exact.set(date, text);
  return date;
}

function toText(input: unknown): unknown {
  if (!(input instanceof Date)) return input;
  const text = exact.get(input);
  if (!text || timeOf(text) !== +input) return input.toJSON() ?? input;
  return partsOf(text)[6] ? text : `${text}Z`;
}

/**
 * A field of instants. It takes a `Date` or RFC 3339 text, reads as a fresh `Date`, and writes the
 * text that it was given back to JSON, with all its digits.
 */
export const datetime: FieldFactory<Date, Date | string, string, DatetimeOptions> = (
  given?: unknown,
) => {
  const own = { ...rangeOptions('string|object'), assumeUtc: 'boolean' };
  const options = fieldOptions<DatetimeOptions>('datetime', given, own);
  const limits: RangeOptions<string> = {};
  for (const bound of ['min', 'max', 'gt', 'lt'] as const) {
    const limit = toText(options[bound]);
    if (limit === undefined) continue;
    assertArgument(isTimestamp(limit), 'datetime', `${bound} is no Date or RFC 3339 text`);
    limits[bound] = limit;
  }
  const zoneless = 'a time with a zone such as Z or +01:00, or the option assumeUtc';
  const spec: Kind = {
    kind: 'datetime',
    rules: [
      rule('format', 'a Date or RFC 3339 text', 'datetime', isTimestamp),
      ...rangeRules('datetime', limits, comparing(order)),
    ],
    fromText(text, textOptions) {
      const iso = dayFromText(text, textOptions);
      // A datetime-local input leaves out seconds that are zero.
      return typeof iso === 'string' ? iso.replace(/^.{11}\d\d:\d\d(?!:)/, '$&:00') : iso;
    },
    prepare: toText,
    parse: (text: string) =>
      options.assumeUtc || /([Zz]|[+-]\d\d:\d\d)$/.test(text)
        ? text
        : refuse('format', zoneless, text, 'zone'),
    read: toDate,
    identity: (text: string) =>
      `${timeOf(text)} ${Number(`.${partsOf(text)[5]?.slice(3) ?? ''}0`)}`,
    equals: (left: string, right: string) => order(left, right) === 0,
  };
  return createField(spec, options);
};
