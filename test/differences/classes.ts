// Random classes as source text: models, subclasses, derived models, and plain classes with fields.
import type { Random } from '../support/random.js';
import type { Fields } from './fields.js';
import { BOX, COUNT, GEOMETRY } from './leaves.js';
import type { Attribute, Drawing, Shape } from './shape.js';
import { call, code, literal, member } from './source.js';

const ODD_NAMES = ['class', 'a"b', 'toString', '0', 'é'];
const NAMINGS = {
  snake_case: (name) => name.replace(/[A-Z]/g, '_$&').toLowerCase(),
  'kebab-case': (name) => name.replace(/[A-Z]/g, '-$&').toLowerCase(),
  CONSTANT_CASE: (name) => name.replace(/[A-Z]/g, '_$&').toUpperCase(),
};

export function put(record, [key, ...rest]: string[], value): void {
  if (rest.length) put((record[key] ??= {}), rest, value);
  else record[key] = value;
}

function drawRecord(attributes: Attribute[], how: Drawing) {
  const { random, json, faultRarity } = how;
  const record = {};
  for (const { name, path, shape } of random.oneIn(4) ? attributes.toReversed() : attributes) {
    const value = shape.draw(how);
    if (value !== undefined || random.oneIn(4)) put(record, json ? path : [name], value);
  }
  if (random.oneIn(Math.min(faultRarity, 25))) record.extra = { kept: [1] };
  if (json && record.meta && random.oneIn(faultRarity))
    record.meta = random.pick([null, 1, { ...record.meta, extra: 1 }]);
  return record;
}

/** A class that fields can refer to before it is declared. */
export function emptyClass(source: string): Shape {
  const draw = (how: Drawing) => drawRecord(shape.attributes, how);
  const shape: Shape = { kind: 'model', source, attributes: [], extras: [], draw };
  return shape;
}

/** Each method fills in an empty class, and returns the expression that declares it. */
export class Classes {
  private readonly random: Random;
  private readonly fields: Fields;
  private readonly areTagged: boolean;
  private names = 0;

  constructor(random: Random, fields: Fields) {
    this.random = random;
    this.fields = fields;
    this.areTagged = random.oneIn(2);
  }

  /** Adds attributes to a class, and returns their declarations. */
  private members(model: Shape, count: number) {
    const { random, fields } = this;
    const members = {};
    const add = (name: string, shape: Shape, path?: string[]) => {
      members[name] = code(shape.source);
      path ??= [NAMINGS[model.naming]?.(name) ?? name];
      model.attributes = [
        ...model.attributes.filter((other) => other.name !== name),
        { name, shape, path },
      ];
    };
    for (let left = count; left > 0; left--) {
      const id = this.names++;
      const name = (fields.sometimes() && ODD_NAMES[id]) || random.pick([`f${id}`, `myField${id}`]);
      const paths = [[`f_${id}`], ['meta', `m${id}`], ['meta', 'a.b', `m${id}`]];
      const path = model.kind === 'model' && fields.sometimes() ? random.pick(paths) : undefined;
      add(name, fields.field(count > 9 ? 2 : 0, path ? { path } : {}), path);
    }
    if (model.origin && random.oneIn(4)) {
      const { name, path } = random.pick(model.origin.attributes);
      add(name, fields.field(0, { path }), path);
    }
    if (model.kind === 'plain') return members;
    if (random.oneIn(5)) add('next', fields.recursion());
    if (random.oneIn(10)) {
      const nullable = random.oneIn(2);
      add('place', fields.finish(fields.leaf(GEOMETRY), { bbox: 'box', nullable }));
      add('box', fields.finish(fields.leaf(BOX), { optional: true }));
    }
    if (random.oneIn(10)) {
      const leader = { callee: 'leading', good: ['a', 'bc'], near: ['more than nine', 1] };
      add('word', fields.finish(fields.leaf(leader), { optional: random.oneIn(2) }));
      add('size', fields.finish(fields.leaf(COUNT), { optional: true }));
    }
    if (this.areTagged && !random.oneIn(4)) {
      const tag = { callee: 'a.oneOf', first: [[model.source]], good: [model.source], near: ['M'] };
      add('tag', fields.finish(fields.leaf(tag), random.oneIn(4) ? { default: model.source } : {}));
      model.isTagged = true;
    }
    return { ...members, ...this.extras(model) };
  }

  private extras(model: Shape) {
    const { random, fields } = this;
    const members = {};
    const subject = `it${member(random.pick(model.attributes).name)}`;
    const derive = (name) => fields.counted(name, `(it) => read(${subject}).length`).text;
    const declarations = {
      cached: `a.cached(${derive('cached')})`,
      computed: `a.computed(a.integer({ max: ${random.pick([40, 9999, 9999])} }), ${derive('computed')})`,
      lazy: `a.lazy(${derive('lazy')})`,
    };
    for (const [kind, source] of Object.entries(declarations)) {
      if (!random.oneIn(kind === 'lazy' ? 20 : 6) || !fields.isKnown(source)) continue;
      const name = `${kind}${this.names++}`;
      members[name] = code(source);
      model.extras = [...model.extras, name];
    }
    return members;
  }

