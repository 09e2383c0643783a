// Days and timestamps in the forms of RFC 3339. Their digits stand at fixed places.

/** The source of a pattern for a day of the Gregorian calendar. The last option is a leap day. */
const DAY_SOURCE =
  '(?:\\d\\d\\d\\d-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)' +
  '|(?:\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00)-02-29)';

function dayAnd(rest: string): RegExp {
  return new RegExp(`^${DAY_SOURCE}${rest}$`);
}

const DAY = /* @__PURE__ */ dayAnd('');
const TIMESTAMP = /* @__PURE__ */ dayAnd(
  '[Tt ](?:[01]\\d|2[0-3]):[0-5]\\d:(?:[0-5]\\d|60)(?:\\.\\d+)?(?:[Zz]|[+-](?:[01]\\d|2[0-3]):[0-5]\\d)?',
);

const MINUTE = 60_000;
const MINUTES_A_DAY = 1440;

/** Where the digits after the point of a timestamp start. */
const FRACTION = 20;

function digitAt(text: string, index: number): number {
  return text.charCodeAt(index) - 48;
}

function pairAt(text: string, index: number): number {
  return digitAt(text, index) * 10 + digitAt(text, index + 1);
}

/** Whether a value is `YYYY-MM-DD` and names a day of the Gregorian calendar. */
export function isDay(value: unknown): boolean {
  return typeof value === 'string' && DAY.test(value);
}

/** Whether a value is RFC 3339 text, with or without a zone. */
export function isTimestamp(value: unknown): value is string {
  if (typeof value !== 'string' || !TIMESTAMP.test(value)) return false;
  // A leap second ends a day of UTC.
  return value[17] !== '6' || (minutesOf(value) + 1) % MINUTES_A_DAY === 0;
}

/** The length of the zone at the end of a timestamp; 0 if it has none. */
export function zoneLength(text: string): number {
  const last = text[text.length - 1];
  if (last === 'Z' || last === 'z') return 1;
  const sign = text[text.length - 6];
  return sign === '+' || sign === '-' ? 6 : 0;
}

/** The days from 1970 to the day at the start of `text`. */
export function daysOf(text: string): number {
  // Years start in March, which puts the leap day last, and 400 early, which keeps them positive.
  const month = pairAt(text, 5);
  const year = pairAt(text, 0) * 100 + pairAt(text, 2) + (month > 2 ? 400 : 399);
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
  const beforeMonth = ((153 * ((month + 9) % 12) + 2) / 5) | 0;
  return year * 365 + leapDays + beforeMonth + pairAt(text, 8) - 865_566;
}

/** The whole minutes from 1970 to a timestamp. Without a zone, it is in UTC. */
function minutesOf(text: string): number {
  const local = daysOf(text) * MINUTES_A_DAY + pairAt(text, 11) * 60 + pairAt(text, 14);
  if (zoneLength(text) < 6) return local;
  const offset = pairAt(text, text.length - 5) * 60 + pairAt(text, text.length - 2);
  return text[text.length - 6] === '-' ? local + offset : local - offset;
}

/** Milliseconds since 1970. `Date` knows no leap second, so one reads as the second before it. */
export function timeOf(text: string): number {
  const end = text.length - zoneLength(text);
  let milliseconds = Math.min(pairAt(text, 17), 59);
  for (let index = FRACTION; index < FRACTION + 3; index++) {
    milliseconds = milliseconds * 10 + (index < end ? digitAt(text, index) : 0);
  }
  return minutesOf(text) * MINUTE + milliseconds;
}

/** The digits of a timestamp past its milliseconds, without the zeros at their end. */
export function finerDigits(text: string): string {
  let end = text.length - zoneLength(text);
  while (text[end - 1] === '0') end--;
  return text.slice(FRACTION + 3, end);
}
