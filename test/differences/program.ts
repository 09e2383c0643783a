// Draws one program and runs it, a step at a time: each step is drawn for the variables so far.
import { compileFunction } from 'node:vm';
import { Random } from '../support/random.js';
import { Classes, emptyClass } from './classes.js';
import { Fields } from './fields.js';
import { copy, make, makeGood, parseField, takePart } from './makes.js';
import { describeClass, read } from './reads.js';
import { createScope, type Log } from './scope.js';
import type { Shape } from './shape.js';
import { declared, isInstance, orError, show, showError } from './show.js';
import { type Step, Variables } from './variables.js';
import { transaction, watch, write } from './writes.js';

/** A step, and all that came of it. */
export interface Entry {
  sort: string;
  statement: string;
  onlyReads?: boolean;
  result: string;
  /** What watchers heard, and other notes of callbacks. */
  events: string;
  /** The instances whose content is not what it was. */
  state: string;
  /** How often each callback ran. */
  calls: string;
}

const STEPS = 60;
const WEIGHTS = [
  [write, 14],
  [takePart, 7],
  [read, 6],
  [make, 5],
  [transaction, 3],
  [copy, 1],
  [parseField, 1],
  [describeClass, 1],
] as const;
const DRAWS = WEIGHTS.flatMap(([draw, weight]) => Array(weight).fill(draw));

export class Program {
  readonly entries: Entry[] = [];
  readonly log: Log = { events: [], calls: {} };
  /** Every object that a step has made or taken out. None is collected while the program runs. */
  private readonly names = new Map<object, string>();
  private readonly alive: unknown[] = [];
  private readonly contents = new Map<string, string>();
  private readonly scope = createScope(this.log, this.names);
  private readonly random: Random;
  private readonly variables: Variables;
  private readonly fields: Fields;
  /** Reading a part links it to its holder, so some programs look only at JSON, or only at the end. */
  private readonly looksAt: 'attributes' | 'json' | 'nothing';

  constructor(seed: number, index: number, lacks: RegExp | undefined) {
    this.random = new Random(seed, index);
    this.variables = new Variables(this.random);
    this.fields = new Fields(this.random, lacks);
    this.looksAt = this.random.pick(['attributes', 'json', 'json', 'json', 'nothing']);
  }

  /** The shape of a value among those that a union or a ref may give. */
  private narrow(shape: Shape, value: object): Shape | undefined {
    if (isInstance(value))
      return this.variables.classes.find(({ source }) => this.scope[source] === value.constructor);
    if (shape.kind === 'union')
      return shape.parts.map((part) => this.narrow(part, value)).find(Boolean);
    if (shape.kind === 'list' || shape.kind === 'tuple')
      return Array.isArray(value) ? shape : undefined;
    if (shape.kind === 'dict') return Array.isArray(value) ? undefined : shape;
    return shape.kind === 'leaf' || shape.kind === 'secret' ? shape : undefined;
  }

  /** Puts a result into a variable. Only its outside shows, since reading it would have effects. */
  private hold(name: string, value, shape: Shape): string {
    const { names } = this;
    const found = Object(value) === value && !names.has(value) && this.narrow(shape, value);
    if (!found) return show(value, { names });
    const text =
      found.kind === 'leaf' ? show(value) : `a ${found.attributes ? found.source : found.kind}`;
    this.scope[name] = value;
    names.set(value, name);
    this.variables.all.push({ name, shape: found });
    return text;
  }

  private changedContents(): string {
    const changed = [];
    for (const { name, shape } of this.variables.all) {
      if (this.looksAt === 'nothing' || !shape.attributes) continue;
      const reads = this.looksAt === 'attributes' || shape.kind === 'plain';
      const content = show(this.scope[name], { reads });
      if (content !== this.contents.get(name)) changed.push(`${name} is ${content}`);
      this.contents.set(name, content);
    }
    return changed.join('; ');
  }

  /** Runs a step and enters what came of it. `take` gets its value, and says what to enter. */
  private enter({ sort, source, onlyReads }: Step, name: string | undefined, take): void {
    const { log, names, scope } = this;
    const run = compileFunction(`'use strict'; return ${source};`, [], {
      contextExtensions: [scope],
    });
    Object.assign(log, { events: [], calls: {} });
    let describe: () => string;
    try {
      const value = run();
      this.alive.push(value);
      describe = () => take(value);
    } catch (error) {
      this.alive.push(error);
      describe = () => `throws ${showError(error, { names })}`;
    }
    const calls = Object.entries(log.calls).map(([label, count]) => `${label}: ${count}`);
    this.entries.push({
      sort,
      statement: name ? `const ${name} = ${source};` : `${source};`,
      onlyReads,
      result: orError(describe),
      state: onlyReads ? '' : this.changedContents(),
      events: log.events.join('; '),
      calls: calls.sort().join(', '),
    });
  }

  private play(step: Step | undefined): void {
    if (!step || !this.fields.isKnown(step.source)) return;
    const name = step.holds && `v${this.entries.length}`;
    this.enter(step, name, (value) =>
      name ? this.hold(name, value, step.holds) : show(value, { names: this.names }),
    );
  }

  /** A declaration that is refused is drawn again, since other classes may refer to it already. */
  private declare(shape: Shape, draw: () => string): void {
    const name = shape.source;
    for (let tries = 0; tries < 10 && !this.scope[name]; tries++) {
      Object.assign(shape, { attributes: [], extras: [], origin: undefined, naming: undefined });
      shape.isTagged = shape.keepsKeys = false;
      this.enter({ sort: 'declaration', source: draw() }, name, (Class) => {
        this.scope[name] = Class;
        declared.add(Class);
        this.variables.classes.push(shape);
        return show(Class);
      });
    }
  }

  private declareClasses(): void {
    const { random, fields } = this;
    const classes = new Classes(random, fields);
    const models = random.several(1, 4, (index) => emptyClass(`M${index}`));
    models.forEach((model, index) => {
      fields.later = models.slice(index);
      this.declare(model, () => classes.model(model));
      fields.models.push(model);
      if (model.isTagged) fields.tagged.push(model);
    });
    const plain = emptyClass('Defined');
    if (random.oneIn(4)) this.declare(plain, () => classes.defined(plain));
  }

  run(): void {
    const { random, variables } = this;
    this.declareClasses();
    if (!variables.classes.length) return;
    for (const shape of [...variables.classes, ...variables.classes])
      this.play(makeGood(variables, shape));
    const watchRarity = random.pick([12, 30, 1000]);
    for (let left = STEPS; left > 0; left--)
      this.play((random.oneIn(watchRarity) ? watch : random.pick(DRAWS))(variables));
    for (const { name } of variables.all)
      this.play({ sort: 'at the end', source: `[json(${name}), read(${name})]`, onlyReads: true });
  }
}
