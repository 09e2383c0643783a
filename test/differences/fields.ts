// Random fields as source text, each with a way to draw its input.
import { WRONG } from '../modes/leaves.js';
import type { Random } from '../support/random.js';
import { COUNT, LEAVES } from './leaves.js';
import { DICT_KEYS, type Drawing, NEVER, type Shape } from './shape.js';
import { call, code, literal } from './source.js';

/** A field that still waits for the common options. */
interface Draft extends Omit<Shape, 'source'> {
  declare(options: object): string;
}

const KINDS = 'list list list dict dict tuple union tagged model model model secret'.split(' ');
const LIST_OPTIONS = [
  ...[{}, {}, {}, { maxLength: 3 }, { minLength: 1 }, { unique: true }, { unique: true }],
  ...[{ frozen: true }, { separator: ',' }],
];
const DICT_OPTIONS = [
  ...[{}, {}, {}, { keys: code('a.string({ trim: true, maxLength: 2 })') }],
  { keys: code('a.string({ convert: (key) => key.toLowerCase() })') },
];
const MESSAGES = [
  'will not do',
  code('(issue) => "broke " + issue.code'),
  { type: 'wrong type', min: 'too low', required: 'needed', unique: 'in use' },
];

function jsonFormOf(value) {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  return typeof value === 'bigint' ? `${value}` : value;
}

export class Fields {
  /** The models that are declared so far, and those among them that have a tag. */
  readonly models: Shape[] = [];
  readonly tagged: Shape[] = [];
  /** The model that is being declared, and later ones: a field can reach them only by `ref`. */
  later: Shape[] = [];
  private readonly random: Random;
  private readonly lacks: RegExp | undefined;
  /** Options and rules take a model off its quickest paths, so some programs have few. */
  private readonly optionRarity: number;
  readonly ruleRarity: number;
  private callbacks = 0;

  constructor(random: Random, lacks: RegExp | undefined) {
    this.random = random;
    this.lacks = lacks;
    this.optionRarity = random.pick([6, 10, 16, 40, 1000]);
    this.ruleRarity = random.pick([2, 3, 6, 1000]);
  }

  sometimes = () => this.random.oneIn(this.optionRarity);

  /** Whether the release has all that some source text uses. */
  isKnown = (source: string) => !this.lacks?.test(source);

  counted(name: string, callback: string) {
    return code(`counted("${name}${this.callbacks++}", ${callback})`);
  }

  /** A `check` or an invariant that refuses some of the values of the expression `subject`. */
  rule(name: string, subject: string) {
    const { random } = this;
    const read = random.pick(['read', 'read', 'json']);
    return this.counted(name, `(it) => verdict(${read}(${subject}), ${random.pick([7, 13, 29])})`);
  }

  leaf({ callee, first = [], options = [{}], good, near } = this.random.pick(LEAVES)): Draft {
    const own = this.random.pick(options);
    return {
      kind: 'leaf',
      declare: (common) => call(callee, first, { ...common, ...own }),
      draw({ random, json, faultRarity }) {
        const value = random.pick(random.oneIn(faultRarity) ? near : good);
        return json ? jsonFormOf(value) : value;
      },
    };
  }

  private list(item: Shape, own = this.random.pick(LIST_OPTIONS)): Draft {
    const most = (how: Drawing) => (how.depth > 2 ? 0 : own.unique || how.depth > 1 ? 1 : 3);
    const least = own.minLength ?? 0;
    return {
      kind: 'list',
      parts: [item],
      declare: (common) => call('a.list', [code(item.source)], { ...own, ...common }),
      draw: (how) => how.random.several(least, Math.max(least, most(how)), () => item.draw(how)),
    };
  }

  private dict(item: Shape): Draft {
    const own = this.random.pick(DICT_OPTIONS);
    const keyOf = ({ random, faultRarity }: Drawing) =>
      random.pick(random.oneIn(faultRarity) ? DICT_KEYS : ['b', 'a', '1']);
    const entries = (how: Drawing) =>
      how.random.several(0, how.depth > 2 ? 0 : 2, () => [keyOf(how), item.draw(how)]);
    return {
      kind: 'dict',
      parts: [item],
      declare: (common) => call('a.dict', [code(item.source)], { ...own, ...common }),
      draw: (how) => Object.fromEntries(entries(how)),
    };
  }

  private several(kind: 'tuple' | 'union', parts: Shape[]): Draft {
    const sources = parts.map(({ source }) => code(source));
    return {
      kind,
      parts,
      declare: (common) => call(`a.${kind}`, [sources], common),
      draw: (how) =>
        kind === 'tuple' ? parts.map((part) => part.draw(how)) : how.random.pick(parts).draw(how),
    };
  }

