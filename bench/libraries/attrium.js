import { importBuild } from '../harness/build.js';
import { mapShape } from '../shapes.js';

export const a = await importBuild();

function field({ kind, item, values, model, shape, length, tag, options: choices, ...options }) {
  if (kind === 'model') return model;
  if (kind === 'union') return a.union(choices.map(field));
  if (item) return a[kind](field(item), options);
  return kind === 'oneOf' ? a.oneOf(values, options) : a[kind](options);
}

export const declare = (shape, invariant, options) =>
  a.model(mapShape(shape, field), { ...options, ...(invariant && { invariants: { invariant } }) });
export const parse = (model, data) => model.parse(data);
export const parser = (model) => (data) => model.parse(data);

export function textParser(shape) {
  class Row extends declare(shape) {}
  return (row) => Row.parseText(row);
}

export const serialise = (_, instance) => instance.toJSON();
export const { watch } = a;
export const checksWrites = true;
