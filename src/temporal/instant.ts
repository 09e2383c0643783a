import { Temporal } from 'temporal-polyfill';
import {
  datetime,
  type FieldFactory,
  type ParseContext,
  type RangeOptions,
  type Refused,
} from '../index.js';
import {
  isDate,
  isTemporal,
  type TemporalKind,
  temporalField,
  type ZoneOptions,
} from './temporal-field.js';

/** What stands for an instant. */
export type InstantInput = Temporal.Instant | Temporal.ZonedDateTime | Date | string;

const ZONED = /* @__PURE__ */ datetime();
const ANY_ZONE = /* @__PURE__ */ datetime({ assumeUtc: true });

/** The text of a Temporal value or a `Date` that is an instant; anything else as it is. */
export function instantText(input: unknown): unknown {
  if (isTemporal(input, 'ZonedDateTime')) return input.toInstant().toString();
  if (isTemporal(input, 'Instant')) return input.toString();
  return (isDate(input) && input.toJSON()) || input;
}

/** The text of an instant, by the rules of `datetime`. */
export function checkInstant(input: unknown, context: ParseContext<ZoneOptions>): string | Refused {
  const result = context.through(context.options.assumeUtc ? ANY_ZONE : ZONED, input);
  return result.refused ?? result.json;
}

/** The instant of checked text. RFC 3339 allows more digits than the nine that Temporal has. */
export function toInstant(text: string): Temporal.Instant {
  const zone = /([Zz]|[+-]\d\d:\d\d)$/.test(text) ? '' : 'Z';
  return Temporal.Instant.from(text.replace(/(\.\d{9})\d+/, '$1') + zone);
}

const INSTANT: TemporalKind = {
  kind: 'instant',
  sql: 'timestamp',
  zoned: true,
  jsonSchema: ({ options, schemaOf }) => schemaOf(options.assumeUtc ? ANY_ZONE : ZONED),
  limits: { example: '2024-05-17T22:31:08Z' },
  toText: instantText,
  check: checkInstant,
  read: toInstant,
  measure: (text) => [toInstant(text).epochNanoseconds],
};

/**
 * A field of instants that reads as a `Temporal.Instant`, exact to the nanosecond. It also takes a
 * `ZonedDateTime`, a `Date` and RFC 3339 text, and writes the text that it was given back to JSON.
 */
export const instant: FieldFactory<
  Temporal.Instant,
  InstantInput,
  string,
  RangeOptions<InstantInput> & ZoneOptions
> = (options?: object) => temporalField(INSTANT, options);
