// A naive reference for models: plain objects, with every rule checked from scratch each time.
import * as a from 'attrium';

/** The shape of an instance of the reference, under which its model's shape is kept. */
export const SHAPE = Symbol('shape');

const isObject = (value) => typeof value === 'object' && value !== null;

/** Values as JSON would have them. */
export function plain(value) {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map(plain);
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return Object.fromEntries(entries.map(([key, part]) => [key, plain(part)]));
}

const sum = (value) =>
  isObject(value) ? Object.values(value).reduce((all, part) => all + sum(part), 0) : (value ?? 0);
const sorted = (_key, value) =>
  isObject(value) && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort())
    : value;

export const hasRepeats = (items) =>
  new Set(items.map((item) => JSON.stringify(item, sorted))).size < items.length;

/** The shape of the part of a value under `key`. */
export const partOf = (shape, key) => shape.fields?.[key] ?? shape.item;

/** Whether a list or dict has a size that its shape allows. */
export const fitsSize = (shape, value) =>
  shape.kind !== 'list' || (value.length >= shape.min && value.length <= shape.max);

/** Whether a value obeys its shape. `trusted` instances are not looked into. */
export function isValid(shape, value, trusted = () => false) {
  if (value === undefined) return !!shape.optional;
  if (shape.kind === 'integer') return Number.isInteger(value) && value >= 0 && value <= 9;
  if (!isObject(value) || Array.isArray(value) !== (shape.kind === 'list')) return false;
  if (trusted(value)) return true;
  const keys = Object.keys(shape.fields ?? value);
  if (!keys.every((key) => isValid(partOf(shape, key), value[key], trusted))) return false;
  if (shape.unique && hasRepeats(value)) return false;
  return fitsSize(shape, value) && sum(value) <= (shape.limit ?? Infinity);
}

/** The real field for a shape. */
function fieldOf(shape, random) {
  const { kind, optional, min, max, unique, limit } = shape;
  if (kind === 'integer') return a.integer({ min: 0, max: 9, optional });
  if (kind === 'model') return random(2) ? shape.Class : a.ref(() => shape.Class);
  const check =
    limit === undefined ? undefined : (value) => sum(JSON.parse(JSON.stringify(value))) <= limit;
  const item = fieldOf(shape.item, random);
  const field =
    kind === 'dict'
      ? a.dict(item, { check })
      : a.list(item, { minLength: min, maxLength: max, unique, check });
  return random(4) ? field : a.union([a.boolean(), field]);
}

function randomShape(random, models, depth) {
  const choice = random(depth > 1 ? 2 : 5);
  if (choice === 1 && models.length) return models[random(models.length)];
  if (choice < 2) return { kind: 'integer', optional: depth === 0 && random(2) === 1 };
  const item = randomShape(random, models, depth + 1);
  const limit = random(4) ? undefined : 15 + random(40);
  if (choice === 2) return { kind: 'dict', item, limit };
  return { kind: 'list', item, limit, min: random(2), max: 3 + random(4), unique: random(3) === 0 };
}

/** A random model, which may hold the `models` before it. */
export function randomModel(random, models) {
  const names = ['x', 'y', 'z'].slice(random(3));
  const fields = Object.fromEntries(names.map((name) => [name, randomShape(random, models, 0)]));
  if (models.length) fields.child = models[random(models.length)];
  const limit = random(3) ? 10 + random(25 * (models.length + 1)) : undefined;
  const declared = Object.entries(fields).map(([name, shape]) => [name, fieldOf(shape, random)]);
  const invariants = limit === undefined ? {} : { small: (self) => self.total <= limit };
  const total = a.cached((self) => sum(self.toJSON()));
  const Class = a.model({ ...Object.fromEntries(declared), total }, { invariants });
  return { kind: 'model', fields, limit, Class };
}

/** Random plain input for a shape; now and then it is wrong. `share` may supply an instance. */
export function randomValue(random, shape, share = () => undefined) {
  if (random(60) === 0) return [undefined, 'text', 10, -1][random(4)];
  if (shape.kind === 'integer') return random(random(3) ? 4 : 10);
  if (shape.kind === 'model') {
    const entries = Object.entries(shape.fields);
    // A discarded parent still binds its children until it is collected, so new ones share none.
    return (
      share(shape) ??
      Object.fromEntries(entries.map(([name, part]) => [name, randomValue(random, part)]))
    );
  }
  const items = Array.from({ length: random(3) + (shape.min ?? 0) }, () =>
    randomValue(random, shape.item, share),
  );
  return shape.kind === 'list'
    ? items
    : Object.fromEntries(items.map((item, index) => ['abc'[index], item]));
}

/** Input as the reference stores it: containers are copied, instances are not. */
export function adopt(shape, value) {
  if (!isObject(value) || value[SHAPE] || shape.kind === 'integer') return value;
  if (Array.isArray(value)) return value.map((item) => adopt(shape.item, item));
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, part]) => [key, adopt(partOf(shape, key), part)]),
  );
  return shape.fields ? Object.defineProperty(copy, SHAPE, { value: shape }) : copy;
}

/** Saves all that the instances hold, and returns the function that puts it back. */
export function save(instances) {
  const saved = new Map();
  const visit = (value) => {
    if (!isObject(value) || saved.has(value)) return;
    saved.set(value, Object.entries(value));
    Object.values(value).forEach(visit);
  };
  for (const instance of instances) visit(instance);
  return () => {
    for (const [target, entries] of saved) {
      for (const key of Object.keys(target)) delete target[key];
      if (Array.isArray(target)) target.length = 0;
      Object.assign(target, Object.fromEntries(entries));
    }
  };
}
