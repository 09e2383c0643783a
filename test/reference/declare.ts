// The real models for some shapes.
import * as a from 'attrium';
import { obeys, type Rule, type Shape } from './shapes.js';

/** Makes a function that adds up the numbers in a real value, and reads lists with `ofList`. */
function totalling(ofList, ofInstance?) {
  return function total(value): number {
    if (typeof value !== 'object' || !value) return typeof value === 'number' ? value : 0;
    if (Array.isArray(value)) return ofList(value, total);
    const { attributeNames } = value.constructor;
    if (attributeNames && ofInstance) return ofInstance(value, total);
    let sum = 0;
    for (const name of attributeNames ?? Object.keys(value)) sum += total(value[name]);
    return sum;
  };
}

function byIndex(list, total) {
  let sum = 0;
  for (let index = 0; index < list.length; index++) sum += total(list[index]);
  return sum;
}

function byIterator(list, total) {
  let sum = 0;
  for (const item of list) sum += total(item);
  return sum;
}

const byReduce = (list, total) => list.reduce((sum, item) => sum + total(item), 0);

/** The ways in which a rule may read a value. */
export const TOTALS = {
  index: totalling(byIndex),
  iterator: totalling(byIterator),
  reduce: totalling(byReduce),
  json: totalling(byIterator, (instance, total) => total(instance.toJSON())),
  cached: totalling(byReduce, (instance) => instance.total),
};

function ruleOf(rule: Rule) {
  const total = TOTALS[rule.reads];
  return (value) => (value === null ? !rule.refusesNull : obeys(rule, total(value)));
}

/** The options of a field, less those that it leaves at their defaults. */
export function optionsOf(shape: Shape) {
  const { kind, optional, minLength, maxLength, unique } = shape;
  return {
    ...(kind === 'integer' && { min: 0, max: 9 }),
    ...(kind === 'string' && { maxLength: 2 }),
    ...(minLength > 0 && { minLength }),
    ...(maxLength < Infinity && { maxLength }),
    ...(unique && { unique }),
    ...(shape.hasDefault && { default: shape.name }),
    ...(optional && { optional }),
    ...(shape.nullable && { nullable: true }),
  };
}

/** The attributes and invariants that a model adds to those of its base. */
export const ownPartsOf = ({ names, parts, invariants, base, source }: Shape) => ({
  fields: names
    .map((name, index) => [name, parts[index]] as const)
    .slice(source ? source.names.length - 1 : base?.names.length)
    .filter(([, { kind }]) => kind !== 'kept'),
  invariants: invariants.slice(base?.invariants.length),
});

/** What a model that is derived from `source` leaves out. */
export const leftOutOf = ({ names, computed }: Shape) => [
  names.at(-1),
  ...(computed ? ['tally'] : []),
];

const FACTORIES = { ...a };

/** What a test adds to the models, beyond what the reference knows. */
export interface Extras {
  fieldOptions?(shape: Shape): object;
  members?(model: Shape): object;
  modelOptions?(model: Shape): object;
}

/** Gives each model its `Class`. */
export function declare(models: Shape[], extras: Extras = {}): void {
  const fields = new Map();

  function fieldOf(shape: Shape) {
    if (shape.kind === 'model') return shape.Class;
    if (!fields.has(shape)) fields.set(shape, createField(shape));
    return fields.get(shape);
  }

  function createField(shape: Shape) {
    const { kind, parts, check, fallback } = shape;
    const options = { ...optionsOf(shape), ...extras.fieldOptions?.(shape) };
    if (check) options.check = ruleOf(check);
    if (fallback) options.fallback = () => (kind === 'list' ? [...fallback] : { ...fallback });
    if (kind === 'tag') return a.oneOf([shape.name], options);
    if (kind === 'null') return a.oneOf([null], options);
    if (kind === 'ref')
      return a.ref(shape.isDirect ? fieldOf(parts[0]) : () => fieldOf(parts[0]), options);
    if (kind === 'list' || kind === 'dict') return FACTORIES[kind](fieldOf(parts[0]), options);
    if (kind === 'tuple' || kind === 'union') return FACTORIES[kind](parts.map(fieldOf), options);
    return FACTORIES[kind](options);
  }

  for (const model of models) {
    const { base, source, name, names, frozen, keeps, enumerable, computed } = model;
    const own = ownPartsOf(model);
    const members = Object.fromEntries(own.fields.map(([key, shape]) => [key, fieldOf(shape)]));
    const invariants = Object.fromEntries(own.invariants.map((rule) => [name, ruleOf(rule)]));
    const total = a.cached((self) =>
      self.constructor.attributeNames.reduce((sum, key) => sum + TOTALS.cached(self[key]), 0),
    );
    if (computed && computed !== base?.computed) {
      const { max, isEager: eager } = computed;
      members.tally = a.computed(a.string({ maxLength: max }), (self) => '|'.repeat(self.total), {
        eager,
      });
      if (!eager) invariants.tally = (self) => self.tally !== undefined;
    }
    const parent = source ? a.omit(source.Class, leftOutOf(source)) : base?.Class;
    model.Class = parent
      ? parent.extend({ ...members, total }, { invariants })
      : a.model(
          { ...members, ...extras.members?.(model), total },
          {
            ...extras.modelOptions?.(model),
            invariants,
            frozen,
            enumerable,
            unknown: keeps ? 'keep' : 'strip',
          },
        );
    model.Class.attributeNames = names;
  }
}
