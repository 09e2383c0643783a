import * as a from 'attrium';
import { aesGcm, secret } from 'attrium/secret';
import { describe, expect, test } from 'vitest';
import { testIf } from '../../test/support/applies.js';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

/** The examples of RFC 7386, appendix A: original, patch and result. */
const CASES = [
  [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
  [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
  [{ a: 'b' }, { a: null }, {}],
  [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
  [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
  [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
  [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
  [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
  [
    ['a', 'b'],
    ['c', 'd'],
    ['c', 'd'],
  ],
  [{ a: 'b' }, ['c'], ['c']],
  [{ a: 'foo' }, null, null],
  [{ a: 'foo' }, 'bar', 'bar'],
  [{ e: null }, { a: 1 }, { e: null, a: 1 }],
  [[1, 2], { a: 'b', c: null }, { a: 'b' }],
  [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
];

const isObject = (value) => value?.constructor === Object;
const maybe = () => a.json({ optional: true });
const Open = a.model({}, { unknown: 'keep' });
const Declared = a.model({ a: maybe(), b: maybe(), e: maybe() });

describe.each(CASES)('%j patched with %j', (original, patch, result) => {
  test('in an attribute', () => {
    const fields = [a.json(), a.union([a.dict(a.json()), a.json()]), a.union([Open, a.json()])];
    for (const doc of fields) {
      const holder = a.model({ doc }).parse({ doc: original });
      expect(a.mergePatch(holder, { doc: patch }).toJSON()).toStrictEqual({ doc: result });
    }
  });

  testIf(isObject(original))('as a whole model, which can only be an object', () => {
    for (const Model of [Open, Declared]) {
      const run = () => a.mergePatch(Model.parse(original), patch).toJSON();
      if (isObject(result)) expect(run()).toStrictEqual(result);
      else expect(issuesOf(run)).toEqual(['type']);
    }
  });
});

class Address extends a.model({
  city: a.string(),
  zip: a.string({ optional: true, path: 'post_code' }),
  floor: a.integer({ nullable: true }),
}) {}

class User extends a.model(
  {
    id: a.integer({ once: true }),
    name: a.string({ path: 'profile.name' }),
    bio: a.string({ path: ['profile', 'a.b'], optional: true }),
    hash: a.string({ convert: (password) => `#${password}` }),
    token: secret(a.string()),
    role: a.oneOf(['user', 'admin'], { default: 'user' }),
    home: Address,
    work: a.ref(() => Address, { optional: true }),
    scores: a.dict(a.bigint(), {
      keys: a.string({ maxLength: 3, convert: (key) => key.toLowerCase() }),
      check: (scores) => Object.keys(scores).length < 4,
    }),
  },
  { unknown: 'keep', invariants: { apart: (user) => user.home.city !== user.work?.city } },
) {}

const user = () =>
  User.parse({
    ...{ id: 1, profile: { name: 'Ann', 'a.b': 'x', age: 3 }, hash: 'pw', token: 't' },
    ...{ role: 'admin', home: { city: 'Oslo', post_code: '1', floor: 2 }, scores: { a: '1' } },
  });

test('nested models and dicts change in place, and all else stays as it is stored', () => {
  const one = user();
  const { home, scores } = one;
  const heard = [];
  a.watch(one, (changes) => heard.push(changes.map(({ path }) => path.join('/'))));
  a.mergePatch(one, {
    home: { post_code: null, floor: null },
    scores: { A: null, B: '2' },
    profile: { 'a.b': 'y', age: null, pets: { cat: 1, dog: null } },
  });
  expect([home.toJSON(), { ...scores }]).toStrictEqual([{ city: 'Oslo', floor: null }, { b: 2n }]);
  expect(one.toJSON().profile).toStrictEqual({ name: 'Ann', 'a.b': 'y', pets: { cat: 1 } });
  expect([one.hash, one.token.reveal(), one.role]).toEqual(['#pw', 't', 'admin']);
  expect(heard).toEqual([
    ['home/zip', 'home/floor', 'scores/a', 'scores/b', 'bio', 'profile/age', 'profile/pets'],
  ]);
});

test('null goes back to a default, and is stored in a new model only where it is allowed', () => {
  const patch = { role: null, work: { city: 'Rome', post_code: null, floor: null } };
  const one = a.mergePatch(user(), patch);
  expect([one.role, one.work.toJSON()]).toStrictEqual(['user', { city: 'Rome', floor: null }]);
});

test('every problem is reported by its JSON path, and nothing is written', () => {
  const one = user();
  const patch = {
    ...{ id: 2, hash: 'x', token: '[secret]', profile: { name: null }, other: Number.NaN },
    ...{ home: { city: 'Rome', post_code: 5 }, scores: { b: 'x', long: '1' } },
  };
  expect(issuesOf(() => a.mergePatch(one, patch))).toEqual([
    ...['id once', 'token secret', 'profile.name required', 'other type'],
    ...['home.post_code type', 'scores.b type', 'scores.long maxLength'],
  ]);
  expect(issuesOf(() => a.mergePatch(one, { profile: 5 }))).toEqual(['profile type']);
  expect(a.equals(one, user())).toBe(true);
  expect(a.mergePatch(one, { id: 1, token: 'u' }).token.reveal()).toBe('u');
});

test('invariants and checks see the result, and undo all of it', () => {
  const one = a.mergePatch(user(), { work: { city: 'Rome', floor: 1 } });
  a.mergePatch(one, { home: { city: 'Rome' }, work: { city: 'Oslo' } });
  const before = one.toJSON();
  expect(issuesOf(() => a.mergePatch(one, { extra: 1, home: { city: 'Oslo' } }))).toEqual([
    'invariant',
  ]);
  expect(issuesOf(() => a.mergePatch(one, { scores: { b: '1', c: '1', d: '1' } }))).toEqual([
    'scores check',
  ]);
  expect(one.toJSON()).toStrictEqual(before);
});

test('null on the way to fields removes them, and what was kept beside them', () => {
  const Item = a.model({ n: a.number({ path: 'p.q.n', optional: true }) }, { unknown: 'keep' });
  const item = () => Item.parse({ p: { q: { n: 1, x: 2 } } });
  expect(a.mergePatch(item(), { p: null }).toJSON()).toStrictEqual({});
  expect(a.mergePatch(Item.parse({}), { p: { q: {} } }).toJSON()).toStrictEqual({ p: { q: {} } });
  expect(issuesOf(() => a.mergePatch(item(), { p: null }, { only: ['n'] }))).toEqual([
    'p.q.x unknown',
  ]);
});

test('a key outside only is an issue', () => {
  const only = ['name', 'home'];
  const patch = { profile: { name: 'Bo' }, home: { floor: 9 } };
  expect(a.mergePatch(user(), patch, { only }).home.floor).toBe(9);
  const other = { role: 'admin', profile: { 'a.b': null, age: 4 }, extra: null };
  expect(issuesOf(() => a.mergePatch(user(), other, { only }))).toEqual([
    ...['role unknown', 'profile.a.b unknown', 'profile.age unknown', 'extra unknown'],
  ]);
  expect(() => a.mergePatch(user(), {}, { only: ['nmae'] })).toThrow('did you mean name?');
});

test('an unknown key is stripped or refused, as in parse', () => {
  const make = (unknown) => a.model({ n: a.number() }, { unknown }).parse({ n: 1 });
  expect(a.mergePatch(make('strip'), { m: 2 }).toJSON()).toEqual({ n: 1 });
  expect(issuesOf(() => a.mergePatch(make('reject'), { m: 2 }))).toEqual(['m unknown']);
});

test('a value keeps its option of a union, unless the patch is meant for another', () => {
  const owner = a.string();
  const Card = a.model({ by: a.oneOf(['card']), owner, pin: secret(a.string()) });
  const Bank = a.model({ by: a.oneOf(['bank']), owner, iban: a.string() });
  const Order = a.model({ pay: a.union([Card, Bank]) });
  const order = Order.parse({ pay: { by: 'card', owner: 'A', pin: '1' } });
  expect(a.mergePatch(order, { pay: { owner: 'B', stray: 1 } }).pay.pin.reveal()).toBe('1');
  expect(issuesOf(() => a.mergePatch(order, { pay: { owner: 5 } }))).toEqual(['pay.owner type']);
  expect(issuesOf(() => a.mergePatch(order, { pay: { by: 'bank' } }))).toEqual([
    'pay.iban required',
  ]);
  a.mergePatch(order, { pay: { by: 'bank', iban: 'X' } });
  expect(order.pay.toJSON()).toEqual({ by: 'bank', owner: 'B', iban: 'X' });

  const Point = a.model({ x: a.number() });
  const Shape = a.model({ at: a.union([Point, a.model({ x: a.number(), y: a.number() })]) });
  const shape = a.mergePatch(Shape.parse({ at: { x: 1 } }), { at: { y: 2 } });
  expect(shape.toJSON()).toEqual({ at: { x: 1, y: 2 } });
});

test('a frozen model refuses, and inside another one gives way to a changed copy', () => {
  const Money = a.model({ sum: a.number(), notes: a.dict(a.string()) }, { frozen: true });
  const money = new Money({ sum: 1, notes: { a: 'x', b: 'y' } });
  expect(issuesOf(() => a.mergePatch(money, { sum: 2 }))).toEqual(['sum frozen']);
  expect(issuesOf(() => a.mergePatch(money, { notes: { a: null } }))).toEqual(['notes.a frozen']);
  const Bill = a.model({ price: a.ref(() => Money, { check: ({ sum }) => sum < 9 }) });
  const bill = a.mergePatch(new Bill({ price: money }), { price: { sum: 2, notes: { a: null } } });
  expect(bill.price.toJSON()).toEqual({ sum: 2, notes: { b: 'y' } });
  expect(money.toJSON()).toEqual({ sum: 1, notes: { a: 'x', b: 'y' } });
  expect(issuesOf(() => a.mergePatch(bill, { price: { sum: 9 } }))).toEqual(['price check']);
});

test('__proto__ is a key like any other, and a cycle is an issue', () => {
  const text = '{"__proto__":{"__proto__":{"x":1}}}';
  expect(JSON.stringify(a.mergePatch(Open.parse({}), JSON.parse(text)))).toBe(text);
  expect({}.x).toBeUndefined();
  const cycle = {};
  cycle.a = cycle;
  for (const Model of [Open, Declared]) {
    expect(issuesOf(() => a.mergePatch(Model.parse({}), cycle))[0]).toMatch(/depth$/);
  }
});

describe.each([
  ['mask', {}],
  ['envelope', { cipher: aesGcm({ keys: { one: new Uint8Array(32) }, current: 'one' }) }],
])('the %s of a secret, when a patch changes the option of a union', (form, options) => {
  const hidden = secret(a.string(), options);
  function holding(from, to, p, settings?) {
    const A = a.model({ k: a.oneOf(['a']), p: from });
    const B = a.model({ k: a.oneOf(['b']), ...(to && { p: to }) }, settings);
    return a.model({ x: a.union([A, B]) }).parse({ x: { k: 'a', p } });
  }
  const change = (one, more?) => a.mergePatch(one, { x: { k: 'b', ...more } });

  test.each([
    ['x.p', hidden, a.string(), 's'],
    ['x.p', hidden, a.string({ convert: (text) => text.toUpperCase() }), 's'],
    ['x.p', hidden, a.number(), 's'],
    ['x.p', a.list(hidden), a.list(a.string()), ['s']],
    ['x.p', a.dict(hidden), a.dict(a.string()), { q: 's' }],
    ['x.p.q', a.model({ q: hidden }), a.model({ q: a.string() }), { q: 's' }],
  ])('is no value for %s', (path, from, to, p) => {
    expect(issuesOf(() => change(holding(from, to, p)))).toEqual([`${path} required`]);
  });

  test('is not kept, and gives way to a value in the patch', () => {
    const kept = change(holding(hidden, undefined, 's', { unknown: 'keep' }));
    expect(kept.x.toJSON()).toEqual({ k: 'b' });
    expect(change(holding(hidden, a.string(), 's'), { p: 'new' }).x.p).toBe('new');
  });

  test('is not lost on the way to an optional secret', () => {
    const one = holding(hidden, secret(a.string(), { ...options, optional: true }), 's');
    if (form === 'mask') expect(issuesOf(() => change(one))).toEqual(['x.p secret']);
    else expect([change(one).x.k, one.x.p.reveal()]).toEqual(['b', 's']);
  });
});

test('an attribute without a value is merged into a copy of its fallback', () => {
  const Place = a.model({ city: a.string(), zip: a.string() });
  const Order = a.model({
    counts: a.dict(a.number(), { fallback: () => ({ a: 1, c: 3 }) }),
    extra: a.json({ fallback: () => ({ a: 1 }) }),
    home: Place,
    bill: a.ref(() => Place, { fallback: (self) => self.home }),
  });
  const home = { city: 'Oslo', zip: '1' };
  const order = Order.parse({ home });
  expect(issuesOf(() => a.mergePatch(order, { counts: { b: 'x' } }))).toEqual(['counts.b type']);
  expect(order.toJSON()).toEqual({ home });
  a.mergePatch(order, { counts: { b: 2, c: null }, extra: { b: 2 }, bill: { zip: '2' } });
  const merged = { a: 1, b: 2 };
  const bill = { city: 'Oslo', zip: '2' };
  expect(order.toJSON()).toEqual({ counts: merged, extra: merged, home, bill });
});

test.each(['strip', 'reject', 'keep'])(
  'another option gets no computed value of the old one, under %s',
  (unknown) => {
    const Circle = a.model({ kind: a.oneOf(['circle']), size: a.number() }).extend({
      area: a.computed(a.number(), ({ size }) => size * 3),
      edge: a.computed(a.number({ path: 'more.edge' }), ({ size }) => size * 6),
    });
    const Plot = a.model(
      { kind: a.oneOf(['plot']), size: a.number(), area: a.number({ optional: true }) },
      { unknown },
    );
    const holder = holderOf(a.union([Circle, Plot])).parse({ value: { kind: 'circle', size: 1 } });
    expect(a.mergePatch(holder, { value: { kind: 'plot' } }).toJSON().value).toEqual({
      kind: 'plot',
      size: 1,
    });
  },
);

test('null for a key that a dict refuses has nothing to remove', () => {
  const holder = holderOf(a.dict(a.integer(), { keys: a.string({ minLength: 2 }) })).parse({
    value: { ab: 1 },
  });
  expect(a.mergePatch(holder, { value: { q: null } }).toJSON().value).toEqual({ ab: 1 });
  expect(issuesOf(() => a.mergePatch(holder, { value: { q: 1 } }))).toEqual(['value.q minLength']);
});

test('an entry of a dict cannot close a cycle', () => {
  const Tree = a.model({ children: a.dict(a.ref(() => Tree)) });
  const tree = new Tree({ children: {} });
  expect(issuesOf(() => a.mergePatch(tree, { children: { self: tree } }))).toEqual([
    'children.self cycle',
  ]);
});
