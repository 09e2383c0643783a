import { assertArgument } from '../base/arguments.js';
import { finerDigits, isTimestamp, timeOf, zoneLength } from '../base/calendar.js';
import { isDate } from '../base/data.js';
import { Given } from '../base/given.js';
import { createLeaf, type Leaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { refuse } from '../issue/refusal.js';
import { timestampFromText, timestampToText } from '../text/date.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { comparing, natural, type RangeOptions, rangeOptions, rangeRules } from './range.js';

/** The options of `datetime`. */
export interface DatetimeOptions extends RangeOptions<Date | string> {
  /** Takes text without a zone as UTC. Without this, such text is refused. */
  assumeUtc?: boolean;
}

/** Orders two timestamps by their instants, down to the last digit. */
function order(left: string, right: string): number {
  return timeOf(left) - timeOf(right) || natural(finerDigits(left), finerDigits(right));
}

function identity(text: string): string {
  return `${timeOf(text)} ${finerDigits(text)}`;
}

/** Keeps on a `Date` the text that it was read from, so that passing it on loses no digit or zone. */
class Origin extends Given {
  readonly #text: string;

  constructor(date: Date, text: string) {
    super(date);
    this.#text = text;
  }

  static textOf(date: object): string | undefined {
    return #text in date ? date.#text : undefined;
  }
}

function toDate(text: string): Date {
  const date = new Date(timeOf(text));
  new Origin(date, text);
  return date;
}

function dateText(date: Date): unknown {
  const text = Origin.textOf(date);
  if (!text || timeOf(text) !== +date) return date.toJSON() ?? date;
  return zoneLength(text) ? text : `${text}Z`;
}

function fromDate(input: unknown): unknown {
  return typeof input === 'object' && isDate(input) ? dateText(input) : input;
}

function requireZone(text: string): unknown {
  const expected = 'a time with a zone such as Z or +01:00, or the option assumeUtc';
  return zoneLength(text) ? text : refuse('format', expected, text, 'zone');
}

/**
 * A field of instants. It takes a `Date` or RFC 3339 text, which needs a zone unless the field has
 * `assumeUtc`. Each read gives a new `Date`, so changing that `Date` does not change the attribute.
 * JSON gets back the text that was given, with its zone and all its digits.
 *
 * @example
 * const Meeting = a.model({ start: a.datetime() });
 * const meeting = Meeting.parse({ start: '2024-05-17T09:05:00+02:00' });
 * meeting.start.getUTCHours(); // 7
 * meeting.toJSON(); // { start: '2024-05-17T09:05:00+02:00' }
 * @throws TypeError if an option is unknown, has the wrong type or contradicts another.
 */
export const datetime: FieldFactory<Date, Date | string, string, DatetimeOptions> = (
  given?: unknown,
) => {
  const own = { ...rangeOptions('string|object'), assumeUtc: 'boolean' };
  const options = fieldOptions<DatetimeOptions>('datetime', given, own);
  const limits: RangeOptions<string> = {};
  for (const bound of ['min', 'max', 'gt', 'lt'] as const) {
    const limit = fromDate(options[bound]);
    if (limit === undefined) continue;
    assertArgument(isTimestamp(limit), 'datetime', `${bound} is no Date or RFC 3339 text`);
    limits[bound] = limit;
  }
  const spec: Leaf = {
    kind: 'datetime',
    type: rule('format', 'a Date or RFC 3339 text', 'datetime', isTimestamp),
    limits: rangeRules('datetime', limits, comparing(order)),
    text: {
      fromText: timestampFromText,
      toText: (json, textOptions) => timestampToText(json, textOptions, options.assumeUtc),
    },
    prepare: fromDate,
    ...(!options.assumeUtc && { parse: requireZone }),
    read: toDate,
    identity,
  };
  return createLeaf(spec, options);
};
