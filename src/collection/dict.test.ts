import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const keys = a.string({ pattern: /^[\w-]+$/, convert: (key) => key.toLowerCase() });
const Request = a.model(
  { headers: a.dict(a.string(), { keys }) },
  { invariants: { 'has a host': ({ headers }) => 'host' in headers } },
);
const request = () => new Request({ headers: { Host: 'a', Accept: 'b' } });

test('a dict is a record to all who look', () => {
  const { headers } = request();
  const plain = { host: 'a', accept: 'b' };
  for (const seen of [headers, { ...headers }, JSON.parse(JSON.stringify(headers))])
    assert.deepEqual(seen, plain);
  expect(inspect(headers)).toBe(inspect(plain));
});

test('keys that are lower-cased work in any case', () => {
  const { headers } = request();
  headers.HOST = 'c';
  delete headers.ACCEPT;
  expect([headers.Host, 'HoSt' in headers, Object.hasOwn(headers, 'HOST')]).toEqual([
    'c',
    true,
    true,
  ]);
  expect(Object.entries(headers)).toEqual([['host', 'c']]);
});

test('two keys that become one are refused, so that neither value is lost', () => {
  expect(issuesOf(() => new Request({ headers: { host: 'a', HOST: 'b' } }))).toEqual([
    'headers.HOST unique',
  ]);
});

test('a refused write leaves the entries and their order', () => {
  const { headers } = request();
  expect(issuesOf(() => (headers.host = 1))).toEqual(['headers.host type']);
  expect(() => (headers['a b'] = 'c')).toThrow(
    'Model.headers["a b"]: expected as a key text matching',
  );
  errorOf(() => (headers[Symbol.iterator] = 'c'));
  expect(issuesOf(() => delete headers.host)).toEqual(['invariant']);
  expect(Object.keys(headers)).toEqual(['host', 'accept']);
});

test('__proto__ is a key like any other', () => {
  const { headers } = request();
  const key = '__proto__';
  expect(headers[key]).toBeUndefined();
  headers[key] = 'c';
  expect([headers[key], Object.getPrototypeOf(headers)]).toEqual(['c', Object.prototype]);
});

test('minLength and maxLength count keys, in input and after each commit', () => {
  const Box = holderOf(a.dict(a.integer(), { minLength: 1, maxLength: 2 }));
  expect(issuesOf(() => Box.parse({ value: {} }))).toEqual(['value minLength']);
  expect(() => Box.parse({ value: { a: 1, b: 2, c: 3 } })).toThrow('at most 2 keys, got 3');
  const box = Box.parseText({ 'value.a': '1' });
  expect(issuesOf(() => delete box.value.a)).toEqual(['value minLength']);
  box.value.b = 2;
  expect(issuesOf(() => (box.value.c = 3))).toEqual(['value maxLength']);
  expect(issuesOf(() => a.mergePatch(box, { value: { c: 3 } }))).toEqual(['value maxLength']);
  a.mergePatch(box, { value: { c: 3, a: null } });
  expect(box.toJSON().value).toEqual({ b: 2, c: 3 });
  expect(a.toJsonSchema(Box).properties.value).toMatchObject({
    minProperties: 1,
    maxProperties: 2,
  });
});

test('the count of keys holds for a fallback and in a frozen child', () => {
  const Box = holderOf(a.dict(a.integer(), { minLength: 2, fallback: () => ({}) }));
  const box = new Box();
  expect(issuesOf(() => (box.value.a = 1))).toEqual(['value minLength']);
  expect(box.toJSON()).toEqual({});
  const Inner = a.model({ map: a.dict(a.integer(), { maxLength: 1 }) }, { frozen: true });
  const outer = holderOf(Inner).parse({ value: { map: { a: 1 } } });
  expect(issuesOf(() => a.mergePatch(outer, { value: { map: { b: 1 } } }))).toEqual([
    'value.map maxLength',
  ]);
});
