import type { Temporal } from 'temporal-polyfill';
import { defineField, type FieldDefinition, type ParseContext, type Refused } from '../index.js';
import { BOUNDS, Limits, type Scale } from './limits.js';

/** The option of the kinds that hold instants. */
export interface ZoneOptions {
  /** Takes text without a zone as UTC. Without this, such text is refused. */
  assumeUtc?: boolean;
}

/** One temporal kind. Its stored form and its JSON form are the text that was given. */
export interface TemporalKind
  extends Omit<Scale, 'example'>,
    Pick<
      FieldDefinition<unknown, string, ZoneOptions, string>,
      'kind' | 'sql' | 'jsonSchema' | 'fromText'
    > {
  /** Whether it has the option `assumeUtc`. */
  zoned?: boolean;
  /** How its limits are read, as far as that differs from its values. */
  limits: Partial<Scale> & Pick<Scale, 'example'>;
  /** Checks what `toText` gave. */
  check(input: unknown, context: ParseContext<ZoneOptions>): string | Refused;
  read(text: string): object;
}

interface Types {
  Duration: Temporal.Duration;
  Instant: Temporal.Instant;
  PlainDate: Temporal.PlainDate;
  ZonedDateTime: Temporal.ZonedDateTime;
}

/** Whether a value is of a Temporal class: the runtime's, or that of any polyfill. */
export function isTemporal<Name extends keyof Types>(
  value: unknown,
  name: Name,
): value is Types[Name] {
  return typeof value === 'object' && Object(value)[Symbol.toStringTag] === `Temporal.${name}`;
}

/** Whether a value is a `Date`, from this realm or another. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

/** A field of a temporal kind. Its static type is that of the factory which returns it. */
export function temporalField(definition: TemporalKind, options: unknown): never {
  const { kind, sql, jsonSchema, zoned, toText, check, read, measure } = definition;
  if (zoned && !['boolean', 'undefined'].includes(typeof Object(options).assumeUtc)) {
    throw new TypeError(`${kind}: option assumeUtc: expected boolean`);
  }
  const limits = new Limits(kind, options, { toText, measure, ...definition.limits });
  // A value that is given back, as in a snapshot or a spread list, brings its text along.
  const texts = new WeakMap<object, string>();
  const factory = defineField<unknown, unknown, string, ZoneOptions, string>({
    kind,
    sql,
    jsonSchema,
    options: [...BOUNDS, ...(zoned ? ['assumeUtc'] : [])] as never,
    // Having the hook is what gets text trimmed; `check` reads it in the form that it came in.
    fromText: definition.fromText ?? ((text) => text),
    parse(input, context) {
      const text = check(texts.get(input as object) ?? toText(input), context);
      return typeof text === 'string' ? limits.check(text, measure, context) : text;
    },
    read(text) {
      const value = read(text);
      texts.set(value, text);
      return value;
    },
    identity: (text) => measure(text).join(),
  });
  return factory(limits.options as never) as never;
}
