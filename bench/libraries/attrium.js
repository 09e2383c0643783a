import { importBuild } from '../harness/build.js';
import { mapShape } from '../shapes.js';

export const a = await importBuild();

function field({ kind, item, values, model, shape, ...options }) {
  if (kind === 'model') return model;
  if (kind === 'list') return a.list(field(item), options);
  return kind === 'oneOf' ? a.oneOf(values, options) : a[kind](options);
}

export const declare = (shape, invariant) =>
  a.model(mapShape(shape, field), invariant && { invariants: { invariant } });
export const parse = (model, data) => model.parse(data);
export const serialise = (_, instance) => instance.toJSON();
export const { watch } = a;
export const checksWrites = true;
