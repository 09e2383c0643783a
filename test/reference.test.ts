// Random models and random steps, done to real instances and to a naive reference alike.
// `npm run test:long` does many more, from a new seed.
import assert from 'node:assert/strict';
import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  adopt,
  fitsSize,
  hasRepeats,
  isValid,
  partOf,
  plain,
  randomModel,
  randomValue,
  SHAPE,
  save,
} from './reference-world.js';

const long = process.env.npm_lifecycle_event === 'test:long';
const isObject = (value) => typeof value === 'object' && value !== null;
const json = (value) => (isObject(value) ? JSON.parse(JSON.stringify(value)) : value);
const size = (value) => JSON.stringify(value).length;

class Abort extends Error {}

class World {
  /** The real instance for each instance of the reference that ever was. */
  real = new Map();
  watched = [];
  counts = { accepted: 0, refused: 0, heard: 0 };

  constructor(random) {
    this.random = random;
    const models = [];
    while (models.length < 3) models.push(randomModel(random, models));
    for (const shape of [...models, ...models, ...models]) {
      const input = randomValue(random, shape);
      const { success, data } = shape.Class.safeParse(input);
      assert.equal(success, isValid(shape, input));
      if (success) this.pair(shape, adopt(shape, input), data);
    }
  }

  pick = (items) => items[this.random(items.length)];
  share = (shape) =>
    this.random(2)
      ? this.pick([...this.real.keys()].filter((one) => one[SHAPE] === shape))
      : undefined;

  pair(shape, reference, real) {
    if (!isObject(reference)) return;
    if (reference[SHAPE] && this.real.has(reference))
      return assert.equal(real, this.real.get(reference));
    if (reference[SHAPE]) this.real.set(reference, real);
    for (const key of Object.keys(reference))
      this.pair(partOf(shape, key), reference[key], real[key]);
  }

  /** Input for the real side: the same, with real instances. */
  realInput(value) {
    if (!isObject(value)) return value;
    if (value[SHAPE]) return this.real.get(value);
    if (Array.isArray(value)) return value.map((item) => this.realInput(item));
    return Object.fromEntries(
      Object.entries(value).map(([key, part]) => [key, this.realInput(part)]),
    );
  }

  /** A random instance or container, on both sides. */
  randomTarget() {
    let [reference, real] = this.pick([...this.real]);
    let shape = reference[SHAPE];
    while (this.random(4)) {
      const key = this.pick(Object.keys(reference).filter((name) => isObject(reference[name])));
      if (key === undefined) break;
      [shape, reference, real] = [partOf(shape, key), reference[key], real[key]];
    }
    return { shape, reference, real };
  }

  /** A write to a target, as a function of that target and of `value()`, which gives its input. */
  randomWrite(shape, { length }) {
    const [i, j] = [this.random(length + 1), this.random(4) - 1];
    const key = this.pick(shape.fields ? Object.keys(shape.fields) : ['a', 'b', 'c']);
    const set = [key, (target, value) => (target[key] = value(0))];
    if (shape.kind === 'dict') return this.pick([set, set, [key, (target) => delete target[key]]]);
    if (shape.kind === 'model') {
      const assign = (target, value) =>
        (target[SHAPE] ? Object.assign : a.assign)(target, { [key]: value(0) });
      return this.pick([set, [key, assign]]);
    }
    const write = this.pick([
      (list, value) => list.push(value(0)),
      (list, value) => list.push(value(0), value(1)),
      (list, value) => list.unshift(value(0)),
      (list, value) => list.splice(j, i, value(0)),
      (list, value) => (list[i] = value(0)),
      (list, value) => i < length && list.fill(value(0), i, i + 1),
      (list) => list.splice(i, j),
      (list) => list.pop(),
      (list) => list.shift(),
      (list) => list.reverse(),
      (list) => list.sort((left, right) => size(right) - size(left)),
      (list) => (list.length = i),
    ]);
    return [0, write];
  }

  allValid = () => [...this.real.keys()].every((one) => isValid(one[SHAPE], one));

  /** Does `step` to both sides. Throws what the real side threw, after checking that it had to. */
  attempt(step, mustFail, mayFail = () => false) {
    const restore = save(this.real.keys());
    const { size } = this.real;
    try {
      step();
    } catch (error) {
      if (!(error instanceof a.ValidationError || error instanceof Abort)) throw error;
      if (!error.judged)
        assert.ok(error instanceof Abort || mustFail() || mayFail(), error.message);
      error.judged = true;
      restore();
      // What a step made before it was undone is held by nothing, and plays no further part.
      for (const made of [...this.real.keys()].slice(size)) this.real.delete(made);
      throw error;
    }
    assert.ok(!mustFail(), 'an invalid step was accepted');
  }

