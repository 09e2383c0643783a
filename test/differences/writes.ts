// Steps that change a value, or try to.
import { put } from './classes.js';
import { DICT_KEYS, type Shape } from './shape.js';
import { call, code, literal, member } from './source.js';
import type { Step, Variable, Variables } from './variables.js';

// In these, @ is the target, each % is new input for an item, # is an index and KEY is a key.
const LIST_WRITES = [
  ...['@.push(%)', '@.push(%)', '@.push(%, %)', '@.unshift(%)', '@.pop()', '@.shift()'],
  ...['@.splice(#, #)', '@.splice(#, #, %)', '@.splice(#)', '@.splice(#, 0, %, %)'],
  ...['@.fill(%, #)', '@.copyWithin(#, #)', '@.reverse()', '@.sort()', '@.sort(byJson)'],
  ...['@[#] = %', '@[0] = %', '@[@.length] = %', '@[0] = @[1]', '@.push(@[0])', '@.length = #'],
  ...['delete @[#]', '@.note = 1', 'Array.prototype.push.call(@, %)', 'Object.assign(@, [%])'],
  ...['Array.prototype.reverse.call(@)', 'Object.defineProperty(@, #, { value: % })'],
  ...['[@[0], @[1]] = [@[1], @[0]]', '@.sort(fail)', 'Object.freeze(@)'],
];
const DICT_WRITES = [
  ...['@[KEY] = %', '@[KEY] = %', '@[KEY] = %', 'delete @[KEY]', 'delete @[KEY]', '@.b = @.a'],
  ...['Object.assign(@, { a: %, b: % })', 'Object.defineProperty(@, KEY, { value: % })'],
  ...['@[KEY] = undefined', 'Object.preventExtensions(@)'],
];
const VALUE_WRITES = ['@[0] = 1', '@.note = 1', '@.setTime?.(1)'];

function someAttributes({ random }: Variables, { attributes }: Shape) {
  return random.several(1, 3, () => random.pick(attributes));
}

/** A patch by attribute name, or an instance in its place. */
export function patchFor(variables: Variables, shape: Shape): string {
  const { random } = variables;
  if (random.oneIn(8)) return variables.pickLike(shape).name;
  const how = variables.drawing(false);
  const patch = {};
  for (const one of someAttributes(variables, shape)) patch[one.name] = one.shape.draw(how);
  if (random.oneIn(15)) patch[random.pick(['extra', ...shape.extras])] = 1;
  return literal(patch);
}

/** Data with some of its keys left out, and some `null`, at any depth. */
function thinned(variables: Variables, data) {
  const { random } = variables;
  if (data?.constructor !== Object) return random.oneIn(8) ? null : data;
  const entries = Object.entries(data).filter(() => !random.oneIn(3));
  return Object.fromEntries(entries.map(([key, part]) => [key, thinned(variables, part)]));
}

function mergePatch(variables: Variables, { name, shape }: Variable): string {
  const { random } = variables;
  const how = variables.drawing(true, random.oneIn(6));
  const body = {};
  for (const one of someAttributes(variables, shape))
    put(body, one.path, random.oneIn(8) ? null : thinned(variables, one.shape.draw(how)));
  if (random.oneIn(6)) body.extra = random.pick([null, { kept: null, more: 2 }, 5]);
  const only = someAttributes(variables, shape).map((one) => one.name);
  return call('a.mergePatch', [code(name), body], random.oneIn(5) ? { only } : {});
}

