import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Line, Order } from '../../test/fixtures/order.js';
import { issuesOf } from '../../test/support/refusal.js';

test('a copy is deep, keeps what is shared inside it, and is checked', () => {
  const line = new Line({ count: 1 });
  const one = new Order({ lines: [line, line] });
  const twin = a.copy(one);
  expect(a.equals(one, twin)).toBe(true);
  twin.lines[0].count = 2;
  expect([twin.lines[1].count, line.count, a.equals(one, twin)]).toEqual([2, 1, false]);
  expect(issuesOf(() => a.copy(one, { lines: [{ count: 11 }] }))).toEqual(['invariant']);
});
