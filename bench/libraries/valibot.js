import * as v from 'valibot';
import { mapShape } from '../shapes.js';

const KINDS = {
  string: ({ pattern, minLength, maxLength }) =>
    pattern
      ? v.pipe(v.string(), v.regex(pattern))
      : v.pipe(v.string(), v.minLength(minLength), v.maxLength(maxLength)),
  number: ({ min, max }) => v.pipe(v.number(), v.minValue(min), v.maxValue(max)),
  integer: ({ min, max }) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max)),
  boolean: () => v.boolean(),
  oneOf: ({ values }) => v.picklist(values),
  list: ({ item }) => v.array(field(item)),
  model: ({ model }) => model,
};

function field(rule) {
  const schema = KINDS[rule.kind](rule);
  return rule.optional ? v.optional(schema) : schema;
}

export function declare(shape, invariant) {
  const schema = v.object(mapShape(shape, field));
  return invariant ? v.pipe(schema, v.check(invariant)) : schema;
}
export const { parse } = v;
