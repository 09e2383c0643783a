import * as a from 'attrium';
import { afterEach, expect, test, vi } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

afterEach(() => vi.restoreAllMocks());

test('optional and nullable each allow their own value alone', () => {
  const Optional = holderOf(a.number({ optional: true }));
  const Nullable = holderOf(a.number({ nullable: true }));
  expect(new Optional().value).toBeUndefined();
  expect(new Nullable({ value: null }).toJSON()).toEqual({ value: null });
  expect(issuesOf(() => new Optional({ value: null }))).toEqual(['value type']);
  expect(issuesOf(() => new Nullable({}))).toEqual(['value required']);
});

test('a value that was set and taken away leaves no trace', () => {
  const Optional = holderOf(a.number({ optional: true }));
  const holder = new Optional({ value: 1 });
  holder.value = undefined;
  expect(holder).toEqual(new Optional());
  expect(holder.toJSON()).toStrictEqual({});
  expect(a.isSet(holder, 'value')).toBe(false);
});

test('a model keeps what it requires', () => {
  const holder = new (holderOf(a.number()))({ value: 1 });
  expect(() => a.unset(holder, 'value')).toThrow(a.AttributeError);
  expect(holder.value).toBe(1);
});

test('a fallback is read until a value is set, and is never stored', () => {
  const File = a.model({ path: a.string(), save: a.string({ fallback: (file) => file.path }) });
  const file = new File({ path: 'a' });
  file.path = 'b';
  expect([file.save, file.toJSON()]).toEqual(['b', { path: 'b' }]);
  file.save = 'c';
  expect(file.save).toBe('c');
  a.unset(file, 'save');
  expect(file.save).toBe('b');
});

test.each([
  [a.string, 'a', 'a', 'b'],
  [a.datetime, '2020-01-01T00:00:00Z', new Date('2020-01-01'), new Date(0)],
  [(options) => a.list(a.number(), options), [1], [1], [2]],
])('once takes one value, and the same again', (kind, first, same, other) => {
  const holder = new (holderOf(kind({ once: true, optional: true })))();
  holder.value = first;
  holder.value = same;
  const error = errorOf(() => (holder.value = other));
  expect([error.issues[0].code, error instanceof a.AttributeError]).toEqual(['once', true]);
  errorOf(() => a.unset(holder, 'value'));
  expect(holder.toJSON().value).toEqual(first);
});

test('convert runs once before the rules, and its throw is an issue', () => {
  const Cents = holderOf(a.integer({ max: 500, convert: (euros) => Number(BigInt(euros) * 100n) }));
  const cents = new Cents({ value: 2 });
  cents.value = 3;
  expect([cents.value, a.copy(cents).value]).toEqual([300, 300]);
  expect(issuesOf(() => (cents.value = 6))).toEqual(['value max']);
  expect(Cents.safeParse({ value: 'x' }).error.issues[0].code).toBe('convert');
});

test('check runs after the rules and may give its own message', () => {
  const check = (n) => n % 2 === 0 || (n > 5 && 'too odd');
  const Even = holderOf(a.integer({ check }));
  const messageFor = (value) => Even.safeParse({ value }).error?.issues[0].message;
  expect([2, 3, 7].map(messageFor)).toEqual([
    undefined,
    'expected a value that passes the check, got 3',
    'too odd',
  ]);
  expect(() => holderOf(a.number({ check: async () => true })).parse({ value: 1 })).toThrow(
    /async/,
  );
});

test('message replaces the stock one of the field, not of its items', () => {
  const Tags = holderOf(a.list(a.string(), { minLength: 2, message: 'two tags' }));
  const { issues } = errorOf(() => new Tags({ value: [1] }));
  expect(issues.map(({ message }) => message)).toEqual(['two tags', 'expected a string, got 1']);
  expect(() => new Tags({ value: ['a', 'b'] }).value.pop()).toThrow('two tags');
});

test('a deprecated attribute warns once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const old = new (holderOf(a.number({ deprecated: 'use total' })))({ value: 1 });
  old.value += 1;
  expect(warn).toHaveBeenCalledExactlyOnceWith('Model.value is deprecated: use total');
});

test('one field serves many attributes of any class', () => {
  const positive = a.number({ gt: 0 });
  class Box {}
  a.define(Box, { width: positive, height: positive, tags: a.list(a.string(), { default: [] }) });
  const [box, other] = [new Box(), new Box()];
  expect(() => box.width).toThrow('Box.width is not set');
  Object.assign(box, { width: 1, height: 2 });
  box.tags.push('a');
  expect(errorOf(() => (box.height = 0)).message).toBe('Box.height: expected more than 0, got 0');
  expect(errorOf(() => box.tags.push(1)).message).toBe('Box.tags[1]: expected a string, got 1');
  expect([box.width, box.height, box.tags, other.tags]).toEqual([1, 2, ['a'], []]);
  a.unset(box, 'width');
  expect(a.isSet(box, 'width')).toBe(false);
  expect(a.descriptorOf(Box, 'width')).toBe(positive);
  expect(a.descriptorOf(Box, 'height').get(box)).toBe(2);
});

test('a parse hook cannot let a value slip through by accident', () => {
  const parsing = (parse) => () =>
    holderOf(a.defineField({ kind: 'own', parse })()).parse({ value: 1 });
  expect(issuesOf(parsing((input, { refuse }) => refuse('less', input) && input))).toEqual([
    'value type',
  ]);
  expect(issuesOf(parsing(() => {}))).toEqual(['value required']);
  expect(parsing(async () => 1)).toThrow(/async parse/);
});

test('check skips only a null that nullable allows', () => {
  const check = (value) => value !== null;
  const fields = (options) => [
    a.json(options),
    a.unknown(options),
    a.oneOf(['a', null], options),
    a.union([a.string(), a.oneOf([null])], options),
    a.ref(() => a.json(), options),
  ];
  for (const field of fields({ check })) {
    const holder = new (holderOf(field))({ value: 'a' });
    expect(issuesOf(() => a.parse(field, null))).toEqual(['check']);
    expect(issuesOf(() => (holder.value = null))).toEqual(['value check']);
  }
  for (const field of fields({ check, nullable: true })) expect(a.parse(field, null)).toBe(null);
});
