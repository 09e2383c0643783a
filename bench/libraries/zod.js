import * as z from 'zod';
import { mapShape } from '../shapes.js';

export { z };

const KINDS = {
  string: ({ pattern, minLength, maxLength }) =>
    pattern ? z.string().regex(pattern) : z.string().min(minLength).max(maxLength),
  number: ({ min, max, text }) => (text ? z.coerce : z).number().min(min).max(max),
  integer: ({ min, max, text }) => (text ? z.coerce.number().int() : z.int()).min(min).max(max),
  boolean: () => z.boolean(),
  oneOf: ({ values }) => z.enum(values),
  list: ({ item }) => z.array(field(item)),
  dict: ({ item }) => z.record(z.string(), field(item)),
  union: ({ tag, options }) => z.discriminatedUnion(tag, options.map(field)),
  uuid: () => z.guid(),
  email: () => z.email(),
  url: () => z.url({ protocol: /^https?$/ }),
  date: () => z.iso.date(),
  datetime: () => z.iso.datetime({ offset: true }),
  model: ({ model }) => model,
};

function field(rule) {
  const schema = KINDS[rule.kind](rule);
  if ('default' in rule) return schema.default(rule.default);
  return rule.optional ? schema.optional() : schema;
}

export function declare(shape, invariant, { unknown } = {}) {
  const schema = (unknown === 'reject' ? z.strictObject : z.object)(mapShape(shape, field));
  return invariant ? schema.refine(invariant) : schema;
}
export const parse = (schema, data) => schema.parse(data);
export const parser = (schema) => (data) => schema.parse(data);
export const serialise = (schema, value) => z.encode(schema, value);
