import * as a from 'attrium';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

class Item extends a.model({ any: a.unknown() }) {}

test.each([
  [a.unknown, () => ({ a: 1, b: [new Date(0)] }), { a: 1, b: ['1970-01-01T00:00:00.000Z'] }],
  [a.json, () => ({ a: 1 }), { a: '1' }],
  [a.datetime, () => new Date(0), new Date(1)],
  [(options) => a.dict(a.number(), options), () => ({ a: 1 }), { b: 1 }],
  [(options) => a.ref(() => Item, options), () => ({ any: [1] }), { any: [2] }],
])('equals, once and unique agree on what is the same: %#', (field, make, other) => {
  const Box = a.model({ value: field({ once: true }) });
  const box = new Box({ value: make() });
  expect(a.equals(box, new Box({ value: make() }))).toBe(true);
  expect(a.equals(box, new Box({ value: other }))).toBe(false);

  a.assign(box, { value: make() });
  expect(issuesOf(() => a.assign(box, { value: other }))).toEqual(['value once']);

  const Boxes = a.model({ all: a.list(Box, { unique: true }) });
  const isUnique = (value) => Boxes.safeParse({ all: [{ value: make() }, { value }] }).success;
  expect([isUnique(make()), isUnique(other)]).toEqual([false, true]);
});

test('an item that is held by reference repeats only itself', () => {
  const Bag = a.model({ all: a.list(a.unknown(), { unique: true }) });
  const one = { a: 1 };
  expect(Bag.parse({ all: [one, { a: 1 }] }).all).toHaveLength(2);
  expect(issuesOf(() => Bag.parse({ all: [one, one] }))).toEqual(['all.1 unique']);
});