  private options(model: Shape) {
    const { random, fields } = this;
    const options = {};
    if (random.oneIn(2)) options.unknown = random.pick(['strip', 'reject', 'keep', 'keep']);
    if (random.oneIn(14)) options.frozen = true;
    for (const flag of ['enumerable', 'slots']) if (random.oneIn(7)) options[flag] = true;
    if (random.oneIn(12) && fields.isKnown('name: '))
      Object.assign(options, { name: `Named${model.source}`, doc: 'A model.' });
    for (const label of ['first', 'second']) {
      if (!random.oneIn(fields.ruleRarity)) break;
      const { name } = random.pick(model.attributes);
      const names = [...model.attributes.map((one) => one.name), ...model.extras];
      const others = random.several(0, 2, () => random.pick(names));
      const subjects = [name, ...others].map((one) => code(`it${member(one)}`));
      const check = fields.rule('invariant', literal(subjects));
      options.invariants ??= {};
      options.invariants[`${label} of ${model.source}`] = random.pick([
        check,
        { field: name, check },
      ]);
    }
    return options;
  }

  /** The class itself, or a subclass of it with some of what classes can have. */
  private subclass(model: Shape, base: string): string {
    const { random, fields } = this;
    if (random.oneIn(6)) return base;
    const { name, shape } = random.pick(model.attributes);
    const value = literal(shape.draw({ random, json: false, faultRarity: 20, depth: 2 }));
    const noted = fields.counted('constructor', '() => {}').text;
    const bodies = [
      `constructor(values) { super(values); ${noted}(); }`,
      `constructor(values) { super({ ...values }); this${member(name)} = ${value}; }`,
      'note = "own";',
      '#count = 1; get count() { return this.#count; }',
      random.oneIn(4) ? `[${literal(name)}] = 1;` : 'static note = 1;',
    ];
    const body = random.oneIn(4) ? ` ${random.pick(bodies)} ` : '';
    return `class ${model.source} extends ${base} {${body}}`;
  }

  private fresh(model: Shape): string {
    const { random, fields } = this;
    if (random.oneIn(6) && fields.isKnown('naming: '))
      model.naming = random.pick(Object.keys(NAMINGS));
    const count = random.oneIn(40) ? 30 + random.below(10) : 1 + random.below(4);
    const members = this.members(model, count);
    const options = { ...this.options(model), ...(model.naming && { naming: model.naming }) };
    model.keepsKeys = options.unknown === 'keep';
    return call('a.model', [members], options);
  }

  private extended(model: Shape, origin: Shape): string {
    const { attributes, extras, naming, keepsKeys } = origin;
    Object.assign(model, { origin, attributes, extras, naming, keepsKeys });
    const members = this.members(model, 1 + this.random.below(2));
    const { invariants, ...others } = this.options(model);
    const options = { ...(invariants && { invariants }), ...(this.random.oneIn(4) && others) };
    return call(`${origin.source}.extend`, [members], options);
  }

  private derived(model: Shape, origin: Shape): string {
    const { random } = this;
    const [first, ...rest] = origin.attributes;
    const some = rest.filter(() => random.oneIn(2));
    const others = [first, ...rest.filter((one) => !some.includes(one))];
    const [callee, named, attributes] = random.pick([
      ['a.pick', others, others],
      ['a.omit', some, others],
      ['a.partial', others, origin.attributes],
      ['a.partial', undefined, origin.attributes],
    ]);
    const loosen = ({ shape, ...attribute }: Attribute) => {
      const draw = (how: Drawing) => (how.random.oneIn(2) ? undefined : shape.draw(how));
      return { ...attribute, shape: { ...shape, draw } };
    };
    Object.assign(model, { origin, naming: origin.naming });
    model.attributes = named ? attributes : attributes.map(loosen);
    return call(callee, [code(origin.source), ...(named ? [named.map(({ name }) => name)] : [])]);
  }

  model(model: Shape): string {
    const { random, fields } = this;
    const origin = fields.models.length && random.oneIn(3) && random.pick(fields.models);
    if (!origin) return this.subclass(model, this.fresh(model));
    const derives = random.oneIn(2) && fields.isKnown('a.pick(');
    return this.subclass(model, this[derives ? 'derived' : 'extended'](model, origin));
  }

  /** A class that gets fields from `define`: a plain one, or a subclass of a model. */
  defined(shape: Shape): string {
    const { random, fields } = this;
    shape.kind = 'plain';
    const members = this.members(shape, 1 + random.below(3));
    const base = fields.models.length && random.oneIn(3) && random.pick(fields.models);
    if (base) {
      shape.origin = base;
      shape.attributes = [...base.attributes, ...shape.attributes];
    }
    const heritage = base ? ` extends ${base.source}` : '';
    return call('a.define', [code(`class ${shape.source}${heritage} {}`), members]);
  }
}
