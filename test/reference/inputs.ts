// Random input for a shape: plain data, in which a `Node` stands for an instance that is handed in.
import type { Random } from '../support/random.js';
import { Node } from './naive.js';
import type { Shape } from './shapes.js';

export const DICT_KEYS = ['a', 'b', 'c'];

const LEAVES = {
  integer: [0, 0, 1, 1, 1, 2, 2, 3, 5, 9],
  string: ['', 'a', 'bc'],
  null: [null],
  kept: ['one', 'two'],
  datetime: ['2020-01-01T00:00:00.000Z', '2021-06-15T12:30:00.000Z'],
};
const WRONG = [undefined, 'text', 10, -1, true, null];

/** Now and then the input is wrong. `existing` may supply an instance for a model. */
export function randomInput(
  random: Random,
  shape: Shape,
  existing: (model: Shape) => Node | undefined,
  depth = 0,
) {
  const { kind, parts } = shape;
  if (kind !== 'kept' && random.oneIn(50)) return random.pick(WRONG);
  if (shape.nullable && random.oneIn(4)) return null;
  if (kind === 'tag') return shape.hasDefault && random.oneIn(2) ? undefined : shape.name;
  if (!parts.length) return random.pick(LEAVES[kind]);
  if (kind === 'union' || kind === 'ref')
    return randomInput(random, random.pick(parts), existing, depth);

  const inner = (part: Shape) => randomInput(random, part, existing, depth + 1);
  if (kind === 'tuple') return parts.map(inner);
  const count = shape.minLength + random.below(depth < 2 ? 3 : depth < 4 ? 2 : 1);
  if (kind === 'list') return random.several(count, count, () => inner(parts[0]));

  const record = {};
  if (kind === 'dict') {
    const first = random.below(3);
    for (let index = 0; index < count; index++)
      record[DICT_KEYS[(first + index) % 3]] = inner(parts[0]);
    return record;
  }
  const instance = depth && existing(shape);
  if (instance) return instance;
  parts.forEach((part, index) => {
    if ((part.optional || part.fallback) && (depth > 2 || random.oneIn(2))) return;
    const value = inner(part);
    if (value !== undefined) record[shape.names[index]] = value;
  });
  return record;
}

/** The same input with the real instances in it. */
export function realInput(input) {
  if (typeof input !== 'object' || !input) return input;
  if (input instanceof Node) return input.real;
  if (Array.isArray(input)) return input.map(realInput);
  const record = {};
  for (const key in input) record[key] = realInput(input[key]);
  return record;
}
