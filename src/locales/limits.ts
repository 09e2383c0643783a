// Writes the limit of an issue as a language does.

const DECIMAL = /^(-?)(\d+)(?:\.(\d+))?$/;
const DAY = /^\d{4}-\d\d-\d\d$/;
const INSTANT = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/i;
const ISO_DURATION =
  /^P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/i;

/** The units of a duration by their symbols, in the order of the groups of `ISO_DURATION`. */
const UNITS = {
  Y: 'year',
  M: 'month',
  W: 'week',
  D: 'day',
  h: 'hour',
  m: 'minute',
  s: 'second',
  ms: 'millisecond',
};

/** A number with all its digits. Four digits stay ungrouped, since they are often a year. */
export function writeNumber(tag: string, value: number | bigint, unit?: string): string {
  return new Intl.NumberFormat(tag, {
    useGrouping: 'min2',
    signDisplay: 'negative',
    ...(typeof value === 'number' && { maximumSignificantDigits: 21 }),
    ...(unit && { style: 'unit', unit, unitDisplay: 'long' }),
  }).format(value);
}

/** `Intl` limits the digits of a fraction, so it gets only the whole part. */
function writeDecimal(tag: string, text: string): string | undefined {
  const [, sign, whole, fraction] = DECIMAL.exec(text) ?? [];
  if (!whole) return undefined;
  const point = writeNumber(tag, 0.5).slice(1, -1);
  return `${sign}${writeNumber(tag, BigInt(whole))}${fraction ? point + fraction : ''}`;
}

function writeDuration(tag: string, text: string): string | undefined {
  const [, count, symbol] = /^(\d+)([YMWDhms]|ms)$/.exec(text) ?? [];
  const counts = ISO_DURATION.exec(text)?.slice(1) ?? [];
  const parts = Object.entries(UNITS).flatMap(([short, unit], index) => {
    const digits = short === symbol ? count : counts[index];
    if (!digits) return [];
    return writeNumber(tag, digits.includes('.') ? Number(digits) : BigInt(digits), unit);
  });
  return parts.length ? new Intl.ListFormat(tag, { type: 'unit' }).format(parts) : undefined;
}

/** A limit that is a number, a bigint, a decimal or a duration. Other text stays as it is. */
export function writeAmount(tag: string, limit: unknown): string | undefined {
  if (typeof limit === 'number' || typeof limit === 'bigint') return writeNumber(tag, limit);
  if (typeof limit !== 'string') return undefined;
  return writeDecimal(tag, limit) ?? writeDuration(tag, limit) ?? limit;
}

/** What `Date` cannot hold, such as a leap second, or would show as a year BC, stays as it is. */
function writeDate(tag: string, text: string, options: Intl.DateTimeFormatOptions): string | false {
  const date = new Date(text);
  const day = { year: 'numeric', month: 'long', day: 'numeric' } as const;
  return date.getUTCFullYear() > 0 && date.toLocaleString(tag, { ...day, ...options });
}

/** A limit that is a calendar day or an instant. An instant is in the runtime's zone, and names it. */
export function writeTime(tag: string, limit: unknown): string | undefined {
  if (typeof limit !== 'string') return undefined;
  if (DAY.test(limit)) return writeDate(tag, limit, { timeZone: 'UTC' }) || limit;
  const [, day, time, digits = '', zone = 'Z'] = INSTANT.exec(limit) ?? [];
  if (!time) return undefined;
  const fraction = digits.replace(/0+$/, '');
  if (fraction.length > 3) return limit;
  const text = `${day}T${time}.${fraction.padEnd(3, '0')}${zone.toUpperCase()}`;
  const written = writeDate(tag, text, {
    hour: 'numeric',
    minute: '2-digit',
    second: fraction || !time.endsWith(':00') ? '2-digit' : undefined,
    fractionalSecondDigits: fraction ? 3 : undefined,
    timeZoneName: 'short',
  });
  return written || limit;
}
