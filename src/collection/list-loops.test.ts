import * as a from 'attrium';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

const listOf = (item, value) => a.model({ value: a.list(item) }).parse({ value }).value;

const WITH_CALLBACK = [
  ...['forEach', 'map', 'filter', 'find', 'findIndex', 'findLast', 'findLastIndex'],
  ...['some', 'every', 'flatMap', 'reduce', 'reduceRight'],
];

test.each(WITH_CALLBACK)('%s does what it does on an array, also if the list changes', (name) => {
  const run = (items, change) => {
    const calls = [];
    const result = items[name](function (...args) {
      calls.push([this, ...args.slice(0, -1), args.at(-1) === items]);
      if (calls.length === 2) change(items);
      return args.at(-3) % 2 ? name === 'every' : name !== 'some' && !name.startsWith('find');
    }, 7);
    return [result, calls, [...items]];
  };
  for (const change of [() => {}, (items) => items.push(9), (items) => items.pop()]) {
    expect(run(listOf(a.number(), [1, 2, 3, 4]), change)).toEqual(run([1, 2, 3, 4], change));
  }
  expect(() => listOf(a.number(), [])[name](5)).toThrow(TypeError);
});

test.each(WITH_CALLBACK)('%s hands its callback the checked list', (name) => {
  const items = listOf(a.number(), [1, 2]);
  expect(issuesOf(() => items[name]((...args) => args.at(-1).push('x')))).toEqual(['value.2 type']);
});

test('reduce without a start begins at the first item, and needs one', () => {
  expect(listOf(a.number(), [5, 2]).reduce((left, right) => left - right)).toBe(3);
  expect(() => listOf(a.number(), []).reduce(Math.max)).toThrow(TypeError);
});

test.each([
  [a.number(), 1],
  [a.datetime(), new Date(0)],
])('an iterator follows the list until it has ended: %#', (item, value) => {
  const items = listOf(item, [value]);
  const iterator = items[Symbol.iterator]();
  items.push(value);
  expect([...iterator]).toEqual([value, value]);
  items.push(value);
  expect(iterator.next()).toEqual({ value: undefined, done: true });
});

test('the methods that give an array give a plain copy', () => {
  const items = listOf(a.number(), [2, 1]);
  for (const copy of [items.slice(), items.concat(), items.flat(), items.toSorted()])
    copy.push('x');
  expect(items).toEqual([2, 1]);
  expect(items.map.call([3], (n) => n * 2)).toEqual([6]);
});

test('a search finds a value that the list gave out, though each read makes it anew', () => {
  const times = ['2020-01-01T01:00:00+01:00', '2021-01-01T00:00:00Z', '2020-01-01T00:00:00Z'];
  const days = listOf(a.datetime(), times);
  expect(days.map((day) => days.indexOf(day))).toEqual([0, 1, 2]);
  expect([days.lastIndexOf(days[0]), days.indexOf(days[1], 2)]).toEqual([0, -1]);
  expect([new Date('2021-01-01'), new Date(5), times[1]].map((day) => days.includes(day))).toEqual([
    true,
    false,
    false,
  ]);
  const grid = listOf(a.list(a.number()), [[1]]);
  expect([grid.includes(grid[0]), grid.includes([1])]).toEqual([true, false]);
});
