import * as z from 'zod';
import { mapShape } from '../shapes.js';

export { z };

const KINDS = {
  string: ({ pattern, minLength, maxLength }) =>
    pattern ? z.string().regex(pattern) : z.string().min(minLength).max(maxLength),
  number: ({ min, max }) => z.number().min(min).max(max),
  integer: ({ min, max }) => z.int().min(min).max(max),
  boolean: () => z.boolean(),
  oneOf: ({ values }) => z.enum(values),
  list: ({ item }) => z.array(field(item)),
  model: ({ model }) => model,
};

function field(rule) {
  const schema = KINDS[rule.kind](rule);
  return rule.optional ? schema.optional() : schema;
}

export function declare(shape, invariant) {
  const schema = z.object(mapShape(shape, field));
  return invariant ? schema.refine(invariant) : schema;
}
export const parse = (schema, data) => schema.parse(data);
export const serialise = (schema, value) => z.encode(schema, value);
