import { inspect } from 'node:util';
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { Random } from '../../test/support/random.js';

/** Every plain value has this in it, and nothing else does. */
const MARK = 'zq7xk';
const GOOD = `${MARK}-accepted`;
const quote = (value) =>
  !JSON.stringify(value).includes('quoted') || `no: ${JSON.stringify(value)}`;
const text = () => a.string({ minLength: 10 });

/** A field, a value that it takes, and values that it refuses. */
const SECRETS = [
  () => ({ field: secret(text()), good: GOOD, bad: [MARK] }),
  () => ({ field: secret(a.string({ check: quote })), good: GOOD, bad: [`${MARK} quoted`] }),
  () => ({
    field: secret(a.list(a.string(), { check: (all) => all.length < 2 || `${all}`.toUpperCase() })),
    good: [GOOD],
    bad: [[GOOD, 'b'], [GOOD, 5], JSON.stringify([GOOD])],
  }),
  () => ({
    field: secret(a.dict(a.integer(), { check: quote })),
    good: { [GOOD]: 1 },
    bad: [{ [GOOD]: 'x' }, { [GOOD]: 1, quoted: 2 }],
  }),
  () => ({
    field: secret(a.model({ pin: a.string(), n: a.integer() }, { invariants: { fits: quote } })),
    good: { pin: GOOD, n: 1 },
    bad: [{ pin: `${MARK} quoted`, n: 1 }, { pin: GOOD, n: 'x' }, JSON.stringify({ pin: GOOD })],
  }),
];

/** `wrap` puts a value of `inner` into its place. The JSON text of the whole is refused too. */
function around(inner, field, wrap, more = []) {
  const good = wrap(inner.good);
  return { field, good, bad: [...inner.bad.map(wrap), ...more, JSON.stringify(good)] };
}

function inModel(inner, options?) {
  const Holder = a.model({ count: a.integer(), held: inner.field }, options);
  const besideIt = { count: 'many', held: inner.good };
  return around(inner, Holder, (held) => ({ count: 1, held }), [besideIt]);
}

function behindRef(inner, options?) {
  const model = inModel(inner);
  return { ...model, field: a.ref(() => model.field, options) };
}

const fromText = (input) => (typeof input === 'string' ? JSON.parse(input.slice(8)) : input);
const CATCH_ALLS = [
  a.json,
  a.unknown,
  () => a.dict(a.json()),
  () => a.model({}, { unknown: 'keep' }),
];

const NESTINGS = [
  (inner) => inModel(inner),
  (inner) => inModel(inner, { enumerable: true }),
  (inner) => behindRef(inner),
  (inner) => behindRef(inner, { convert: fromText }),
  (inner) => around(inner, a.list(inner.field), (item) => [item]),
  (inner) => around(inner, a.dict(inner.field), (key) => ({ key })),
  (inner) => around(inner, a.tuple([a.integer(), inner.field]), (item) => [1, item]),
  (inner) => ({ ...inner, field: a.union([a.boolean(), inner.field]) }),
  (inner) => ({ ...inner, field: a.union([inner.field, a.uuid()]) }),
  (inner, random) => ({ ...inner, field: a.union([inner.field, random.pick(CATCH_ALLS)()]) }),
];

const ROUTES = {
  new: (Root, _root, data) => new Root(data),
  parse: (Root, _root, data) => Root.parse(data),
  safeParse: (Root, _root, data) => Root.safeParse(data),
  parseJson: (Root, _root, data) => Root.parseJson(JSON.stringify(data)),
  standard: (Root, _root, data) => Root['~standard'].validate(data),
  parseText(Root, _root, data) {
    const { held } = data;
    const cell = typeof held === 'object' ? JSON.stringify(held) : held;
    return Root.parseText(held ? { ...data, held: cell } : data);
  },
  set: (_Root, root, data) => Object.assign(root, { held: data.held }),
  assign: (_Root, root, data) => a.assign(root, data),
  copy: (_Root, root, data) => a.copy(root, data),
  mergePatch: (_Root, root, data) => a.mergePatch(root, data),
};

function attempt(run) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof a.ValidationError)) throw error;
    return error;
  }
}

test('no plain value shows in a message, an issue, an event or an output', () => {
  const outcomes = { refused: 0, taken: 0 };
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    let inner = random.pick(SECRETS)();
    for (let level = random.below(4); level > 0; level--)
      inner = random.pick(NESTINGS)(inner, random);
    const { field: Root, good, bad } = inModel(inner);
    for (const data of [good, ...bad]) {
      for (const [name, route] of Object.entries(ROUTES)) {
        const root = new Root(good);
        const events = [];
        a.watch(root, (changes) => events.push(changes));
        const result = attempt(() => route(Root, root, data));
        outcomes[result instanceof Error ? 'refused' : 'taken']++;
        const all = [result, result.message, result.issues, root, a.snapshot(root), events];
        const shown = inspect(all, { depth: null }) + JSON.stringify(all);
        const where = `seed ${seed}, ${name} of ${JSON.stringify(data)}`;
        expect(shown.toLowerCase(), where).not.toContain(MARK);
      }
    }
  }
  expect(Math.min(outcomes.refused, outcomes.taken)).toBeGreaterThan(200);
}, 120_000);
