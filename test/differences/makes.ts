// Steps that give a program a new variable: they make an instance, or take a part out of a value.
import { DICT_KEYS, NEVER, type Shape } from './shape.js';
import { call, code, literal, member } from './source.js';
import { jsonText, TEXT_OPTIONS, textInput } from './text.js';
import type { Step, Variables } from './variables.js';
import { patchFor } from './writes.js';

const LIST_READS = [
  '@[#]',
  '@[#]',
  '@.at(-1)',
  '[...@][#]',
  '@.map((item) => item)[#]',
  '@.find((_, at) => at === #)',
  '@.filter(() => true)[#]',
  '@.slice(#)[0]',
  '@.concat()[#]',
  '@.toReversed()[#]',
  '[...@.entries()][#]?.[1]',
  '@.reduce((kept, item) => kept ?? item, undefined)',
  'Object.values(@)[#]',
  'Object.getOwnPropertyDescriptor(@, #)?.value',
];

/** An instance from input that has no faults, so that a program has something to work on. */
export function makeGood(variables: Variables, model: Shape): Step {
  const how = { ...variables.drawing(variables.random.oneIn(2)), faultRarity: NEVER };
  const input = literal(model.draw(how));
  if (model.kind === 'plain') return makePlain(variables, model);
  if (how.json) return { sort: 'parse', source: `${model.source}.parse(${input})`, holds: model };
  return { sort: 'new', source: `new ${model.source}(${input})`, holds: model };
}

function makePlain(variables: Variables, shape: Shape): Step {
  const input = shape.origin ? variables.input(shape.origin) : '';
  const made = `new ${shape.source}(${input})`;
  const source = variables.random.oneIn(3)
    ? made
    : `Object.assign(${made}, ${variables.input(shape)})`;
  return { sort: 'new with define', source, holds: shape };
}

export function make(variables: Variables): Step {
  const { random } = variables;
  const model = random.pick(variables.classes);
  if (model.kind === 'plain') return makePlain(variables, model);
  const Model = model.source;
  const input = (json: boolean) => variables.input(model, json);
  const data = () => model.draw(variables.drawing(true, false));
  const text = (callee: string) =>
    call(callee, [code(textInput(random, data()))], random.pick(TEXT_OPTIONS));
  const other = variables.pickLike(model)?.name ?? 'null';
  const routes = {
    new: () => `new ${Model}(${input(false)})`,
    'new from an instance': () => `new ${Model}(${other})`,
    parse: () => `${Model}.parse(${input(true)})`,
    'parse of an instance': () => `${Model}.parse(${other})`,
    'round trip': () => `${Model}.parseJson(JSON.stringify(${other}))`,
    safeParse: () => `dataOf(${Model}.safeParse(${input(true)}))`,
    parseJson() {
      const json = jsonText(random, data(), random.pick([3, 1000]));
      const given = random.oneIn(20) ? json.slice(1) : json;
      const argument = random.oneIn(6) ? code(`Buffer.from(${literal(given)})`) : given;
      return call(`${Model}.parseJson`, [argument], random.oneIn(4) ? { roundNumbers: true } : {});
    },
    parseText: () => text(`${Model}.parseText`),
    safeParseText: () => `dataOf(${text(`${Model}.safeParseText`)})`,
    standard: () => `validate(a.standard(${Model}), ${input(true)})`,
    'standard with text'() {
      const options = { text: random.oneIn(2) || random.pick(TEXT_OPTIONS) };
      return `validate(${call('a.standard', [code(Model)], options)}, ${textInput(random, data())})`;
    },
  };
  const sort = random.pick([...Object.keys(routes), 'new', 'parse', 'parseText', 'parseText']);
  return { sort, source: routes[sort](), holds: model };
}

/** Parses a field that stands alone. */
export function parseField(variables: Variables): Step {
  const { random } = variables;
  const { shape } = random.pick(random.pick(variables.classes).attributes);
  const input = variables.input(shape, true);
  const source = random.pick([
    `a.parse(${shape.source}, ${input})`,
    `dataOf(a.safeParse(${shape.source}, ${input}))`,
    `validate(a.standard(${shape.source}), ${input})`,
  ]);
  return { sort: 'parse of a field', source, holds: shape };
}

export function copy(variables: Variables): Step | undefined {
  const { name, shape } = variables.pick('model') ?? {};
  if (!name) return undefined;
  const patch = variables.random.oneIn(2) ? `, ${patchFor(variables, shape)}` : '';
  return { sort: 'copy', source: `a.copy(${name}${patch})`, holds: shape };
}

/** Takes a part out of a value. It stays in its variable when the holder lets it go. */
export function takePart(variables: Variables): Step | undefined {
  const { random } = variables;
  const { name, shape } = variables.pick('model', 'plain', 'list', 'dict', 'tuple') ?? {};
  if (!name) return undefined;
  const sort = `read of a part of a ${shape.kind}`;
  if (shape.attributes) {
    const composite = shape.attributes.filter((one) => one.shape.kind !== 'leaf');
    const chosen = random.pick(composite.length && !random.oneIn(8) ? composite : shape.attributes);
    return { sort, source: name + member(chosen.name), holds: chosen.shape };
  }
  const index = random.below(shape.kind === 'tuple' ? shape.parts.length : 2);
  if (shape.kind === 'tuple')
    return { sort, source: `${name}[${index}]`, holds: shape.parts[index] };
  const ofDict = [`@${member(random.pick(DICT_KEYS.slice(0, -1)))}`, 'Object.values(@)[#]'];
  const read = random.pick(shape.kind === 'list' ? LIST_READS : ofDict);
  return { sort, source: read.replace('@', name).replace('#', `${index}`), holds: shape.parts[0] };
}
