import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { heardBy, Line, order } from '../../test/fixtures/order.js';
import { errorOf } from '../../test/support/refusal.js';

describe('transaction', () => {
  test('checks at the end, tells once, and returns the result', () => {
    const one = order();
    const heard = heardBy(one);
    const result = a.transaction(() => {
      one.lines[0].count = 50;
      one.lines[0].count = 3;
      one.note = 'x';
      one.note = undefined;
      expect(heard).toEqual([]);
      return 'done';
    });
    expect([result, heard]).toEqual(['done', [[{ path: ['lines', 0, 'count'], from: 1, to: 3 }]]]);
  });

  test('a throw undoes the writes to every model, and an inner one only its own', () => {
    const [line, other] = [new Line({ count: 1 }), new Line({ count: 1 })];
    const fail = (target) => () =>
      a.transaction(() => {
        target.count = 5;
        target.count = -1;
      });
    errorOf(() => a.transaction(() => [(other.count = 9), fail(line)()]));
    a.transaction(() => [(other.count += 1), errorOf(fail(line))]);
    expect([line.count, other.count]).toEqual([1, 2]);
  });

  test('an async function is refused, with nothing written', () => {
    const line = new Line({ count: 1 });
    expect(() => a.transaction(async () => (line.count = 2))).toThrow(/synchronous/);
    expect(() => a.transaction(() => Promise.resolve((line.count = 2)))).toThrow(/synchronous/);
    expect(line.count).toBe(1);
  });
});

test('a transaction undoes assignments on a class that is no model', () => {
  const Plain = a.define(class {}, {
    n: a.number({ min: 0 }),
    tags: a.list(a.string(), { optional: true }),
  });
  const plain = Object.assign(new Plain(), { n: 1 });
  const failing = () => Object.assign(plain, { n: 2, tags: ['a'] }) && (plain.n = -1);
  expect(() => a.transaction(failing)).toThrow(a.ValidationError);
  expect([plain.n, plain.tags]).toEqual([1, undefined]);
});
