import * as a from 'attrium';
import { expect, test } from 'vitest';
import { order } from '../../test/fixtures/order.js';
import { Range } from '../../test/fixtures/range.js';
import { errorOf } from '../../test/support/refusal.js';

test('assign reports every problem, and then writes nothing', () => {
  const one = order();
  const error = errorOf(() => a.assign(one, { note: 'x', lines: 5, tag: [] }));
  expect(error.message).toBe(
    'Order.lines: expected an array, got 5\nOrder.tag: is an unknown attribute; did you mean tags?',
  );
  expect(one.note).toBeUndefined();
  expect(() => a.assign({}, {})).toThrow('assign: expected an instance of a model');
});

test('assign is one step, and leaves alone what the patch leaves out', () => {
  const range = a.assign(new Range({ lo: 1, hi: 2, label: 'mine' }), { lo: 5, hi: 9 });
  expect(range.toJSON()).toEqual({ lo: 5, hi: 9, label: 'mine' });
});
