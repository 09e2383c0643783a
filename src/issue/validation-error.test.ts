import * as a from 'attrium';
import { expect, test } from 'vitest';
import { errorOf } from '../../test/support/refusal.js';

class Line extends a.model({ count: a.integer({ min: 1 }) }) {}
class Order extends a.model({ id: a.string({ maxLength: 3 }), lines: a.list(Line) }) {}

test('every problem is an issue with its path, rule and value', () => {
  const error = errorOf(() => Order.parse({ lines: [{ count: 1 }, { count: 0 }] }));
  expect(error.issues).toEqual([
    { path: ['id'], code: 'required', message: 'required, but missing' },
    {
      path: ['lines', 1, 'count'],
      code: 'min',
      message: 'expected at least 1, got 0',
      limit: 1,
      value: 0,
    },
  ]);
  expect(error.message).toBe(
    'Order.id: required, but missing\nOrder.lines[1].count: expected at least 1, got 0',
  );
  expect([error instanceof Error, error instanceof a.AttributeError, error.name]).toEqual([
    true,
    false,
    'ValidationError',
  ]);
});

test.each([
  [100, false],
  [101, true],
  [100_000, true],
])('of %i issues 100 are reported, and a cut says so', (length, truncated) => {
  const error = errorOf(() => Order.parse({ id: 'a', lines: new Array(length).fill({}) }));
  expect([error.issues.length, error.truncated, /first 100/.test(error.message)]).toEqual([
    100,
    truncated,
    truncated,
  ]);
});

test('a message shows 80 characters of a value, on one line', () => {
  const [{ message }] = errorOf(() => Order.parse({ id: 'x\n'.repeat(500), lines: [] })).issues;
  const shown = message.split('got ')[1];
  expect([shown.length, shown.at(-1), shown.includes('\n')]).toEqual([80, '…', false]);
});

test.each([[null], [5], ['text'], [[]], [Symbol('s')], [Object.create(null)], [() => 1]])(
  'any input gets an error: %s',
  (data) => {
    expect(Order.safeParse(data).error).toBeInstanceOf(a.ValidationError);
    expect(Line.safeParse({ count: data }).success).toBe(data === 5);
  },
);

test('configure refuses a code that does not exist', () => {
  expect(() => a.configure({ messages: { minn: 'x' } })).toThrow(/unknown option "minn"/);
});

test('a bigint shows as one where its type is the fault', () => {
  expect(() => Line.parse({ count: 1n })).toThrow('expected a safe integer, got 1n');
});
