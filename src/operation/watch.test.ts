import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { heardBy, Line, Order, order } from '../../test/fixtures/order.js';
import { Child } from '../../test/fixtures/parent.js';
import { errorOf } from '../../test/support/refusal.js';

describe('watch', () => {
  test('tells of a list by index, or as a whole when items move', () => {
    const one = order();
    const heard = heardBy(one);
    one.tags.push('a', 'b');
    one.tags.shift();
    one.tags.pop();
    expect(heard).toEqual([
      [
        { path: ['tags', 0], from: undefined, to: 'a' },
        { path: ['tags', 1], from: undefined, to: 'b' },
      ],
      [{ path: ['tags'], from: ['a', 'b'], to: ['b'] }],
      [{ path: ['tags', 0], from: 'b', to: undefined }],
    ]);
  });

  test('is silent for the same value, for a child that has left, and once stopped', () => {
    const one = order();
    const gone = one.lines.pop();
    const listener = vi.fn();
    const stop = a.watch(one, listener);
    one.lines[0].count = 1;
    gone.count = 99;
    stop();
    one.note = 'x';
    expect(listener).not.toHaveBeenCalled();
  });

  test('all listeners hear of commits in order, when one of them writes', () => {
    const line = new Line({ count: 0 });
    a.watch(line, () => (line.count = Math.max(line.count, 2)));
    const heard = heardBy(line);
    line.count = 1;
    expect(heard.map(([{ to }]) => to)).toEqual([1, 2]);
  });

  test('a listener that never stops writing gets an error', () => {
    const line = new Line({ count: 0 });
    a.watch(line, () => line.count++);
    expect(() => line.count++).toThrow(/still write after 1000 rounds/);
  });

  test('works on an instance that its user has sealed', () => {
    const line = Object.seal(new Line({ count: 1 }));
    const one = new Order({ lines: [line] });
    errorOf(() => (line.count = 11));
    expect(one.lines[0].count).toBe(1);
  });
});

test('a parent hears of a child that is a Proxy', () => {
  const Hooked = a.dynamic({}, Order);
  class Suspect extends Order {
    [Symbol.iterator] = undefined;
  }
  for (const Child of [Hooked, Suspect]) {
    const holder = a.model({ child: Child }).parse({ child: { lines: [] } });
    const heard = heardBy(holder);
    holder.child.note = 'x';
    holder.child.tags.push('y');
    expect(heard.map(([{ path }]) => path.join('.'))).toEqual(['child.note', 'child.tags.0']);
  }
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
