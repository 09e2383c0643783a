// Days and times as people, spreadsheets and databases write them.

import { daysOf, isDay, isTimestamp, zoneLength } from '../base/calendar.js';
import { Refusal, refuse } from '../issue/refusal.js';
import type { TextOptions } from '../value/source.js';
import { wallClock, withOffset } from './zone.js';

const MONTHS =
  'january february march april may june july august september october november december';

/** In the order of the days from 1970, which began on a Thursday. */
const WEEKDAYS = 'thursday friday saturday sunday monday tuesday wednesday';

const NUMERIC = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})(?!\d)/;
const DAY_FIRST =
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[\s/-]?(?<month>[a-z]+)\.?,?[\s/-]?(?<year>\d+)/i;
const MONTH_FIRST = /^(?<month>[a-z]+)\.?[\s/-](?<day>\d\d?)(?:st|nd|rd|th)?,?[\s/-](?<year>\d+)/i;
const YEAR_FIRST = /^(?<year>\d{4})[\s/-](?<month>[a-z]+)\.?[\s/-](?<day>\d\d?)(?!\d)/i;

const CLOCK =
  /^(?:([Tt ])|,?\s+(?:at\s)?)(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?:\s?([AaPp])\.?[Mm]\.?)?/;

/** `Date.prototype.toString` puts the name of the zone behind the offset, in brackets. */
const OFFSET = /^(?:UTC|GMT)?([+\u2212-])(?:(\d\d?)|(\d\d?):(\d\d)|(\d\d)(\d\d))(?: \([^()]+\))?$/i;

/** A day as `YYYY-MM-DD`, and the text behind it. */
type Split = [day: string, rest: string];

const twoDigits = (digits: string | number): string => String(digits).padStart(2, '0');

/** The index among `names` of the one that `word` is, or is short for; or -1. */
function indexOfName(word: string, names: string): number {
  const start = word.toLowerCase();
  return start.length < 3 ? -1 : names.split(' ').findIndex((name) => name.startsWith(start));
}

function join(text: string, [year = '', ...others]: string[], rest: string): Split | Refusal {
  if (year.length !== 4) return refuse('format', 'a date with a four-digit year', text, 'date');
  return [[year, ...others.map(twoDigits)].join('-'), rest];
}

function splitNumeric(text: string, { dateOrder }: TextOptions): Split | Refusal | undefined {
  const match = NUMERIC.exec(text);
  if (!match) return undefined;
  const [whole, first = '', , second = '', third = ''] = match;
  const order = first.length === 4 ? 'ymd' : dateOrder;
  if (!order) {
    return refuse('dateOrder', "YYYY-MM-DD, or the option dateOrder: 'dmy' or 'mdy'", text);
  }
  const parts = [...'ymd'].map((letter) => [first, second, third][order.indexOf(letter)] as string);
  return join(text, parts, text.slice(whole.length));
}

function splitNamed(text: string): Split | Refusal | undefined {
  const match = DAY_FIRST.exec(text) ?? MONTH_FIRST.exec(text) ?? YEAR_FIRST.exec(text);
  const { year = '', month = '', day = '' } = match?.groups ?? {};
  const monthIndex = indexOfName(month, MONTHS);
  if (!match || monthIndex < 0) return undefined;
  return join(text, [year, `${monthIndex + 1}`, day], text.slice(match[0].length));
}

/** Finds the day at the start of `text`. The name of a weekday before it must be the right one. */
function splitDay(text: string, options: TextOptions): Split | Refusal | undefined {
  const [prefix = '', word = ''] = /^([a-z]+)\.?,?\s/i.exec(text) ?? [];
  const weekday = indexOfName(word, WEEKDAYS);
  const rest = weekday < 0 ? text : text.slice(prefix.length);
  const split = splitNumeric(rest, options) ?? splitNamed(rest);
  if (weekday < 0 || !Array.isArray(split) || !isDay(split[0])) return split;
  if ((daysOf(split[0]) - weekday) % 7 === 0) return split;
  return refuse('format', 'a date that falls on its weekday', text, 'date');
}

/** A zone as RFC 3339 has it. Any other text stays, and so is refused. */
function zoneOf(text: string): string {
  if (/^(UTC|GMT)$/i.test(text)) return 'Z';
  const [, sign, ...digits] = OFFSET.exec(text) ?? [];
  const [hours = '', minutes = '00'] = digits.filter(Boolean);
  if (sign) return `${sign === '+' ? sign : '-'}${twoDigits(hours)}:${minutes}`;
  return text;
}

/** What follows the day in a timestamp, from what follows it in text. */
function timeOfDay(text: string): string | undefined {
  const [whole, separator = 'T', hours, minutes, seconds = '00', fraction, half] =
    CLOCK.exec(text) ?? [];
  if (!whole || !(minutes || half)) return undefined;
  let hour = Number(hours);
  if (half) {
    if (hour < 1 || hour > 12) return undefined;
    hour = (hour % 12) + (/p/i.test(half) ? 12 : 0);
  }
  const zone = zoneOf(text.slice(whole.length).trimStart());
  if (!/^([Zz]|[+-].*|)$/.test(zone)) return undefined;
  const clock = `${twoDigits(hour)}:${minutes ?? '00'}:${seconds}${fraction ? `.${fraction}` : ''}`;
  return separator + clock + zone;
}

/** Rewrites a day as `YYYY-MM-DD`. Text that it cannot read comes back as it is. */
export function dayFromText(text: string, options: TextOptions): string | Refusal {
  if (isDay(text)) return text;
  const split = splitDay(text, options);
  if (split instanceof Refusal) return split;
  return split && !split[1] && isDay(split[0]) ? split[0] : text;
}

function readTimestamp(text: string, options: TextOptions): string | Refusal {
  if (isTimestamp(text as unknown)) return text;
  const split = splitDay(text, options);
  if (split instanceof Refusal) return split;
  const timestamp = split && split[0] + (timeOfDay(split[1]) ?? '');
  return isTimestamp(timestamp) ? timestamp : text;
}

/** Rewrites a day and a time as RFC 3339. Text that it cannot read comes back as it is. */
export function timestampFromText(text: string, options: TextOptions): string | Refusal {
  const read = readTimestamp(text, options);
  const { timeZone } = options;
  return timeZone && isTimestamp(read) && !zoneLength(read) ? withOffset(read, timeZone) : read;
}

/** A timestamp as a `datetime-local` input holds it, if such text can be read back: in a known zone. */
export function timestampToText(
  timestamp: string,
  { timeZone }: TextOptions,
  assumeUtc?: unknown,
): string {
  return timeZone || assumeUtc ? wallClock(timestamp, timeZone ?? 'UTC') : timestamp;
}
