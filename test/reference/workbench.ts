// The random models with more features, an instance of them, and random writes to it. The laws of
// editing compare the instance with its own earlier states, and so need no reference.
import * as a from 'attrium';
import { aesGcm, secret } from 'attrium/secret';
import { Random } from '../support/random.js';
import { declare } from './declare.js';
import { DICT_KEYS, randomInput } from './inputs.js';
import { printModels } from './print.js';
import { randomModels, type Shape } from './shapes.js';

const cipher = aesGcm({ keys: { one: new Uint8Array(32).fill(1) }, current: 'one' });
export const SECRETS = ['swordfish', 'marlin'];

/** Random models, with `naming`, `path`, `once`, secrets and the `key` of lists among them. */
function family(seed: number) {
  const models = randomModels(new Random(seed, -2));
  const random = new Random(seed, -3);
  const added: string[] = [];
  const noted = (what: string, options: object) => {
    if (Object.keys(options).length) added.push(`// ${what}: ${JSON.stringify(options)}`);
    return options;
  };
  const attributes = new Map(
    models.flatMap(({ names, parts }) => parts.map((part, at) => [part, names[at]])),
  );
  declare(models, {
    fieldOptions(shape) {
      const name = attributes.get(shape);
      const item = shape.kind === 'list' && shape.parts[0];
      const key = item?.kind === 'model' && item.names.find((one) => one.startsWith('n'));
      return noted(name ?? shape.kind, {
        ...(name && shape.kind === 'integer' && random.oneIn(8) && { once: true }),
        ...(name && shape.kind !== 'tag' && random.oneIn(6) && { path: `at.${name}` }),
        ...(key && !random.oneIn(3) && { key }),
      });
    },
    members(model) {
      if (!random.oneIn(3)) return {};
      const isSealed = random.oneIn(2);
      noted(`${model.name}.pin`, { isSealed });
      return { pin: secret(a.string(), { optional: true, ...(isSealed && { cipher }) }) };
    },
    modelOptions: (model) => noted(model.name, random.oneIn(3) ? { naming: 'CONSTANT_CASE' } : {}),
  });
  return { models, source: [...printModels(models), ...added].join('\n') };
}

const isInstance = (value) => !!value?.constructor?.attributeNames;

/** All that can be told of a value: its classes, what is set, its secrets and its kept keys. */
export function dump(value, inOrder = false) {
  if (typeof value !== 'object' || !value) return value;
  if (value.reveal) return value.reveal();
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map((item) => dump(item, inOrder));
  if (!isInstance(value)) {
    const entries = Object.entries(value).map(([key, part]) => [key, dump(part, inOrder)]);
    return inOrder ? entries : Object.fromEntries(entries);
  }
  const { attributeNames } = value.constructor;
  const json = attributeNames.includes('other') ? { other: a.kept(value).other } : {};
  const names = [...attributeNames, 'pin'].filter(
    (name) => name !== 'other' && name in value && a.isSet(value, name),
  );
  return {
    ...json,
    ...Object.fromEntries(names.map((name) => [name, dump(value[name], inOrder)])),
  };
}

/** JSON in which every envelope is the same text. Each is sealed anew when it is written. */
export const withoutEnvelopes = (json) =>
  JSON.parse(JSON.stringify(json, (key, value) => (/^pin$/i.test(key) ? 'sealed' : value)));

/** Whether `run` was accepted. Any error but a refusal is passed on. */
export function isAccepted(run: () => unknown): boolean {
  try {
    run();
    return true;
  } catch (error) {
    if (error instanceof a.ValidationError) return false;
    throw error;
  }
}

export class Workbench {
  readonly random: Random;
  readonly models: Shape[];
  readonly root;
  readonly log: string[] = [];

  constructor(seed: number, models: Shape[]) {
    this.random = new Random(seed);
    this.models = models;
    const model = this.random.oneIn(3) ? this.random.pick(models) : models.at(-1);
    for (let attempt = 0; attempt < 20 && !this.root; attempt++) {
      const input = randomInput(this.random, model, () => undefined);
      isAccepted(() => (this.root = new model.Class(input)));
      if (this.root) this.log.push(`const root = new ${model.name}(${JSON.stringify(input)});`);
    }
  }

  /** Each instance and container in the root, with its shape and the way to it. */
  places() {
    return this.#placesIn(this.root, [], 'root', []);
  }

