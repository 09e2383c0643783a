import { Temporal } from 'temporal-polyfill';
import type { FieldFactory, RangeOptions } from '../index.js';
import type { Measures } from './limits.js';
import { isTemporal, type TemporalKind, temporalField } from './temporal-field.js';

type DurationInput = Temporal.Duration | Temporal.DurationLike | string;

const SECOND = 1_000_000_000n;
const DAY = 86_400n * SECOND;

/** Each unit by its symbol: Temporal's name for it, and its nanoseconds if they are fixed. */
const UNITS = {
  Y: ['years', 0n],
  M: ['months', 0n],
  W: ['weeks', 7n * DAY],
  D: ['days', DAY],
  h: ['hours', 3600n * SECOND],
  m: ['minutes', 60n * SECOND],
  s: ['seconds', SECOND],
  ms: ['milliseconds', 1_000_000n],
  us: ['microseconds', 1000n],
  ns: ['nanoseconds', 1n],
} as const;

const COUNT = /^([+-]?\d+)([YMWDh]|[mun]?s|m)$/;
const ISO_OUTLINE = /^[+-]?[Pp][\dYyMmWwDdTtHhSs.,]+$/;

/** No duration within Temporal's range needs as many characters. */
const MAX_LENGTH = 200;

/** The months from which XML Schema orders durations: the shortest and longest runs start here. */
const STARTS = [1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2, 1903 * 12 + 6];

/** The duration of a text. Throws if it is none. */
function toDuration(text: string): Temporal.Duration {
  const [, count, symbol] = COUNT.exec(text) ?? [];
  if (!count) return Temporal.Duration.from(text);
  const [unit, length] = UNITS[symbol as keyof typeof UNITS];
  if (Number.isSafeInteger(Number(count)) || !length) {
    return Temporal.Duration.from({ [unit]: Number(count) });
  }
  // A number would round this count, so it is split.
  const total = BigInt(count) * length;
  return Temporal.Duration.from({
    seconds: Number(total / SECOND),
    nanoseconds: Number(total % SECOND),
  });
}

function isDuration(text: string): boolean {
  try {
    const outlined = text.length <= MAX_LENGTH && (COUNT.test(text) || ISO_OUTLINE.test(text));
    return outlined && !!toDuration(text);
  } catch {
    return false;
  }
}

/** The nanoseconds from 1970 to a month that is counted from the year 0. */
function startOf(month: number): bigint {
  // The calendar repeats after 4,800 months, which keeps any count within the range of Date.
  const cycles = Math.floor(month / 4800) - 5;
  const milliseconds = Date.UTC(0, month - cycles * 4800 - 1900 * 12);
  return BigInt(cycles) * 146_097n * DAY + BigInt(milliseconds) * 1_000_000n;
}

/** Months have no one length, so a duration is measured from each of four days. */
function measure(text: string): Measures {
  const value = toDuration(text);
  const months = value.years * 12 + value.months;
  let fixed = 0n;
  for (const [unit, length] of Object.values(UNITS)) fixed += BigInt(value[unit]) * length;
  return STARTS.map((start) => startOf(start + months) - startOf(start) + fixed);
}

function toText(input: unknown): unknown {
  if (isTemporal(input, 'Duration')) return input.toString();
  if (typeof input !== 'object' || !input) return input;
  const given = { ...input };
  // Temporal would pass over a misspelt unit.
  const units: string[] = Object.values(UNITS).map(([unit]) => unit);
  const counts = Object.entries(given).filter(([, count]) => count !== undefined);
  if (!counts.every(([key, count]) => units.includes(key) && Number.isInteger(count))) return input;
  try {
    return Temporal.Duration.from(given).toString();
  } catch {
    return input;
  }
}

const DURATION: TemporalKind = {
  kind: 'duration',
  sql: 'text',
  jsonSchema({ io }) {
    const text = { type: 'string', pattern: `${ISO_OUTLINE.source}|${COUNT.source}` };
    const counts = {
      type: 'object',
      properties: Object.fromEntries(
        Object.values(UNITS).map(([unit]) => [unit, { type: 'integer' }]),
      ),
      minProperties: 1,
      additionalProperties: false,
    };
    return io === 'output' ? text : { anyOf: [text, counts] };
  },
  limits: { example: 'PT1H30M or 90m' },
  fromText: (text) => text.replace(/^\u2212/, '-'),
  toText,
  check(input, { refuse }) {
    if (typeof input === 'string' && isDuration(input)) return input;
    const symbols = Object.keys(UNITS).join(' ');
    const expected = `a duration such as PT1H30M, or a count with one unit (${symbols}) such as 90m`;
    const code = typeof input === 'string' ? 'format' : 'type';
    return refuse(expected, input, { code, limit: 'duration' });
  },
  read: toDuration,
  measure,
};

/**
 * A field of durations that reads as a `Temporal.Duration`. It also takes ISO 8601 text (`PT1H30M`),
 * a count with one unit (`90m`) and `{ minutes: 90 }`, and writes given text back to JSON.
 */
export const duration: FieldFactory<
  Temporal.Duration,
  DurationInput,
  string,
  RangeOptions<DurationInput>
> = (options?: object) => temporalField(DURATION, options);
