import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { Line, Order } from '../../test/fixtures/order.js';
import { Child } from '../../test/fixtures/parent.js';
import { Range } from '../../test/fixtures/range.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

describe('invariants', () => {
  const Trip = a.model(
    { name: a.string({ minLength: 1 }), start: a.date(), end: a.date({ path: 'until' }) },
    {
      invariants: {
        ordered: { field: 'end', check: (trip) => trip.end >= trip.start || 'ends too early' },
      },
    },
  );
  const backwards = { name: '', start: '2020-02-01', until: '2020-01-01' };

  test('one that names a field is reported there, beside issues of other fields', () => {
    expect(issuesOf(() => Trip.parse(backwards))).toEqual(['name minLength', 'until invariant']);
    expect(errorOf(() => Trip.parse({ ...backwards, name: 'a' })).message).toBe(
      'Model.until: ends too early',
    );
    const trip = Trip.parse({ name: 'a', start: '2020-01-01', until: '2020-01-02' });
    expect(issuesOf(() => a.assign(trip, { name: '', start: '2021-01-01' }))).toEqual([
      'name minLength',
      'end invariant',
    ]);
  });

  test('one that reads a refused field says nothing', () => {
    expect(issuesOf(() => Trip.parse({ ...backwards, start: 'soon' }))).toEqual([
      'name minLength',
      'start format',
    ]);
  });

  test('a nested one has the path of its instance', () => {
    const Shop = a.model({ orders: a.list(Order) });
    expect(issuesOf(() => Shop.parse({ orders: [{ lines: [{ count: 11 }] }] }))).toEqual([
      'orders.0 invariant',
    ]);
  });

  test('one that throws undoes the write', () => {
    const Odd = Line.extend(
      {},
      { invariants: { parses: (line) => !line.count || JSON.parse('{') } },
    );
    const line = new Odd({ count: 0 });
    expect(() => (line.count = 1)).toThrow(SyntaxError);
    expect(line.count).toBe(0);
  });

  test('a parent that was refused does not bind its child', () => {
    const Counted = Order.extend(
      { size: a.cached((self) => self.lines.length) },
      { invariants: { empty: (self) => !self.size } },
    );
    const line = new Line({ count: 1 });
    errorOf(() => new Counted({ lines: [line] }));
    line.count = 50;
    expect(line.count).toBe(50);
  });
});

test('a failed invariant keeps the old value and wakes no watcher', () => {
  const range = new Range({ lo: 1, hi: 2 });
  const listener = vi.fn();
  a.watch(range, listener);
  expect(errorOf(() => (range.lo = 5)).message).toBe('Range: expected "lo below hi" to hold');
  expect(range.lo).toBe(1);
  expect(listener).not.toHaveBeenCalled();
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
