import * as a from 'attrium';
import { expect, test, vi } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

class Item extends a.model({ n: a.number() }) {}

test('a check under a ref runs again after a change inside, at any depth', () => {
  const Tree = a.ref(() =>
    a.union([a.number(), a.list(Tree)], {
      check: (value) => typeof value === 'number' || value.length <= 2,
    }),
  );
  const holder = a.model({ t: Tree }).parse({ t: [1, [2, 3]] });
  expect(issuesOf(() => holder.t.push(3))).toEqual(['t check']);
  expect(issuesOf(() => holder.t[1].push(4))).toEqual(['t.1 check']);
  expect(holder.toJSON()).toEqual({ t: [1, [2, 3]] });
});

test('so does unique under a ref, for an item that was handed in', () => {
  const item = new Item({ n: 1 });
  const Holder = a.model({ items: a.ref(() => a.list(Item, { unique: true })) });
  const holder = new Holder({ items: [item, { n: 2 }] });
  expect(issuesOf(() => (item.n = 2))).toEqual(['items.1 unique']);
  expect(holder.items[0].n).toBe(1);
});

test('a write to one item runs the check of that item alone', () => {
  const check = vi.fn(({ n }) => n < 5);
  const Holder = a.model({ items: a.list(a.ref(() => Item, { check })) });
  const { items } = Holder.parse({ items: Array.from({ length: 50 }, () => ({ n: 1 })) });
  check.mockClear();
  items[7].n = 2;
  expect(check).toHaveBeenCalledTimes(1);
  items.shift();
  expect(issuesOf(() => (items[7].n = 5))).toEqual(['items.7 check']);
});

test('on a class that is no model, a check around a child runs again too', () => {
  const Box = a.define(class {}, { item: a.ref(() => Item, { check: ({ n }) => n > 0 }) });
  const box = new Box();
  const item = new Item({ n: 1 });
  box.item = item;
  expect(issuesOf(() => (item.n = 0))).toEqual(['item check']);
  box.item = new Item({ n: 2 });
  item.n = 0;
  expect(item.n).toBe(0);
});

test('a list that define adds to a model wakes its watchers, invariants and caches', () => {
  const Base = a.model(
    { count: a.cached((self) => self.tags.length) },
    { invariants: { few: (self) => self.tags.length < 3 } },
  );
  const Post = a.define(class extends Base {}, { tags: a.list(a.string(), { default: [] }) });
  const post = new Post();
  const { tags } = post;
  const listener = vi.fn();
  a.watch(post, listener);
  expect(post.count).toBe(0);
  tags.push('a');
  expect(listener).toHaveBeenCalledExactlyOnceWith([
    { path: ['tags', 0], from: undefined, to: 'a' },
  ]);
  expect(post.count).toBe(1);
  expect(issuesOf(() => tags.push('b', 'c'))).toEqual(['invariant']);
});
