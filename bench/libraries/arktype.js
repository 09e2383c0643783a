import { type } from 'arktype';
import { mapShape } from '../shapes.js';

const KINDS = {
  string: ({ pattern, minLength, maxLength }) =>
    type(pattern ?? `${minLength} <= string <= ${maxLength}`),
  number: ({ min, max }) => type(`${min} <= number <= ${max}`),
  integer: ({ min, max }) => type(`${min} <= number.integer <= ${max}`),
  boolean: () => type('boolean'),
  oneOf: ({ values }) => type.enumerated(...values),
  list: ({ item }) => field(item).array(),
  model: ({ model }) => model,
};

function field(rule) {
  const schema = KINDS[rule.kind](rule);
  return rule.optional ? schema.optional() : schema;
}

export function declare(shape, invariant) {
  const schema = type(mapShape(shape, field));
  return invariant ? schema.narrow(invariant) : schema;
}
export const parse = (schema, data) => schema.assert(data);
