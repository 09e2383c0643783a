import { onPatch, types, unprotect } from 'mobx-state-tree';
import { mapShape } from '../shapes.js';
import { PREDICATES } from './predicates.js';

const limited = (base) => (rule) => types.refinement(base, PREDICATES[rule.kind](rule));

const KINDS = {
  string: limited(types.string),
  number: limited(types.number),
  integer: limited(types.number),
  boolean: () => types.boolean,
  oneOf: ({ values }) => types.enumeration(values),
  list: ({ item }) => types.array(field(item)),
  model: ({ model }) => model,
};

function field(rule) {
  const type = KINDS[rule.kind](rule);
  return rule.optional ? types.maybe(type) : type;
}

export const declare = (shape) => types.model(mapShape(shape, field));

/** Makes a tree that takes writes outside actions, which spares each the cost of an action. */
export function parse(model, data) {
  const instance = model.create(data);
  unprotect(instance);
  return instance;
}
export const watch = onPatch;
export const checksWrites = true;