  private reference(model: Shape): Draft {
    const isDirect = this.models.includes(model) && !this.random.oneIn(4);
    return {
      kind: 'ref',
      parts: [model],
      declare: (common) =>
        isDirect && !Object.keys(common).length
          ? model.source
          : call('a.ref', [code(`() => ${model.source}`)], common),
      draw: (how) => how.existing?.(model) ?? model.draw({ ...how, depth: how.depth + 1 }),
    };
  }

  private secret(depth: number): Draft {
    const { random } = this;
    const inner = random.oneIn(3) ? this.field(depth + 1) : this.finish(this.leaf(), {});
    const own = {};
    if (random.oneIn(2)) own.cipher = code('cipher');
    if (random.oneIn(4)) own.authorize = code(random.pick(['() => true', '() => false']));
    return {
      kind: 'secret',
      declare: ({ check, ...common }) =>
        call('secret', [code(inner.source)], { ...own, ...common }),
      draw: inner.draw,
    };
  }

  private draft(depth: number): Draft {
    const { random, models, tagged } = this;
    const kind = depth < 3 && random.oneIn(2 + depth) ? random.pick(KINDS) : 'leaf';
    const part = () => this.field(depth + 1);
    const toModel = (model: Shape) => this.finish(this.reference(model), {});
    const item = () => (models.length && random.oneIn(2) ? toModel(random.pick(models)) : part());
    if (kind === 'list') return this.list(item());
    if (kind === 'dict') return this.dict(item());
    if (kind === 'secret') return this.secret(depth);
    if (kind === 'tagged' && tagged.length > 1) return this.several('union', tagged.map(toModel));
    if (kind === 'model' && models.length) return this.reference(random.pick(models));
    if (kind === 'tuple') return this.several(kind, random.several(1, 3, item));
    if (kind !== 'leaf') return this.several('union', random.several(2, 3, item));
    return random.oneIn(3) ? this.leaf(COUNT) : this.leaf();
  }

  private commonOptions({ kind, draw }: Draft, isAttribute: boolean) {
    const { random, sometimes } = this;
    const sample = () => draw({ random, json: false, faultRarity: NEVER, depth: 2 });
    const options = {};
    if (sometimes()) options.nullable = true;
    if (sometimes()) options.message = random.pick(MESSAGES);
    if (random.oneIn(this.ruleRarity * (kind === 'leaf' ? 6 : 2)))
      options.check = this.rule('check', 'it');
    if (sometimes() && random.oneIn(2)) {
      const converts = `(it) => (it === true ? fail() : it === "text" ? ${literal(sample())} : it)`;
      options.convert = this.counted('convert', converts);
    }
    const ifMissing = ['optional', 'default', ...(isAttribute ? ['fallback'] : [])].find(sometimes);
    if (ifMissing === 'optional') options.optional = true;
    else if (ifMissing === 'default' && kind === 'leaf' && random.oneIn(2))
      options.default = sample();
    else if (ifMissing)
      options[ifMissing] = this.counted(ifMissing, `() => (${literal(sample())})`);
    if (isAttribute && sometimes()) options.once = true;
    if (sometimes() && random.oneIn(3))
      Object.assign(options, random.pick([{ doc: 'About it.' }, { deprecated: 'use another' }]));
    if (kind === 'leaf' && sometimes() && random.oneIn(4)) options.examples = [sample()];
    return options;
  }

  /** Gives a draft its options. Now and then its input is missing, wrong or a variable. */
  finish({ declare, draw, ...rest }: Draft, options): Shape {
    const mayBeMissing = options.optional || 'default' in options || options.fallback;
    const shape: Shape = {
      ...rest,
      source: declare(options),
      draw(how) {
        const { random } = how;
        if (random.oneIn(how.faultRarity * 2)) return random.pick(WRONG);
        if (mayBeMissing && (how.depth > 2 || random.oneIn(options.fallback ? 2 : 3)))
          return undefined;
        if (options.nullable && random.oneIn(4)) return null;
        if (options.convert && how.faultRarity < NEVER && random.oneIn(4)) return 'text';
        return (rest.kind !== 'ref' && how.existing?.(shape)) || draw(how);
      },
    };
    return shape;
  }

  /** A field for an attribute, which has `placing` for its place in JSON, or for a part of another. */
  field(depth: number, placing?: object): Shape {
    const draft = this.draft(depth);
    const shape = this.finish(draft, { ...this.commonOptions(draft, !!placing), ...placing });
    return this.isKnown(shape.source) ? shape : this.field(depth, placing);
  }

  /** A field that leads to a model that is not declared yet, and may stay empty. */
  recursion(): Shape {
    const { random } = this;
    const target = this.reference(random.pick(this.later));
    if (random.oneIn(2)) return this.finish(target, { optional: true });
    const item = this.finish(target, {});
    const container = random.oneIn(3) ? this.dict(item) : this.list(item, {});
    return this.finish(container, { default: code(container.kind === 'list' ? '[]' : '{}') });
  }
}
