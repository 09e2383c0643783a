import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as a from 'attrium';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Post } from '../../test/fixtures/post.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const holding = (field, value) => new (a.model({ value: field }))({ value });
class Item extends a.model({ n: a.number() }) {}

test('a list is an array to all who look', () => {
  const { value } = holding(a.list(a.datetime()), [new Date(0)]);
  const dates = [new Date(0)];
  expect([Array.isArray(value), value.constructor === Array, Reflect.ownKeys(value)]).toEqual([
    true,
    true,
    ['0', 'length'],
  ]);
  for (const seen of [
    value,
    [...value],
    value.map((day) => day),
    [].concat(value),
    Object.values(value),
  ])
    assert.deepEqual(seen, dates);
  expect([JSON.stringify(value), inspect(value)]).toEqual([JSON.stringify(dates), inspect(dates)]);
});

test('each method gives what it gives on a plain array, borrowed or not', () => {
  const argument = fc.oneof(fc.integer({ min: -4, max: 12 }), fc.constant(1.5));
  const names = [
    'push',
    'pop',
    'shift',
    'unshift',
    'splice',
    'fill',
    'copyWithin',
    'reverse',
    'sort',
  ];
  const call = fc.tuple(
    fc.constantFrom(...names),
    fc.array(argument, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
  );
  const property = fc.property(fc.array(argument), fc.array(call), (start, calls) => {
    const plain = [...start];
    const { value } = holding(a.list(a.number()), start);
    for (const [name, given, borrow] of calls) {
      const args = name === 'sort' ? [] : given;
      // A borrowed unshift of two items writes past the end first, which is refused.
      const method = borrow && name !== 'unshift' ? Array.prototype[name] : value[name];
      expect(method.apply(value, args)).toEqual(plain[name](...args));
      expect(value).toEqual(plain);
    }
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
});

test('moving items neither converts them again nor loses digits', () => {
  const cents = holding(a.list(a.number({ convert: (n) => n * 100 })), [2, 1]);
  expect(cents.value.sort().reverse()).toEqual([200, 100]);
  const times = ['2020-01-01T00:00:00.0000001Z', '2019-01-01T00:00:00Z'];
  const holder = holding(a.list(a.datetime()), times);
  holder.value.sort((left, right) => left - right);
  expect(holder.toJSON().value).toEqual(times.toReversed());
});

test('inner lists are checked, and name their place', () => {
  const { value } = holding(a.list(a.dict(a.list(a.number()))), [{}, { 'a b': [] }]);
  value.reverse();
  expect(errorOf(() => value[0]['a b'].push('x')).message).toBe(
    'Model.value[0]["a b"][0]: expected a number, got "x"',
  );
  errorOf(() => Object.getOwnPropertyDescriptor(value, 0).value['a b'].push('x'));
  expect(() => Object.freeze(value)).toThrow(TypeError);
});

test('unique holds through every change', () => {
  expect(issuesOf(() => holding(a.list(a.number(), { unique: true }), [1, 2, 1]))).toEqual([
    'value.2 unique',
  ]);
  const { value } = holding(a.list(a.number(), { unique: true }), [1, 2]);
  expect(issuesOf(() => value.push(3, 3))).toEqual(['value.3 unique']);
  value.splice(0, 2, 2, 3);
  value.push(1);
  errorOf(() => (value[0] = 3));
  expect(value).toEqual([2, 3, 1]);
});

test('a write to an item cannot make it repeat another', () => {
  const first = new Item({ n: 1 });
  const { value } = holding(a.list(Item, { unique: true }), [first, { n: 2 }]);
  expect(issuesOf(() => (first.n = 2))).toEqual(['value.1 unique']);
  value.push({ n: 4 });
  first.n = 3;
  value.push({ n: 1 });
  errorOf(() => value.push({ n: 3 }));
});

test("a list's check, or a nested model's, runs again after a change inside", () => {
  const item = new Item({ n: 1 });
  const small = holding(a.list(Item, { check: (items) => items.every(({ n }) => n < 5) }), [item]);
  const positive = holding(
    a.ref(() => Item, { check: ({ n }) => n > 0 }),
    item,
  );
  for (const write of [() => (item.n = 5), () => (item.n = 0), () => small.value.push({ n: 9 })]) {
    expect(issuesOf(write)).toEqual(['value check']);
  }
  small.value = [];
  item.n = 7;
  expect(positive.value.n).toBe(7);
});

test('frozen lists and tuples are replaced, not changed', () => {
  const fixed = holding(a.list(a.number(), { frozen: true }), [1]);
  expect(() => fixed.value.push(2)).toThrow(TypeError);
  fixed.value = [...fixed.value, 2];
  expect([fixed.value, Object.isFrozen(fixed.value)]).toEqual([[1, 2], true]);
  expect(
    issuesOf(() => holding(a.list(a.datetime(), { frozen: true }), [new Date(0)]).value.pop()),
  ).toEqual(['value frozen']);

  const pair = holding(a.tuple([a.datetime(), a.list(a.number())]), [new Date(0), []]);
  pair.value[0].setTime(5);
  pair.value[1].push(1);
  expect([pair.value, Object.isFrozen(pair.value)]).toEqual([[new Date(0), [1]], true]);
  expect(issuesOf(() => (pair.value = [new Date(0)]))).toEqual(['value type']);
  expect(issuesOf(() => (pair.value = [1, ['x']]))).toEqual(['value.0 format', 'value.1.0 type']);
});

test('two spellings of one instant are not unique', () => {
  const times = ['2020-01-01T00:00:00.0001Z', '2020-01-01T00:00:00Z', new Date('2020-01-01')];
  expect(issuesOf(() => holding(a.list(a.datetime(), { unique: true }), times))).toEqual([
    'value.2 unique',
  ]);
});

test('an absent item comes back from JSON', () => {
  const holder = holding(a.list(a.string({ optional: true })), ['a', undefined]);
  expect(holder.constructor.parseJson(JSON.stringify(holder)).value).toEqual(['a', undefined]);
});

test('sort keeps what its comparison pushes, as an array does', () => {
  const sortAndPush = (items) =>
    items.sort((left, right) => {
      if (items.length === 3) items.push(0);
      return left - right;
    });
  const { value } = a.model({ value: a.list(a.number()) }).parse({ value: [3, 1, 2] });
  expect(sortAndPush(value)).toEqual(sortAndPush([3, 1, 2]));
  expect(value).toEqual([1, 2, 3, 0]);
});

describe.each([false, true])('a refused mutation leaves a list whole (watched: %s)', (watched) => {
  test.each([
    [(tags) => tags.push('c', 7), 'tags.3 type'],
    [(tags) => tags.unshift('c', 7), 'tags.1 type'],
    [(tags) => tags.splice(0, 1, 'c', 7), 'tags.1 type'],
    [(tags) => tags.splice(0), 'tags minLength'],
    [(tags) => tags.fill(7, 1), 'tags.1 type'],
    [(tags) => (tags.length = 0), 'tags minLength'],
    [(tags) => (tags.length = 3), 'tags index'],
    [(tags) => (tags[3] = 'c'), 'tags index'],
    [(tags) => (tags[-1] = 'c'), 'tags index'],
    [(tags) => (tags.extra = 'c'), 'tags index'],
    [(tags) => (tags[0] = undefined), 'tags.0 required'],
    [(tags) => delete tags[0], 'tags.0 index'],
    [(tags) => delete tags[1], 'tags.1 index'],
    [(tags) => Array.prototype.push.call(tags, 7), 'tags.2 type'],
    [(tags) => Object.assign(tags, [7]), 'tags.0 type'],
    [(tags) => Object.defineProperty(tags, 0, { value: 7 }), 'tags.0 type'],
  ])('%s', (mutate, issue) => {
    const post = new Post({ tags: ['a', 'b'] });
    if (watched) a.watch(post, () => expect.unreachable());
    expect(issuesOf(() => mutate(post.tags))).toEqual([issue]);
    expect(post.tags).toEqual(['a', 'b']);
  });
});

test('neither the array given nor a replaced list reaches the model', () => {
  const given = ['a'];
  const post = new Post({ tags: given });
  const listener = vi.fn();
  given.push(7);
  expect(post.tags).toEqual(['a']);
  a.watch(post, listener);
  const old = post.tags;
  post.tags = ['b'];
  old.push('c');
  expect(post.tags).toEqual(['b']);
  expect(listener).toHaveBeenCalledTimes(1);
});
