import * as a from 'attrium';
import { expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

class Address extends a.model({ city: a.string() }) {}
const Post = a.model({
  tags: a.list(a.string(), { minLength: 1, fallback: () => [] }),
  counts: a.dict(a.list(a.number()), { fallback: () => ({ seen: [1] }) }),
  home: a.ref(() => Address, { fallback: () => new Address({ city: 'Oslo' }) }),
});

test('reading adds nothing, and the first change stores the value', () => {
  const post = new Post();
  const listener = vi.fn();
  a.watch(post, listener);
  expect([post.tags, post.counts, post.home.city]).toEqual([[], { seen: [1] }, 'Oslo']);
  expect(post.toJSON()).toEqual({});

  post.tags.push('a');
  expect(listener).toHaveBeenCalledExactlyOnceWith([
    { path: ['tags'], from: undefined, to: ['a'] },
  ]);
  post.counts.seen.push(2);
  post.home.city = 'Bergen';
  expect(post.toJSON()).toEqual({
    tags: ['a'],
    counts: { seen: [1, 2] },
    home: { city: 'Bergen' },
  });
});

test('two reads give one list', () => {
  const post = new Post();
  const [first, second] = [post.tags, post.tags];
  first.push('a');
  second.push('b');
  expect(post.tags).toEqual(['a', 'b']);
});

test('a refused or undone change stores nothing', () => {
  const post = new Post();
  expect(issuesOf(() => post.tags.push(1))).toEqual(['tags.0 type']);
  errorOf(() => a.transaction(() => post.tags.push('a') && post.tags.push(1)));
  expect(issuesOf(() => Post.extend({}, { frozen: true }).parse({}).tags.push('a'))).toEqual([
    'tags frozen',
  ]);
  expect(post.toJSON()).toEqual({});
  post.tags.push('b');
  expect(post.toJSON()).toEqual({ tags: ['b'] });
});

test('an instance that exists apart from the fallback stays what it is', () => {
  const Order = a.model({ billing: Address }).extend({
    shipping: a.ref(() => Address, { fallback: (order) => order.billing }),
  });
  const order = Order.parse({ billing: { city: 'Oslo' } });
  order.shipping.city = 'Bergen';
  expect(order.toJSON()).toEqual({ billing: { city: 'Bergen' } });
});

test('a fallback reads as it was given, and one that the field refuses cannot be changed', () => {
  const cents = a.number({ min: 0, convert: (euros) => euros * 100 });
  const Fees = a.model({
    good: a.list(cents, { fallback: () => [5] }),
    bad: a.list(cents, { fallback: () => [-5] }),
  });
  const { good, bad } = new Fees();
  expect([good, bad]).toEqual([[5], [-5]]);
  expect(() => bad.push(1)).toThrow(TypeError);
});

test('an older stand-in that is written is stored, and its children answer to the holder', () => {
  const Row = a.model({ n: a.integer() });
  const Sheet = a.model({ rows: a.list(Row) }).extend({
    odd: a.list(Row, {
      fallback: ({ rows }) => rows.filter(({ n }) => n % 2),
      check: (odd) => odd.every(({ n }) => n < 9),
    }),
  });
  const sheet = new Sheet({ rows: [{ n: 1 }, { n: 2 }] });
  const [first] = sheet.rows;
  const older = sheet.odd;
  first.n = 2;
  expect(sheet.odd).toEqual([]);
  older.push({ n: 5 });
  expect(sheet.toJSON().odd).toEqual([{ n: 2 }, { n: 5 }]);
  expect(issuesOf(() => (first.n = 9))).toEqual(['odd check']);
});
