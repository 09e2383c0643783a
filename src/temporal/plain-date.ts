import { Temporal } from 'temporal-polyfill';
import {
  date,
  type FieldFactory,
  type ParseContext,
  type RangeOptions,
  type Refused,
} from '../index.js';
import { isDate, isTemporal, type TemporalKind, temporalField } from './temporal-field.js';

type DayInput = Temporal.PlainDate | Date | string;

const DAY = /* @__PURE__ */ date();

/** The text of a calendar day, by the rules of `date`. */
export function checkDay(input: unknown, { through }: ParseContext<unknown>): string | Refused {
  const result = through(DAY, input);
  return result.refused ?? result.json;
}

const PLAIN_DATE: TemporalKind = {
  kind: 'plainDate',
  sql: 'date',
  jsonSchema: ({ schemaOf }) => schemaOf(DAY),
  limits: { example: '2024-05-17' },
  toText(input) {
    if (isTemporal(input, 'PlainDate')) return input.toString({ calendarName: 'never' });
    // At any other time, the day of a Date depends on the zone.
    const midnight = isDate(input) && input.getTime() % 86_400_000 === 0;
    return midnight ? input.toISOString().split('T')[0] : input;
  },
  check: (input, context) =>
    isDate(input)
      ? context.refuse('a calendar day, or a Date at midnight UTC', input, { limit: 'date' })
      : checkDay(input, context),
  read: (text) => Temporal.PlainDate.from(text),
  measure(text) {
    const { year, month, day } = Temporal.PlainDate.from(text);
    return [year * 10_000 + month * 100 + day];
  },
};

/**
 * A field of calendar days that reads as a `Temporal.PlainDate`. It also takes `YYYY-MM-DD`, and a
 * `Date` at midnight UTC.
 */
export const plainDate: FieldFactory<
  Temporal.PlainDate,
  DayInput,
  string,
  RangeOptions<DayInput>
> = (options?: object) => temporalField(PLAIN_DATE, options);
