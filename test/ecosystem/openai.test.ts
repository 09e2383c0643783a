// What the recipe for a language model says of OpenAI's strict mode. No request is made.
import * as a from 'attrium';
import { bbox, dtype, geometry } from 'attrium/geo';
import { secret } from 'attrium/secret';
import { duration, instant, interval, plainDate } from 'attrium/temporal';
import { toStrictJsonSchema } from 'openai/lib/transform';
import { expect, test } from 'vitest';

const FORMATS = 'date-time time date duration email hostname ipv4 ipv6 uuid'.split(' ');

/** The keywords that OpenAI's guide to structured outputs names, and those that only describe. */
const KEYWORDS = [
  'type enum anyOf $ref $defs properties required additionalProperties',
  'pattern format minLength maxLength items minItems maxItems',
  'minimum maximum exclusiveMinimum exclusiveMaximum multipleOf',
  '$schema title description writeOnly',
].flatMap((line) => line.split(' '));

interface Schema {
  type?: string | string[];
  format?: string;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: unknown;
  items?: Schema;
  anyOf?: Schema[];
  $defs?: Record<string, Schema>;
}

/** The rules of the guide that a schema breaks. The package checks neither formats nor types. */
function faultsOf(schema: Schema): string[] {
  const { type, format, properties = {}, required = [], items, anyOf = [], $defs = {} } = schema;
  const faults = Object.keys(schema).filter((keyword) => !KEYWORDS.includes(keyword));
  if (!['type', 'enum', 'anyOf', '$ref'].some((key) => key in schema)) faults.push('no type');
  if (format && !FORMATS.includes(format)) faults.push(`format ${format}`);
  if ([type].flat().includes('object') && schema.additionalProperties !== false) {
    faults.push('open object');
  }
  if (Object.keys(properties).some((key) => !required.includes(key))) faults.push('not required');
  const inner = [...Object.values(properties), ...Object.values($defs), ...anyOf, items ?? []];
  return [...faults, ...inner.flat().flatMap(faultsOf)];
}

const closed = { unknown: 'reject' } as const;
const schemaOf = (it: a.FieldLike) => a.toJsonSchema(a.model({ it }, closed));

const Cash = a.model({ by: a.oneOf(['cash']) }, closed);
const Card = a.model({ by: a.oneOf(['card']), number: a.string() }, closed);
class Step extends a.model(
  { next: a.ref((): a.Class<Step> => Step, { nullable: true }) },
  closed,
) {}

test.each<[string, a.FieldLike]>([
  ['string', a.string({ minLength: 1, maxLength: 9, pattern: /^a/, doc: 'A word' })],
  ['email', a.email({ requireDot: true })],
  ['uuid', a.uuid()],
  ['url', a.url()],
  ['number', a.number({ gt: 0, lt: 9, multipleOf: 0.5 })],
  ['integer', a.integer({ min: 1, max: 8 })],
  ['bigint', a.bigint()],
  ['decimal', a.decimal({ precision: 6, scale: 2, min: 0 })],
  ['boolean', a.boolean()],
  ['oneOf', a.oneOf(['a', 'b'], { nullable: true })],
  ['date', a.date()],
  ['datetime', a.datetime()],
  ['datetime without a zone', a.datetime({ assumeUtc: true })],
  ['instant', instant()],
  ['plainDate', plainDate()],
  ['interval', interval()],
  ['dtype', dtype()],
  ['list', a.list(Card, { minLength: 1, maxLength: 3 })],
  ['union', a.union([Cash, Card])],
  ['a nullable model', a.nullable(Card)],
  ['a recursive model', Step],
  ['a path', a.string({ path: 'card.number' })],
  ['convert with takes', a.integer({ takes: a.string(), convert: Number })],
  ['a secret number', secret(a.integer())],
])('strict mode takes %s', (_name, field) => {
  const schema = schemaOf(field);
  expect(faultsOf(schema)).toEqual([]);
  expect(toStrictJsonSchema(schema)).toEqual(schema);
});

const otherwise = a.model({ by: a.string() }, closed);

test.each<[string, string, a.FieldLike]>([
  ['optional', 'not required', a.string({ optional: true, nullable: true })],
  ['optional()', 'not required', a.optional(Card)],
  ['default', 'not required', a.string({ default: 'a' })],
  ['fallback', 'not required', a.string({ fallback: () => 'a' })],
  ['computed', 'not required', a.computed(a.string(), () => 'a') as never],
  ['a model that takes unknown keys', 'open object', a.model({ name: a.string() })],
  ['dict', 'open object', a.dict(a.string())],
  ['json', 'no type', a.json()],
  ['unknown', 'no type', a.unknown()],
  ['instanceOf', 'no type', a.instanceOf(URL)],
  ['convert without takes', 'no type', a.integer({ convert: Number })],
  ['tuple', 'prefixItems', a.tuple([a.string()])],
  ['unique', 'uniqueItems', a.list(a.string(), { unique: true })],
  ['bytes', 'contentEncoding', a.bytes()],
  ['otherwise', 'not', a.union([Cash, Card], { otherwise })],
  ['url with a pattern', 'allOf', a.url({ pattern: /a/ })],
  ['email with requireDot and a pattern', 'allOf', a.email({ requireDot: true, pattern: /a/ })],
  ['a secret string', 'format password', secret(a.string())],
  ['duration', 'not required', duration()],
  ['geometry', 'open object', geometry()],
  ['bbox', 'open object', bbox()],
])('strict mode cannot take %s: %s', (_name, fault, field) => {
  expect(faultsOf(schemaOf(field))).toContain(fault);
});

test('a union cannot be the root', () => {
  expect(() => toStrictJsonSchema(a.toJsonSchema(a.union([Cash, Card])))).toThrow(/^Root schema/);
});
