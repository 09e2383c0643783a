const TIMESTAMP =
  /^(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d:[0-5]\d)(?:\.(\d{1,6})0*)?([Zz]|[+-]\d\d:\d\d)?$/;

/** Whether text has the form YYYY-MM-DD, with a year from 1 to 9999. */
export function isDay(text: string): boolean {
  return /^(?!0000)\d{4}-\d\d-\d\d$/.test(text);
}

/** An instant in UTC, with three digits of a second as `Date` writes them, or six if it has more. */
function toText(milliseconds: number, fraction: string): string | undefined {
  const whole = new Date(milliseconds).toJSON() ?? '';
  if (!isDay(whole.slice(0, 10))) return undefined;
  return `${whole.slice(0, 20)}${fraction.padEnd(6, '0').replace(/000$/, '')}Z`;
}

/** RFC 3339 text in UTC; `undefined` if PostgreSQL's timestamp cannot hold the very same instant. */
export function toUtc(text: string): string | undefined {
  const [, day, time, fraction = '', zone = 'Z'] = TIMESTAMP.exec(text) ?? [];
  return day && toText(Date.parse(`${day}T${time}${zone.toUpperCase()}`), fraction);
}

/**
 * RFC 3339 text for a count since 1970, read digit by digit: a double would lose microseconds.
 * A second is ten to the power of `places` of its units.
 */
export function fromEpoch(count: string, places = 0): string | undefined {
  const [, whole, fraction = ''] = /^(-?\d+)(?:\.(\d+))?$/.exec(count) ?? [];
  if (whole === undefined || fraction.length > 6 - places) return undefined;
  const microseconds = BigInt(whole + fraction.padEnd(6 - places, '0'));
  const rest = ((microseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return toText(Number((microseconds - rest) / 1000n), String(rest).padStart(6, '0'));
}

/** Whether a value is a `Date`, from this realm or another, as a driver's is under Jest. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}
