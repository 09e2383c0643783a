import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

function memoize(read) {
  const known = new WeakMap();
  return (key) => known.get(key) ?? known.set(key, read(key)).get(key);
}

const Line = a.model({ n: a.integer() });
const Box = a.model({ line: Line });
const line = { n: 1 };

/** A model whose invariant reaches a line only through `first`, which remembers it. */
function orderWith(field, read, options = {}) {
  const first = memoize((order) => read(order.held));
  const invariants = { small: (order) => first(order).n < 5 };
  return { first, Order: a.model({ held: field }, { invariants, ...options }) };
}

describe('a child that only a rule has read answers to its holder', () => {
  const Tagged = a.model({ tag: a.oneOf(['t']), n: a.integer() });
  const Enumerable = a.model({ n: a.integer() }, { enumerable: true });
  const Ruled = a.model({ n: a.integer() }, { invariants: { any: () => true } });
  const item = (held) => held[0];

  test.each([
    ['in an attribute', Line, line, (held) => held],
    ['in a list', a.list(Line), [line], item],
    ['in a dict', a.dict(Line), { a: line }, (held) => held.a],
    ['in a tuple', a.tuple([Line]), [line], item],
    ['in a list of lists', a.list(a.list(Line)), [[line]], (held) => held[0][0]],
    ['in a child', a.list(Box), [{ line }], (held) => held[0].line],
    ['behind a ref', a.list(a.ref(() => Line)), [line], item],
    ['in a union', a.list(a.union([a.string(), Tagged])), [{ tag: 't', n: 1 }], item],
    ['with enumerable attributes', a.list(Enumerable), [line], item],
    ['with rules of its own', a.list(Ruled), [line], item],
  ])('%s', (_where, field, held, read) => {
    const { Order, first } = orderWith(field, read);
    const holding = a.model({ orders: a.list(a.union([a.model({ other: Box }), Order])) });
    for (const order of [
      Order.parse({ held }),
      new Order({ held }),
      a.copy(Order.parse({ held })),
      holding.parse({ orders: [{ held }] }).orders[0],
    ]) {
      expect(issuesOf(() => (first(order).n = 9))).toEqual(['invariant']);
      first(order).n = 4;
      expect(read(order.toJSON().held).n).toBe(4);
    }
  });

  test('a frozen holder freezes it', () => {
    const { Order, first } = orderWith(a.list(Line), item, { frozen: true });
    const order = Order.parse({ held: [line] });
    expect(issuesOf(() => (first(order).n = 2))).toEqual(['n frozen']);
  });

  test('so does a list that an invariant has kept', () => {
    const lines = memoize((order) => order.lines);
    const invariants = { short: (order) => lines(order).length < 2 };
    const order = a.model({ lines: a.list(Line) }, { invariants }).parse({ lines: [line] });
    expect(issuesOf(() => lines(order).push(line))).toEqual(['invariant']);
  });

  test('so does a child that a check has kept', () => {
    let kept;
    const check = (lines) => (kept ??= lines[0]).n < 5;
    const order = a.model({ lines: a.list(Line, { check }) }).parse({ lines: [line] });
    expect(issuesOf(() => (kept.n = 9))).toEqual(['lines check']);
    expect(order.lines[0].n).toBe(1);
  });

  test('a rule may freeze it with Object.freeze', () => {
    const { Order } = orderWith(a.list(Line), (held) => Object.freeze(held[0]));
    expect(Order.parse({ held: [line] }).toJSON()).toEqual({ held: [line] });
  });
});

describe('the way from a child to its holder', () => {
  const { Order, first } = orderWith(a.list(Line), (held) => held[0]);

  test('plays no part in deep equality', () => {
    const [one, other] = [1, 2].map(() => Order.parse({ held: [line] }));
    assert.deepStrictEqual(first(one), first(other));
    assert.deepStrictEqual(first(one), new Line(line));
    expect(one).toStrictEqual(other);
  });

  test('cannot be overwritten by Object.assign once the child was read', () => {
    const order = Order.parse({ held: [line] });
    expect(() => Object.assign(order.held[0], new Line({ n: 9 }))).toThrow(TypeError);
    expect(order.held[0].n).toBe(1);
  });

  test('does not bind an instance to which Object.assign has copied it', () => {
    const order = Order.parse({ held: [line] });
    const free = Object.assign(new Line({ n: 0 }), first(order));
    free.n = 9;
    expect(issuesOf(() => (first(order).n = 9))).toEqual(['invariant']);
    expect([free.n, order.held[0].n]).toEqual([9, 1]);
  });

  test('does not keep the holder alive once the child was taken out', async () => {
    const Cart = a.model({ lines: a.list(Line) }, { invariants: { any: () => true } });
    let cart = Cart.parse({ lines: [line] });
    const taken = cart.lines.pop();
    const weak = new WeakRef(cart);
    cart = undefined;
    await nextTurn();
    globalThis.gc();
    expect([weak.deref(), taken.n]).toEqual([undefined, 1]);
  });
});
