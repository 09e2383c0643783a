// Random declarations, as plain data that both the real models and the reference are made from.
import type { Random } from '../support/random.js';

/** A `check` or an invariant. It looks at the total of all numbers inside a value. */
export interface Rule {
  max: number;
  /** One total below `max` that is refused too, so that taking something out can break the rule. */
  not: number;
  /** Whether it refuses a `null` that it is shown. */
  refusesNull: boolean;
  /** How the real rule gets at the numbers: a name in `TOTALS`. */
  reads: string;
}

export const obeys = (rule: Rule, total: number) => total <= rule.max && total !== rule.not;

/** A field or a model. Every shape has all members, which keeps the long run quick. */
export class Shape {
  kind: string;
  check?: Rule = undefined;
  optional = false;
  nullable = false;
  /** Its numbers are all 0, so that a total is the same whether it counts or not. */
  fallback?: object = undefined;
  /** The one value of a `tag`, and the name of a model. */
  name = '';
  hasDefault = false;
  /** The item of a list or dict, the items of a tuple, a union's options, a ref's target, a model's fields. */
  parts: Shape[] = [];
  minLength = 0;
  maxLength = Infinity;
  unique = false;
  /** The names of a model's fields. These, `parts` and `invariants` begin with those of its base. */
  names: string[] = [];
  invariants: Rule[] = [];
  base?: Shape = undefined;
  frozen = false;
  /** Whether a model keeps unclaimed keys. Its attribute of the kind `kept` stands for one of them. */
  keeps = false;
  enumerable = false;
  /** A `ref` that is given its target directly, with no function around it. */
  isDirect = false;
  /** The most that the total of a model may be, for its computed attribute; and what checks that. */
  computed?: { max: number; isEager: boolean } = undefined;
  /** The model that `omit` derives it from. */
  source?: Shape = undefined;
  Class = undefined;

  constructor(kind: string, members?: Partial<Shape>) {
    this.kind = kind;
    Object.assign(this, members);
  }

  /** Whether it takes an instance of `model` by copying from it. */
  stemsFrom(model: Shape): boolean {
    const { base, source } = this;
    return source ? model.isOrExtends(source) || source.stemsFrom(model) : !!base?.stemsFrom(model);
  }

  isOrExtends(model: Shape): boolean {
    return this === model || !!this.base?.isOrExtends(model);
  }
}

/** What a shape may refer to. Data must be able to end, so `later` waits for a place that may be empty. */
interface Scope {
  now: Shape[];
  later: Shape[];
}

const opened = ({ now, later }: Scope): Scope => ({ now: [...now, ...later], later: [] });
const KINDS =
  'integer integer leaf list list list dict tuple union union union ref model model'.split(' ');

