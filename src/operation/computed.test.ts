import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

const Base = a.model({ id: a.integer(), prices: a.list(a.number()) });
const total = a.computed(a.number({ min: 0, path: 'sums.total' }), (order) =>
  order.prices.reduce((sum, price) => sum + price, 0),
);
class Order extends Base.extend({ total }) {}
const order = () => new Order({ id: 1, prices: [1, 2] });

test('it is written in the JSON form of its field, once for each state', () => {
  let runs = 0;
  const Timed = Base.extend({
    at: a.computed(a.datetime(), ({ id }) => {
      runs++;
      return new Date(id);
    }),
    none: a.computed(a.string({ optional: true }), () => undefined),
  }).extend({});
  const timed = new Timed({ id: 0, prices: [] });
  expect(timed.toJSON()).toStrictEqual({ id: 0, prices: [], at: '1970-01-01T00:00:00.000Z' });
  expect([timed.at, runs]).toEqual([new Date(0), 1]);
  timed.id = 5;
  expect([timed.toJSON().at, runs]).toEqual(['1970-01-01T00:00:00.005Z', 2]);
});

test('its field checks it, and nothing writes it', () => {
  const one = order();
  expect(() => a.assign(one, { total: 1 })).toThrow('is read-only');
  one.prices.push(-9);
  expect(issuesOf(() => one.toJSON())).toEqual(['total min']);
  const Listed = Base.extend({ all: a.computed(a.list(a.number()), ({ prices }) => prices) });
  const listed = new Listed({ id: 1, prices: [1] });
  expect(() => listed.all.push(2)).toThrow('frozen');
  listed.prices.push(3);
  expect(listed.all).toEqual([1, 3]);
});

test.each(['strip', 'reject', 'keep'])('input cannot set it, under %s', (unknown) => {
  const Model = Order.extend({}, { unknown });
  const json = { id: 1, prices: [1], sums: { total: 1 } };
  const parsed = Model.parse({ ...json, sums: { total: 'x' } });
  expect(a.mergePatch(parsed, { sums: { total: 7 } }).toJSON()).toStrictEqual(json);
  expect(new Model({ id: 1, prices: [1], total: 9 }).total).toBe(1);
  expect(a.equals(parsed, Model.parse(json))).toBe(true);
});

test('it is in the output schema alone, and has no column', () => {
  const Flat = Base.extend({ count: a.computed(a.integer(), ({ prices }) => prices.length) });
  const output = a.toJsonSchema(Flat, { io: 'output' });
  expect([output.properties.count.type, output.required.at(-1)]).toEqual(['integer', 'count']);
  expect(Object.keys(a.toJsonSchema(Flat, { io: 'input' }).properties)).toEqual(['id', 'prices']);
  expect(a.storageOf(Flat).attributes.map(({ name }) => name)).toEqual(['id', 'prices']);
});

test('pick makes it a field with the value of the source', () => {
  const Summary = a.pick(Order, ['id', 'total']);
  const json = new Summary(order()).toJSON();
  expect(json).toEqual({ id: 1, sums: { total: 3 } });
  expect(Summary.parse(json).total).toBe(3);
  expect(a.assign(order(), new Summary({ id: 2, total: 9 })).total).toBe(3);
});

test('omit keeps it computed from what is left, and partial drops it', () => {
  const made = new (a.omit(Order, ['id']))(order());
  made.prices.push(4);
  expect(made.toJSON()).toEqual({ prices: [1, 2, 4], sums: { total: 7 } });
  const bare = new (a.omit(Order, ['prices']))(order());
  expect(() => bare.toJSON()).toThrow(
    'reads prices, which is left out: keep prices, or leave total',
  );
  expect(new (a.partial(Order))(order()).toJSON()).toEqual({ id: 1, prices: [1, 2] });
});

test('it must be declared with its model', () => {
  expect(() => a.define(class extends Base {}, { total })).toThrow('in model() or extend()');
  expect(() => a.computed(() => 1)).toThrow('computed: expected a field');
});

describe('a value that its field refuses', () => {
  const mean = ({ scores }) => scores.reduce((sum, score) => sum + score, 0) / scores.length;
  const Scores = a.model({ scores: a.list(a.number()) }, { naming: 'snake_case' });
  const Lazy = Scores.extend({ meanScore: a.computed(a.number(), mean) });
  const Eager = Scores.extend({ meanScore: a.computed(a.number(), mean, { eager: true }) });
  const paths = (issues) => issues.map(({ path }) => path.join('.'));

  test('is an issue of the input if a rule reads it', () => {
    const isHigh = (group) => group.allTests.every(({ meanScore }) => meanScore > 1);
    const Group = a.model(
      { allTests: a.list(Lazy) },
      { naming: 'snake_case', invariants: { isHigh, again: isHigh } },
    );
    const data = { all_tests: [{ scores: [2] }, { scores: [] }] };
    expect(paths(Group.safeParse(data).error.issues)).toEqual(['all_tests.1.mean_score']);
    expect(paths(Group['~standard'].validate(data).issues)).toEqual(['all_tests.1.mean_score']);
    const checked = a.list(Lazy, { check: (allTests) => isHigh({ allTests }) });
    expect(paths(a.safeParse(checked, data.all_tests).error.issues)).toEqual(['1.meanScore']);
  });

  test('with eager, refuses the input or the write that leads to it', () => {
    expect(paths(Eager.safeParse({ scores: [] }).error.issues)).toEqual(['mean_score']);
    const held = new (holderOf(Eager))({ value: { scores: [4] } });
    expect(issuesOf(() => held.value.scores.pop())).toEqual(['meanScore type']);
    expect(held.toJSON().value).toEqual({ scores: [4], mean_score: 4 });
    a.transaction(() => {
      held.value.scores.pop();
      held.value.scores.push(6);
    });
    expect(held.value.meanScore).toBe(6);
  });

  test('eager passes to subclasses and derived models, unless the attribute is replaced', () => {
    for (const Model of [Eager.extend({}), a.omit(Eager, [])])
      expect(Model.safeParse({ scores: [] }).success).toBe(false);
    expect(
      Eager.extend({ meanScore: a.computed(a.number(), mean) }).safeParse({ scores: [] }).success,
    ).toBe(true);
  });

  test('without it, a list can be filled later', () => {
    const lazy = new Lazy({ scores: [] });
    lazy.scores.push(3);
    expect(lazy.meanScore).toBe(3);
  });
});

test('what was made for a computed value refuses writes, and a real child takes them', () => {
  const Totals = a.model({
    net: a.integer(),
    parts: a.list(a.model({ n: a.integer() }), { default: [{ n: 1 }] }),
  });
  const shared = new Totals({ net: 0 });
  const Sheet = a.model({ rows: a.list(Totals) }).extend({
    fromData: a.computed(Totals, () => ({ net: 1 })),
    fromNew: a.computed(Totals, () => new Totals({ net: 1 })),
    mixed: a.computed(a.list(Totals), ({ rows }) => [a.copy(rows[0]), rows[0], shared]),
  });
  const sheet = new Sheet({ rows: [{ net: 1 }] });
  for (const made of [sheet.fromData, sheet.fromNew, sheet.mixed[0]]) {
    expect(issuesOf(() => (made.net = 99))).toEqual(['net frozen']);
    expect(issuesOf(() => (made.parts[0].n = 99))).toEqual(['n frozen']);
    expect(() => made.parts.pop()).toThrow('frozen');
  }
  sheet.mixed[2].net = 3;
  sheet.mixed[1].net = 2;
  expect(sheet.toJSON().mixed.map(({ net }) => net)).toEqual([2, 2, 3]);
});
