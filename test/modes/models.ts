// Random models, each with a way to draw its input.
import * as a from 'attrium';
import { Random } from '../support/random.js';
import { LEAVES, WRONG } from './leaves.js';
import { type Recorder, render } from './record.js';

/** How input is drawn: in JSON shape or by attribute name, and one value in how many is bad. */
export interface Drawing {
  random: Random;
  json: boolean;
  faultRarity: number;
}

/** A field or model. A list or dict has an `item`, and a model has `attributes`. */
export interface Subject {
  field;
  draw(drawing: Drawing): unknown;
  item?: Subject;
  attributes?: Attribute[];
}

interface Attribute extends Subject {
  name: string;
  path: string[];
}

const ODD_NAMES = ['class', 'a"b', 'toString', '0', 'é'];

/** Passes most values, and always says the same of the same one. */
function verdictOn(value): boolean | string {
  const remainder = render(value).length % 61;
  return remainder === 17 ? 'not this one' : remainder !== 29;
}

function put(record, [key, ...rest]: string[], value): void {
  if (rest.length) put((record[key] ??= {}), rest, value);
  else record[key] = value;
}

export class Declarations {
  private readonly random: Random;
  private readonly recorder: Recorder;
  /** In some models no field has an option that could take the model off its quickest path. */
  private readonly optionRarity: number;
  private models = 0;

  constructor(random: Random, recorder: Recorder) {
    this.random = random;
    this.recorder = recorder;
    this.optionRarity = random.pick([5, 12, 40, 1000]);
  }

  private sometimes = () => this.random.oneIn(this.optionRarity);

  /** The options of every field. `good` draws input that the field takes. */
  private commonOptions(good: Subject['draw'], isAttribute: boolean) {
    const { random, recorder, sometimes } = this;
    const seed = random.below(2 ** 20);
    const sample = () => good({ random: new Random(seed), json: false, faultRarity: 2 ** 30 });
    const options = {};
    if (sometimes()) options.nullable = true;
    if (sometimes()) options.message = 'will not do';
    if (sometimes()) options.check = recorder.counted('check', verdictOn);
    if (sometimes()) {
      options.convert = recorder.counted('convert', (input) => {
        if (input === true) throw new Error('cannot be converted');
        return input === 'text' ? sample() : input;
      });
    }
    const ifMissing = ['optional', 'default', ...(isAttribute ? ['fallback'] : [])].find(sometimes);
    if (ifMissing === 'optional') options.optional = true;
    else if (ifMissing) options[ifMissing] = recorder.counted(ifMissing, sample);
    if (isAttribute && sometimes()) options.once = true;
    return options;
  }

  private leaf() {
    const { make, options, good, near } = this.random.pick(LEAVES);
    const own = this.random.pick(options);
    return {
      make(common) {
        // A fixed default is checked at once, so it goes only where no callback could refuse it.
        const [value] = good;
        const isFixed =
          common.default && !common.check && !common.convert && typeof value !== 'object';
        return make({ ...own, ...common, ...(isFixed && { default: value }) });
      },
      draw({ random, json, faultRarity }: Drawing) {
        const value = random.pick(random.oneIn(faultRarity) ? near : good);
        return json && typeof value === 'bigint' ? `${value}` : value;
      },
    };
  }

  private composite(depth: number) {
    const { random } = this;
    const part = () => this.field(depth + 1);
    const kind = random.pick([
      'list',
      'list',
      'dict',
      'tuple',
      'union',
      'tagged',
      'model',
      'model',
    ]);
    if (kind === 'list') {
      const item = part();
      const own = random.pick([
        {},
        {},
        { maxLength: 3 },
        { minLength: 1 },
        { unique: true },
        { frozen: true },
      ]);
      return {
        item,
        make: (common) => a.list(item.field, { ...own, ...common }),
        draw: (how: Drawing) =>
          how.random.several(own.minLength ?? 0, own.unique ? 1 : 3, () => item.draw(how)),
      };
    }
    if (kind === 'dict') {
      const item = part();
      const own = random.oneIn(3) ? { keys: a.string({ trim: true, maxLength: 2 }) } : {};
      const entry = (how: Drawing) => [how.random.pick(['b', 'a', '1', ' c']), item.draw(how)];
      return {
        item,
        make: (common) => a.dict(item.field, { ...own, ...common }),
        draw: (how: Drawing) => Object.fromEntries(how.random.several(0, 3, () => entry(how))),
      };
    }
    if (kind === 'model') {
      const { field, draw, attributes } = this.model(depth + 1);
      const make = (common) => (Object.keys(common).length ? a.ref(() => field, common) : field);
      return { attributes, make, draw };
    }
    const tagged = (index) => this.model(depth + 1, `tag${index}`);
    const parts = random.several(2, 3, kind === 'tagged' ? tagged : part);
    const fields = parts.map(({ field }) => field);
    if (kind === 'tuple')
      return {
        make: (common) => a.tuple(fields, common),
        draw: (how) => parts.map((one) => one.draw(how)),
      };
    return {
      make: (common) => a.union(fields, common),
      draw: (how: Drawing) => how.random.pick(parts).draw(how),
    };
  }