function writeInstance(variables: Variables, target: Variable): Step {
  const { random } = variables;
  const { name, shape } = target;
  const attribute = random.pick(shape.attributes);
  const place = name + member(attribute.name);
  const other = variables.pickLike(shape).name;
  const keptKey = member(random.pick(['extra', 'more', attribute.path[0]]));
  const kept = `a.kept(${name}${random.oneIn(5) ? ', "meta"' : ''})${keptKey}`;
  const writes = {
    assignment: () => `void (${place} = ${variables.input(attribute.shape)})`,
    'assignment of a read value': () => `void (${place} = ${other}${member(attribute.name)})`,
    'assignment of a spread': () => `void (${place} = respread(${place}))`,
    'assignment to another name': () => `${name}.${random.pick(['note', ...shape.extras])} = 1`,
    unset: () => `a.unset(${name}, ${literal(attribute.name)})`,
    delete: () => `delete ${place}`,
    assign: () => `a.assign(${name}, ${patchFor(variables, shape)})`,
    'Object.assign': () =>
      `Object.assign(${name}, ${random.pick([other, `{ ...${other} }`, patchFor(variables, shape)])})`,
    mergePatch: () => mergePatch(variables, target),
    kept: () =>
      random.oneIn(3) ? `delete ${kept}` : `${kept} = ${random.pick(['1', '{ a: [1] }', 'NaN'])}`,
  };
  const usual = ['assignment', 'assignment', 'assignment'];
  if (shape.kind === 'model' || shape.origin) usual.push('assign', 'mergePatch');
  if (shape.keepsKeys) usual.push('kept', 'kept');
  const sort = random.pick(random.oneIn(3) ? Object.keys(writes) : usual);
  return { sort, source: writes[sort]() };
}

/** A write to a part that no variable holds, by the way from its holder. */
function partOf({ random }: Variables, { name, shape }: Variable): Variable | undefined {
  const containers = shape.attributes?.filter((one) => /list|dict/.test(one.shape.kind));
  const chosen = random.pick(containers ?? []);
  return chosen && { name: name + member(chosen.name), shape: chosen.shape };
}

export function write(variables: Variables): Step | undefined {
  const { random } = variables;
  const kinds = random.oneIn(25) ? ['leaf', 'tuple'] : random.oneIn(4) ? ['list', 'dict'] : [];
  const holder = variables.pick(...kinds) ?? variables.pick('model', 'plain', 'list', 'dict');
  if (!holder) return undefined;
  const target = (random.oneIn(4) && partOf(variables, holder)) || holder;
  const { kind, attributes, parts } = target.shape;
  if (attributes) return writeInstance(variables, target);
  const template = random.pick({ list: LIST_WRITES, dict: DICT_WRITES }[kind] ?? VALUE_WRITES);
  const fillers = {
    '@': () => target.name,
    '%': () => variables.input(parts[0]),
    '#': () => `${random.pick([0, 0, 1, 1, 2, 5, -1])}`,
    KEY: () => literal(random.pick(DICT_KEYS)),
  };
  const source = template.replace(/[@%#]|KEY/g, (mark) => fillers[mark]());
  return { sort: `write to a ${kind}`, source };
}

/** Several writes as one. It may look at values on the way, catch a refusal, nest, and throw. */
export function transaction(variables: Variables, depth = 0): Step {
  const { random } = variables;
  const statements = random.several(1, 4, () => {
    const nests = depth < 2 && random.oneIn(6);
    const source = (nests ? transaction(variables, depth + 1) : write(variables))?.source ?? '0';
    const seen = random.oneIn(5) && variables.pick('model')?.name;
    const look = seen ? ` note(${random.pick(['read', 'json', 'a.snapshot'])}(${seen}));` : '';
    return `${random.oneIn(2) ? `attempt(() => ${source})` : source};${look}`;
  });
  if (random.oneIn(4)) statements.push('fail();');
  return { sort: 'transaction', source: `a.transaction(() => { ${statements.join(' ')} })` };
}

/** Starts a watcher, which may stop itself, throw or write. */
export function watch(variables: Variables): Step | undefined {
  const { random } = variables;
  const { name } = variables.pick('model', 'plain') ?? {};
  if (!name) return undefined;
  const reactions = ['fail', '(stop) => stop()', `() => ${write(variables)?.source}`];
  const reaction = random.oneIn(4) ? `, ${random.pick(reactions)}` : '';
  return { sort: 'watch', source: `listen(${name}${reaction})` };
}