  write(nested) {
    const { shape, reference, real } = this.randomTarget();
    const [key, write] = this.randomWrite(shape, { length: reference.length ?? 0 });
    const part = partOf(shape, key);
    const values = [0, 1].map(() => randomValue(this.random, part, this.share));
    const used = [];
    const wrong = () =>
      !fitsSize(shape, reference) ||
      !used.every((value) => isValid(part, value, (one) => one[SHAPE]));
    // Inside a transaction, a repeat that a change inside an item made is refused late or early.
    const repeats = () => shape.unique && hasRepeats(reference);
    this.attempt(
      () => {
        write(reference, (index) => adopt(part, (used[index] = values[index])));
        write(real, (index) => this.realInput(values[index]));
        for (const name of Object.keys(reference))
          this.pair(partOf(shape, name), reference[name], real[name]);
      },
      () => wrong() || (nested ? part.kind === 'integer' && repeats() : !this.allValid()),
      repeats,
    );
  }

  transaction(nested) {
    const steps = () => {
      for (let left = 1 + this.random(4); left > 0; left--) {
        if (this.random(3)) this.step(true);
        else this.succeeds(() => this.step(true));
      }
      if (this.random(5) === 0) throw new Abort();
    };
    this.attempt(
      () => a.transaction(steps),
      () => !nested && !this.allValid(),
    );
  }

  step(nested) {
    if (this.random(nested ? 8 : 3)) this.write(nested);
    else this.transaction(nested);
  }

  succeeds(step) {
    try {
      step();
      return true;
    } catch (error) {
      if (error.judged) return false;
      throw error;
    }
  }

  watch() {
    const [reference, real] = this.pick([...this.real]);
    const watcher = { reference, real, mirror: plain(reference), calls: [] };
    a.watch(real, (changes) => watcher.calls.push(changes));
    this.watched.push(watcher);
  }

  run() {
    if (this.random(6) === 0) this.watch();
    const snapshots = this.watched.map(({ real }) => a.snapshot(real));
    const before = JSON.stringify([...this.real.values()]);
    const accepted = this.succeeds(() => this.step(false));
    this.counts[accepted ? 'accepted' : 'refused']++;
    if (!accepted) assert.equal(JSON.stringify([...this.real.values()]), before);

    for (const [reference, real] of this.real) {
      assert.deepEqual(real.toJSON(), plain(reference));
      assert.ok(a.equals(reference[SHAPE].Class.parse(json(real)), real));
    }
    this.watched.forEach((watcher, index) => {
      const calls = watcher.calls.splice(0);
      assert.ok(calls.length <= (accepted ? 1 : 0));
      for (const change of calls.flat()) replay(watcher.mirror, change, calls[0].length === 1);
      this.counts.heard += calls.length;
      assert.deepEqual(watcher.mirror, plain(watcher.reference));
      assert.deepEqual(a.snapshot(watcher.real), watcher.mirror);
      if (!accepted) assert.equal(a.snapshot(watcher.real), snapshots[index]);
    });
  }
}

/** Applies a change to plain data. An instance in an earlier change already shows the later ones. */
function replay(mirror, { path, from, to }, alone) {
  const holder = path.slice(0, -1).reduce((at, key) => at?.[key], mirror);
  const key = path.at(-1);
  if (alone && !isObject(from)) assert.equal(holder[key], from);
  if (!isObject(holder)) return;
  if (to !== undefined) holder[key] = json(to);
  else if (Array.isArray(holder)) holder.length = key;
  else delete holder[key];
}

test('instances follow the reference through any steps', {
  timeout: long ? 3_600_000 : undefined,
}, () => {
  const totals = { accepted: 0, refused: 0, heard: 0 };
  const numbers = fc.noBias(fc.infiniteStream(fc.noBias(fc.nat(9999))));
  fc.assert(
    fc.property(numbers, (stream) => {
      const world = new World((below) => stream.next().value % below);
      for (let step = 0; step < 40 && world.real.size; step++) world.run();
      for (const name of Object.keys(totals)) totals[name] += world.counts[name];
    }),
    long ? { numRuns: 5000 } : { numRuns: 60, seed: 2026 },
  );
  // The steps must reach both verdicts and the watchers, or they prove nothing.
  for (const count of Object.values(totals)) expect(count).toBeGreaterThan(200);
});
