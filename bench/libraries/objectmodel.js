import { ArrayModel, BasicModel, ObjectModel } from 'objectmodel';
import { mapShape } from '../shapes.js';
import { PREDICATES } from './predicates.js';

const limited = (base) => (rule) => BasicModel(base).assert(PREDICATES[rule.kind](rule));

const KINDS = {
  string: limited(String),
  number: limited(Number),
  integer: limited(Number),
  boolean: () => Boolean,
  oneOf: ({ values }) => values,
  list: ({ item }) => ArrayModel(field(item)),
  model: ({ model }) => model,
};

function field(rule) {
  const definition = KINDS[rule.kind](rule);
  return rule.optional ? [definition] : definition;
}

export function declare(shape, invariant) {
  const model = ObjectModel(mapShape(shape, field));
  return invariant ? model.assert(invariant) : model;
}
export const parse = (Model, data) => new Model(data);
export const checksWrites = true;
