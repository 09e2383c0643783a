// Steps that look at a value or a class.
import { DICT_KEYS } from './shape.js';
import { call, code, literal, member } from './source.js';
import type { Step, Variables } from './variables.js';

// In these, @ is the target, OTHER a variable like it, NAME an attribute and % input for an item.
const OF_INSTANCE = {
  attributes: 'read(@)',
  toJSON: '@.toJSON()',
  inspect: 'inspect(@, { depth: 6 })',
  keys: '[Object.keys(@), Object.isFrozen(@), Object.isExtensible(@)]',
  isSet: 'a.isSet(@, NAME)',
  snapshot: 'snapshot(@)',
  equals: '[a.equals(@, OTHER), a.equals(@, a.copy(@))]',
  deepStrictEqual: '[deepEqual(@, OTHER), deepEqual(@, a.copy(@))]',
  structuredClone: 'structuredClone(@)',
  storageOf: 'stored(@)',
};
const READS = {
  model: OF_INSTANCE,
  plain: OF_INSTANCE,
  list: {
    'reading a list': '[@.length, Object.keys(@), read(@), json(@), Array.isArray(@)]',
    'searching a list': '[@.indexOf(%), @.includes(@[0]), @.lastIndexOf(@.at(-1))]',
    inspect: 'inspect(@, { depth: 6 })',
    deepStrictEqual: '[deepEqual(@, OTHER), deepEqual(@, [...@])]',
  },
  dict: {
    'reading a dict': '[Object.keys(@), read(@), json(@), KEY in @, Object.hasOwn(@, KEY)]',
    inspect: 'inspect(@, { depth: 6 })',
    deepStrictEqual: '[deepEqual(@, OTHER), deepEqual(@, { ...@ })]',
  },
  secret: {
    reveal: '@.reveal()',
    'showing a secret': '[String(@), json(@), inspect(@), deepEqual(@, OTHER)]',
  },
};

export function read(variables: Variables): Step | undefined {
  const { random } = variables;
  const { name, shape } = variables.pick('model', 'plain', 'list', 'dict', 'secret') ?? {};
  if (!name) return undefined;
  if (shape.extras?.length && random.oneIn(2))
    return { sort: 'derived', source: name + member(random.pick(shape.extras)), onlyReads: true };
  const reads = READS[shape.kind];
  const sort = reads.snapshot && random.oneIn(4) ? 'snapshot' : random.pick(Object.keys(reads));
  const fillers = {
    '@': () => name,
    '%': () => variables.input(shape.parts[0]),
    OTHER: () => variables.pickLike(shape).name,
    NAME: () => literal(random.pick(shape.attributes).name),
    KEY: () => literal(random.pick(DICT_KEYS)),
  };
  const source = reads[sort].replace(/[@%]|OTHER|NAME|KEY/g, (mark) => fillers[mark]());
  return { sort, source, onlyReads: true };
}

export function describeClass({ random, classes }: Variables): Step {
  const Class = code(random.pick(classes).source);
  const io = random.pick([{}, { io: 'input' }, { io: 'output' }]);
  const target = random.pick([{}, {}, { target: 'draft-07' }, { target: 'openapi-3.0' }]);
  const models = classes.filter(({ kind }) => kind === 'model');
  const byName = Object.fromEntries(models.map(({ source }) => [source, code(source)]));
  const [sort, source] = random.pick([
    ['help', call('a.help', [Class])],
    ['toJsonSchema', call('a.toJsonSchema', [Class], { ...io, ...target })],
    ['toJsonSchema', call('a.toJsonSchema', [Class], io)],
    ['toOpenApi', call('a.toOpenApi', [byName], { ...io, version: random.pick(['3.0', '3.1']) })],
    ['storageOf', `a.storageOf(${Class.text}).attributes.map(({ name, shape }) => [name, shape])`],
  ]);
  return { sort, source, onlyReads: true };
}
