import { setImmediate as nextTurn } from 'node:timers/promises';
import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { Line } from '../../test/fixtures/order.js';
import { Child, Parent } from '../../test/fixtures/parent.js';
import { errorOf } from '../../test/support/refusal.js';

describe('a child is bound by its parent however it came to be known', () => {
  // Until it is armed, the invariant reads nothing, so that making an order observes nothing.
  let armed = false;
  const Order = a.model(
    { lines: a.list(Line) },
    { invariants: { small: (one) => !armed || one.lines[0].count <= 10 } },
  );
  const order = () => new Order({ lines: [{ count: 1 }] });
  const known = [];
  class Announced extends Line {
    position = known.push(this);
  }
  const Plain = a.model({ line: Line });
  const Both = a.model({ order: Order, plain: Plain });

  test.each([
    ['read from it', () => [order()].map((one) => [one.lines[0], one])[0]],
    [
      'handed to it',
      () => [new Line({ count: 1 })].map((line) => [line, new Order({ lines: [line] })])[0],
    ],
    [
      'by its own class field',
      () => {
        const one = Order.extend({ lines: a.list(Announced) }).parse({ lines: [{ count: 1 }] });
        return [known.at(-1), one];
      },
    ],
    [
      'through another holder in a copy',
      () => {
        const line = new Line({ count: 1 });
        const both = a.copy(new Both({ order: { lines: [line] }, plain: { line } }));
        return [both.plain.line, both];
      },
    ],
  ])('%s', (_name, make) => {
    armed = false;
    const [line, parent] = make();
    armed = true;
    errorOf(() => (line.count = 11));
    expect([line.count, !!parent]).toEqual([1, true]);
  });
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