/** Some models that may hold each other, and themselves. */
export function randomModels(random: Random): Shape[] {
  const models = random.several(2, 4, (index) => new Shape('model', { name: `M${index}` }));
  const declared = new Set<Shape>();
  // A model with no rule above it takes the shortcuts, so some families have few rules.
  const ruleRarity = random.pick([2, 3, 5, 20]);
  const areTagged = random.oneIn(2);
  const tagsHaveDefaults = random.oneIn(2);

  function randomRule(scale: number): Rule | undefined {
    if (!random.oneIn(ruleRarity)) return undefined;
    const reads = random.pick(['index', 'iterator', 'reduce', 'json', 'cached']);
    return {
      max: scale + random.below(3 * scale),
      not: 1 + random.below(scale),
      refusesNull: random.oneIn(2),
      reads,
    };
  }

  function reference(target: Shape): Shape {
    if (declared.has(target) && !random.oneIn(3)) return target;
    return new Shape('ref', {
      parts: [target],
      check: random.oneIn(2) ? randomRule(10) : undefined,
    });
  }

  function randomField(scope: Scope, depth: number, kind = random.pick(KINDS)): Shape {
    const inner = (within = scope) => randomField(within, depth + 1);
    if (kind === 'leaf') return new Shape(random.pick(['string', 'datetime', 'null']));
    if (kind === 'model' || depth > 2) {
      if (scope.now.length && !random.oneIn(4)) return reference(random.pick(scope.now));
      return new Shape('integer');
    }
    if (kind === 'integer') return new Shape(kind);

    const shape = new Shape(kind, { check: randomRule(8) });
    if (kind === 'list') {
      shape.minLength = random.oneIn(4) ? 1 : 0;
      shape.maxLength = 3 + random.below(3);
      shape.unique = random.oneIn(4);
      shape.parts = [inner(shape.minLength ? scope : opened(scope))];
    } else if (kind === 'dict') {
      if (random.oneIn(4)) shape.maxLength = 2;
      shape.parts = [inner(opened(scope))];
    } else if (kind === 'tuple') shape.parts = random.several(1, 2, () => inner());
    else if (kind === 'ref') {
      // The target may come back to itself, with no model between.
      const target = new Shape('ref');
      const within = { now: scope.now, later: [...scope.later, target] };
      target.parts = [randomField(within, depth, random.pick(['list', 'dict', 'union', 'union']))];
      shape.parts = [target];
    } else {
      const options = scope.now.filter((one) => one.kind === 'model' && !random.oneIn(5));
      const ofModels = options.length > 1 && !random.oneIn(3);
      shape.parts = ofModels ? options.map(reference) : random.several(2, 3, () => inner());
    }
    return shape;
  }

  function randomAttribute(scope: Scope): Shape {
    const optional = random.oneIn(4);
    const found = randomField(optional ? opened(scope) : scope, 0);
    const nullable = random.oneIn(6);
    if (found.kind === 'model')
      return optional || nullable
        ? new Shape('ref', { parts: [found], optional, nullable, isDirect: random.oneIn(2) })
        : found;
    found.nullable = nullable;
    const isList = found.kind === 'list';
    if ((isList || found.kind === 'dict') && !found.minLength && random.oneIn(4)) {
      const hasItem = found.parts[0].kind === 'integer' && random.oneIn(2);
      found.fallback = isList ? (hasItem ? [0] : []) : hasItem ? { a: 0 } : {};
    } else found.optional = optional;
    return found;
  }

  models.forEach((model, index) => {
    const scope = { now: models.slice(0, index), later: models.slice(index) };
    const add = (name: string, field: Shape) => {
      model.names.push(name);
      model.parts.push(field);
    };
    const source = random.oneIn(5) && random.pick(scope.now.filter(({ keeps }) => !keeps));
    if (source) {
      Object.assign(model, { source, frozen: source.frozen });
      source.names.slice(0, -1).forEach((name, position) => void add(name, source.parts[position]));
    } else if (index && random.oneIn(4)) {
      const base = random.pick(scope.now);
      model.base = base;
      model.frozen = base.frozen;
      model.keeps = base.keeps;
      model.computed = base.computed;
      model.invariants = [...base.invariants];
      base.names.forEach((name, position) => void add(name, base.parts[position]));
    } else {
      model.frozen = random.oneIn(16);
      model.enumerable = random.oneIn(5);
      model.keeps = random.oneIn(5);
      if (model.keeps) add('other', new Shape('kept', { optional: true }));
      if (areTagged)
        add('tag', new Shape('tag', { name: model.name, hasDefault: tagsHaveDefaults }));
    }
    // A required attribute of its own tells the data of one model from that of another.
    if (!source || random.oneIn(2)) add(`n${index}`, new Shape('integer'));
    random.several(1, 3, (position) => add('xyz'[position] + index, randomAttribute(scope)));
    const invariant = randomRule(12);
    if (invariant) model.invariants.push(invariant);
    if (random.oneIn(5)) model.computed = { max: 12 + random.below(36), isEager: random.oneIn(2) };
    declared.add(model);
  });
  return models;
}
