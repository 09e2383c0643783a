import * as a from 'attrium';
import { expect, test, vi } from 'vitest';
import { Parent } from '../../test/fixtures/parent.js';
import { errorOf } from '../../test/support/refusal.js';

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