  #placesIn(value, shapes: Shape[], text: string, found) {
    if (typeof value !== 'object' || !value || value instanceof Date) return found;
    const options = new Set(shapes);
    for (const { kind, parts } of options)
      if (['union', 'ref'].includes(kind)) for (const part of parts) options.add(part);
    const kinds = Array.isArray(value) ? ['list', 'tuple'] : ['dict'];
    const fitting = isInstance(value)
      ? this.models.filter(({ Class }) => Class === value.constructor)
      : [...options].filter(({ kind }) => kinds.includes(kind));
    const [shape] = fitting;
    if (!shape) return found;
    found.push({ value, shape, text });
    for (const [at, key] of (shape.kind === 'model' ? shape.names : Object.keys(value)).entries()) {
      const parts = fitting.flatMap(
        (one) => one.parts[['model', 'tuple'].includes(one.kind) ? at : 0] ?? [],
      );
      if (found.length < 60)
        this.#placesIn(value[key], parts, `${text}[${JSON.stringify(key)}]`, found);
    }
    return found;
  }

  /** One write somewhere in the root. Now and then it puts an instance into a second place. */
  #writeOnce(): void {
    const { random } = this;
    const places = this.places();
    const { value, shape, text } = random.pick(places);
    const inputFor = (part: Shape) => {
      const other =
        random.oneIn(4) && random.pick(places.filter((place) => place.shape.kind === 'model'));
      const input =
        other && places.length < 30 ? other.value : randomInput(random, part, () => undefined, 1);
      return [input, input === other?.value ? other.text : JSON.stringify(input)];
    };
    const run = (code: string, write: () => unknown) => {
      this.log.push(code);
      write();
    };
    if (shape.kind === 'model') {
      const at = random.below(shape.names.length + 1);
      const name = shape.names[at];
      if (!name) {
        const pin = random.pick([...SECRETS, undefined]);
        if ('pin' in value) run(`${text}.pin = '${pin}'`, () => (value.pin = pin));
      } else if (name === 'other') {
        const kept = random.pick(['one', 'two', undefined]);
        run(`a.kept(${text}).other = '${kept}'`, () => (a.kept(value).other = kept));
      } else {
        const [input, shown] = random.oneIn(8) ? [] : inputFor(shape.parts[at]);
        run(`${text}.${name} = ${shown}`, () => (value[name] = input));
      }
    } else if (shape.kind === 'dict') {
      const key = random.pick(DICT_KEYS);
      const [input, shown] = inputFor(shape.parts[0]);
      if (random.oneIn(3)) run(`delete ${text}.${key}`, () => delete value[key]);
      else run(`${text}.${key} = ${shown}`, () => (value[key] = input));
    } else if (!Object.isFrozen(value)) {
      const [input, shown] = inputFor(shape.parts[0]);
      const [start, count] = [random.below(value.length + 1), random.below(2)];
      if (random.oneIn(5)) run(`${text}.reverse()`, () => value.reverse());
      else if (random.oneIn(3)) run(`${text}.splice(${start}, 1)`, () => value.splice(start, 1));
      else
        run(`${text}.splice(${start}, ${count}, ${shown})`, () =>
          value.splice(start, count, input),
        );
    }
  }

  /** Some steps, each a write or a transaction. Those that are refused change nothing. */
  write(steps = 1 + this.random.below(5)): void {
    for (let step = 0; step < steps; step++) {
      const { length } = this.log;
      const several = () => {
        this.log.push('a.transaction(() => {');
        this.random.several(2, 3, () => this.#writeOnce());
        this.log.push('});');
      };
      if (!isAccepted(() => (this.random.oneIn(4) ? a.transaction(several) : this.#writeOnce())))
        this.log.length = length;
    }
  }
}

/**
 * Tries a law on the workbenches of many seeds. It may return the name of the case that it has met, and
 * the result counts those. `EDITING_SEEDS=20000` makes a longer run.
 */
export function forEachWorkbench(
  law: (bench: Workbench) => string | undefined,
): Record<string, number> {
  const counts = {};
  let current: ReturnType<typeof family>;
  for (let seed = 0; seed < Number(process.env.EDITING_SEEDS ?? 800); seed++) {
    if (seed % 8 === 0) current = family(seed / 8);
    const bench = new Workbench(seed, current.models);
    try {
      const met = bench.root && law(bench);
      if (met) counts[met] = (counts[met] ?? 0) + 1;
    } catch (error) {
      error.message = [error.message, `seed ${seed}`, current.source, ...bench.log].join('\n');
      throw error;
    }
  }
  return counts;
}