  /** A field for an attribute, which has `placing` for its place in JSON, or for a part of another. */
  private field(depth: number, placing?: object): Subject {
    const { make, draw, ...parts } =
      depth < 3 && this.random.oneIn(3 + depth) ? this.composite(depth) : this.leaf();
    const options = { ...this.commonOptions(draw, !!placing), ...placing };
    const mayBeMissing = options.optional || options.default || options.fallback;
    return {
      ...parts,
      field: make(options),
      draw(how) {
        if (how.random.oneIn(how.faultRarity)) return how.random.pick(WRONG);
        if (mayBeMissing && how.random.oneIn(3)) return undefined;
        return options.nullable && how.random.oneIn(4) ? null : draw(how);
      },
    };
  }

  private attribute(depth: number, index: number): Attribute {
    const { random } = this;
    const name = (this.sometimes() && ODD_NAMES[index]) || `f${index}`;
    const path =
      this.sometimes() &&
      random.pick([[`f_${index}`], ['meta', `m${index}`], ['meta', 'a.b', name]]);
    return { name, path: path || [name], ...this.field(depth, path ? { path } : {}) };
  }

  private modelOptions(attributes: Attribute[]) {
    const { random, recorder } = this;
    const options = { unknown: random.pick(['strip', 'strip', 'reject', 'keep']) };
    for (const flag of ['frozen', 'enumerable', 'slots'])
      if (random.oneIn(10)) options[flag] = true;
    if (random.oneIn(4)) {
      const { name } = random.pick(attributes);
      const check = recorder.counted('invariant', (self) => verdictOn(self[name]));
      options.invariants = { holds: random.oneIn(2) ? check : { field: name, check } };
    }
    return options;
  }

  private subclassOf(Base) {
    const onConstruct = this.recorder.counted('constructor', () => {});
    return class extends Base {
      constructor(values) {
        super(values);
        onConstruct();
      }
    };
  }

  model(depth = 0, tag?: string): Subject {
    const { random } = this;
    const isWide = !depth && random.oneIn(6);
    const attribute = (index) => this.attribute(isWide ? 2 : depth, index);
    const attributes = isWide
      ? random.several(25, 70, attribute)
      : random.several(1, depth ? 3 : 8, attribute);
    if (tag)
      attributes.push({ name: 'tag', path: ['tag'], field: a.oneOf([tag]), draw: () => tag });
    if (random.oneIn(8)) {
      const field = a.ref(() => Model, { optional: true });
      const next = (how: Drawing) => (how.random.oneIn(3) ? draw(how) : undefined);
      attributes.push({ name: 'next', path: ['next'], field, draw: next });
    }

    const inherited = random.oneIn(5) ? 1 + random.below(attributes.length) : attributes.length;
    const [first, added] = [attributes.slice(0, inherited), attributes.slice(inherited)];
    const fieldsOf = (some: Attribute[]) =>
      Object.fromEntries(some.map(({ name, field }) => [name, field]));
    let Model = a.model(fieldsOf(first), this.modelOptions(first));
    if (random.oneIn(6)) Model = this.subclassOf(Model);
    if (added.length) Model = Model.extend(fieldsOf(added));
    if (random.oneIn(2)) Model = class extends Model {};
    Object.defineProperty(Model, 'name', { value: `M${this.models++}` });

    function draw(how: Drawing) {
      const record = {};
      for (const { name, path, draw } of how.random.oneIn(4)
        ? attributes.toReversed()
        : attributes) {
        const value = draw(how);
        if (value !== undefined || how.random.oneIn(4))
          put(record, how.json ? path : [name], value);
      }
      if (how.random.oneIn(Math.min(how.faultRarity, 12))) record.extra = { kept: [1] };
      if (how.json && record.meta && how.random.oneIn(how.faultRarity))
        record.meta = how.random.pick([null, 1, { ...record.meta, extra: 1 }]);
      return record;
    }
    return { field: Model, draw, attributes };
  }
}
