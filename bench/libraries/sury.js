import * as S from 'sury';
import { mapShape } from '../shapes.js';

function ranged(type, { min, max, text }) {
  const schema = type.with(S.gte, min).with(S.lte, max);
  return text ? S.string.with(S.to, schema) : schema;
}

const KINDS = {
  string: ({ pattern, minLength, maxLength }) =>
    pattern
      ? S.string.with(S.pattern, pattern)
      : S.string.with(S.minLength, minLength).with(S.maxLength, maxLength),
  number: (rule) => ranged(S.number, rule),
  integer: (rule) => ranged(S.integer, rule),
  boolean: () => S.boolean,
  oneOf: ({ values }) => S.union(values),
  list: ({ item }) => S.array(field(item)),
  dict: ({ item }) => S.record(field(item)),
  union: ({ options }) => S.union(options.map(field)),
  uuid: () => S.uuid,
  email: () => S.email,
  url: () => S.httpUrl,
  date: () => S.isoDate,
  datetime: () => S.isoDateTime,
  model: ({ model }) => model,
};

function field(rule) {
  const schema = KINDS[rule.kind](rule);
  if ('default' in rule) return S.optional(schema, rule.default);
  return rule.optional ? S.optional(schema) : schema;
}

export function declare(shape, invariant, { unknown } = {}) {
  const fields = S.schema(mapShape(shape, field));
  const schema = unknown === 'reject' ? S.strict(fields) : fields;
  return invariant ? schema.with(S.refine, invariant) : schema;
}
export const parse = (schema, data) => S.parseOrThrow(schema, data);
export const parser = (schema) => S.parseOrThrow(schema);
export const textParser = (shape) =>
  parser(declare(mapShape(shape, (rule) => ({ ...rule, text: true }))));
