// One random model, put through every way in and every way to change it.
import * as a from 'attrium';
import { Random } from '../support/random.js';
import { Declarations, type Drawing, type Subject } from './models.js';
import { Recorder, render } from './record.js';

const TEXT_OPTIONS = [undefined, undefined, { decimal: ',', dateOrder: 'dmy' }, { decimal: '.' }];

/** Data as the cells of a form. What is nested gets dotted keys, or is JSON in one cell. */
function cellsOf(random: Random, value, key = ''): [string, string][] {
  if (value === undefined) return [];
  if (value === null) return [[key, '']];
  if (typeof value !== 'object') return [[key, `${value}`]];
  if (value instanceof Date) return [[key, value.toJSON() ?? 'never']];
  if (key && !Array.isArray(value) && random.oneIn(3)) return [[key, JSON.stringify(value)]];
  return Object.entries(value).flatMap(([name, part]) => {
    const isRepeated = Array.isArray(value) && typeof part !== 'object';
    return cellsOf(random, part, isRepeated ? key : key ? `${key}.${name}` : name);
  });
}

function formOf(cells: [string, string][]): FormData {
  const form = new FormData();
  for (const [key, text] of cells) form.append(key, text);
  return form;
}

function unwrap({ success, data, error }) {
  if (success) return data;
  throw error;
}

class Scenario {
  readonly recorder = new Recorder();
  private readonly random: Random;
  private readonly model: Subject;

  constructor(seed: number) {
    this.random = new Random(seed);
    this.model = new Declarations(this.random, this.recorder).model();
  }

  private drawing(json: boolean): Drawing {
    return {
      random: this.random,
      json,
      faultRarity: this.random.pick([4, 20, 100, 2 ** 30, 2 ** 30]),
    };
  }

  /** Records a step that takes input, which often has getters. */
  private feed(name: string, data, run) {
    const input = this.random.oneIn(2) ? this.recorder.withGetters(data) : data;
    return this.recorder.record(`${name} ${render(data)}`, () => run(input));
  }

  private construct() {
    const { random, model } = this;
    const Model = model.field;
    const route = random.pick(['new', 'new', 'parse', 'safeParse', 'parseText', 'safeParseText']);
    const data = model.draw(this.drawing(route !== 'new'));
    if (route === 'new') return this.feed(route, data, (input) => new Model(input));
    const options = route.endsWith('Text') ? [random.pick(TEXT_OPTIONS)] : [];
    const call = (input) => {
      const result = Model[route](input, ...options);
      return route.startsWith('safe') ? unwrap(result) : result;
    };
    if (!options.length) return this.feed(route, data, call);
    const cells = cellsOf(random, data);
    const name = `${route} ${render(options)}`;
    if (random.oneIn(2)) return this.feed(name, Object.fromEntries(cells), call);
    const form = random.oneIn(2) ? formOf(cells) : new URLSearchParams(cells);
    return this.recorder.record(`${name} ${form.constructor.name} ${render(cells)}`, () =>
      call(form),
    );
  }

  private write(instance, attributes: Subject['attributes']): void {
    const { random, recorder } = this;
    const { name, draw, item, attributes: inner } = random.pick(attributes);
    const how = this.drawing(false);
    const held =
      (inner || item) && random.oneIn(2) && recorder.record(`read ${name}`, () => instance[name]);
    if (held && inner) this.write(held, inner);
    else if (held) {
      const add = (input) => (Array.isArray(held) ? held.push(input) : (held.a = input));
      this.feed(`add to ${name}`, item.draw(how), add);
    } else if (random.oneIn(4)) {
      const other = random.pick(attributes);
      this.feed('assign', { [name]: draw(how), [other.name]: other.draw(how) }, (patch) =>
        a.assign(instance, patch),
      );
    } else if (random.oneIn(8)) recorder.record(`unset ${name}`, () => a.unset(instance, name));
    else {
      const set = (input) => void (instance[name] = input);
      this.feed(
        `set ${name}`,
        draw(how),
        random.oneIn(4) ? (input) => a.transaction(() => set(input)) : set,
      );
    }
  }

  run(): void {
    const { random, recorder, model } = this;
    const instance = this.construct();
    if (!instance) return;
    recorder.record('toJSON', () => instance.toJSON());
    const heard = [];
    if (random.oneIn(3)) a.watch(instance, (changes) => heard.push(render(changes)));
    for (let left = 4; left > 0; left--) this.write(instance, model.attributes);
    recorder.record('after the writes', () => [
      instance,
      Object.keys(instance),
      instance.toJSON(),
      heard,
    ]);
    recorder.record('copy', () => a.copy(instance));
    recorder.record('round trip', () => a.equals(model.field.parse(instance.toJSON()), instance));
  }
}

/** What came of each step. It depends on the seed alone, unless the library behaves differently. */
export function play(seed: number) {
  const scenario = new Scenario(seed);
  for (let left = 12; left > 0; left--) scenario.run();
  return scenario.recorder.entries;
}
