import { setImmediate as nextTurn } from 'node:timers/promises';
import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from './refusal.js';

class Range extends a.model(
  { lo: a.number(), hi: a.number(), label: a.string({ default: 'range' }) },
  { invariants: { 'lo below hi': (range) => range.lo < range.hi } },
) {}
class Child extends a.model({ n: a.number() }) {}
class Parent extends a.model(
  { limit: a.number(), child: Child },
  { invariants: { 'within the limit': (parent) => parent.child.n <= parent.limit } },
) {}
class Post extends a.model({ tags: a.list(a.string(), { minLength: 1 }) }) {}
class Link extends a.model({
  next: a.ref(() => Link, { optional: true }),
  more: a.list(
    a.ref(() => Link),
    { optional: true },
  ),
}) {}

test('a failed invariant keeps the old value and wakes no watcher', () => {
  const range = new Range({ lo: 1, hi: 2 });
  const listener = vi.fn();
  a.watch(range, listener);
  expect(errorOf(() => (range.lo = 5)).message).toBe('Range: expected "lo below hi" to hold');
  expect(range.lo).toBe(1);
  expect(listener).not.toHaveBeenCalled();
});

test('assign is one step, and leaves alone what the patch leaves out', () => {
  const range = a.assign(new Range({ lo: 1, hi: 2, label: 'mine' }), { lo: 5, hi: 9 });
  expect(range.toJSON()).toEqual({ lo: 5, hi: 9, label: 'mine' });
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

test('a child cannot break either of two parents', () => {
  const child = new Child({ n: 1 });
  const parents = [10, 5].map((limit) => new Parent({ limit, child }));
  expect(errorOf(() => (child.n = 7)).message).toBe('Parent: expected "within the limit" to hold');
  expect(child.n).toBe(1);
  parents[1].child = new Child({ n: 0 });
  child.n = 7;
  expect(parents[0].child.n).toBe(7);
});

test('an assigned child is the same object', () => {
  const parent = new Parent({ limit: 5, child: { n: 1 } });
  const child = new Child({ n: 2 });
  parent.child = child;
  expect(parent.child).toBe(child);
});

test('a long-lived child lets its parents be collected', async () => {
  const child = new Child({ n: 1 });
  const parents = Array.from({ length: 200 }, () => new WeakRef(new Parent({ limit: 5, child })));
  await nextTurn();
  globalThis.gc();
  expect(parents.filter((parent) => parent.deref()).length).toBeLessThan(5);
});

test('an invariant that writes and a cached value that reads itself get clear errors', () => {
  const other = new Child({ n: 1 });
  const Writer = a.model(
    { n: a.number() },
    { invariants: { meddles: (self) => self.n < 1 || !!((self.n < 2 ? self : other).n += 1) } },
  );
  const writer = new Writer({ n: 0 });
  for (const n of [1, 2]) expect(() => (writer.n = n)).toThrow(/"meddles" tried to write/);
  expect([writer.n, other.n]).toEqual([0, 1]);
  const Loop = a.model({ loop: a.cached((self) => self.loop) });
  expect(() => new Loop().loop).toThrow('Model.loop is cached and reads itself');
});

test('a cached value is fresh after a write, an undone write and a copy', () => {
  const compute = vi.fn((parent) => parent.child.n * 2);
  const Doubling = Parent.extend({ double: a.cached(compute) });
  const parent = new Doubling({ limit: 5, child: { n: 1 } });
  expect([parent.double, parent.double, compute.mock.calls.length]).toEqual([2, 2, 1]);
  parent.child.n = 2;
  expect(parent.double).toBe(4);
  errorOf(() =>
    a.transaction(() => {
      parent.child.n = 9;
      expect(parent.double).toBe(18);
    }),
  );
  expect(parent.double).toBe(4);
  expect(a.copy(parent, { child: { n: 3 } }).double).toBe(6);
  expect(parent.toJSON()).toEqual({ limit: 5, child: { n: 2 } });
  expect(a.equals(parent, a.copy(parent))).toBe(true);
});

test('a watcher that throws stops neither the next one nor the write', () => {
  const child = new Child({ n: 1 });
  const second = vi.fn();
  a.watch(child, () => {
    throw new Error('first');
  });
  a.watch(child, second);
  expect(() => (child.n = 2)).toThrow('first');
  expect(second).toHaveBeenCalledExactlyOnceWith([{ path: ['n'], from: 1, to: 2 }]);
  expect(child.n).toBe(2);
});

describe('input without an end', () => {
  const nested = (depth) => Array.from({ length: depth - 1 }).reduce((next) => ({ next }), {});
  const cyclic = {};
  Object.assign(cyclic, { next: cyclic, more: [cyclic, cyclic] });
  const either = a.union([
    a.dict(a.ref(() => either)),
    a.dict(a.ref(() => either)),
    a.list(a.ref(() => either)),
  ]);

  test.each([
    ['models', (data) => Link.parse(data)],
    ['json', (data) => a.model({ data: a.json() }).parse({ data })],
    ['unions', (data) => a.model({ data: either }).parse({ data })],
    ['kept keys', (data) => a.model({}, { unknown: 'keep' }).parse(data)],
  ])('is refused in %s', (_name, parse) => {
    for (const data of [cyclic, nested(100_000)]) {
      const error = errorOf(() => parse(data));
      expect(error.issues.map(({ code }) => code)).toEqual(['depth']);
      expect(error.message.length).toBeLessThan(300);
    }
  });

  test('256 levels are the limit, for parsing and for every deep operation', () => {
    const link = Link.parse(nested(256));
    expect(link.toJSON()).toEqual(nested(256));
    expect(a.equals(link, a.copy(link))).toBe(true);
    expect(a.snapshot(link)).toEqual(nested(256));
    errorOf(() => Link.parse(nested(257)));
  });

  test('a cycle cannot be made by assignment', () => {
    const link = Link.parse({ next: { more: [] } });
    expect(issuesOf(() => (link.next = link))).toEqual(['next cycle']);
    expect(issuesOf(() => (link.next.next = { more: [link] }))).toEqual(['next cycle']);
    expect(issuesOf(() => link.next.more.push(link))).toEqual(['more.0 cycle']);
    expect(link.toJSON()).toEqual({ next: { more: [] } });
  });

  test('a chain grown by assignment overflows no stack', () => {
    const [head, twin] = [new Link(), new Link()];
    let tail;
    for (const start of [twin, head]) {
      tail = start;
      for (let length = 0; length < 20_000; length++) tail = tail.next = new Link();
    }
    for (const deep of [JSON.stringify, a.copy, a.snapshot, (link) => a.equals(link, twin)]) {
      expect(issuesOf(() => deep(head))).toEqual(['depth']);
    }
    const listener = vi.fn();
    a.watch(head, listener);
    tail.more = [];
    expect(listener.mock.calls[0][0][0].path).toHaveLength(20_001);
  });
});

test('JSON and snapshots can be cloned', () => {
  const post = new Post({ tags: ['a'] });
  post.tags.push('b');
  expect(structuredClone(post.toJSON())).toEqual({ tags: ['a', 'b'] });
  expect(structuredClone(a.snapshot(post))).toEqual({ tags: ['a', 'b'] });
});
