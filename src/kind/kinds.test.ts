import { readFileSync } from 'node:fs';
import * as a from 'attrium';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dataPath, hasData } from '../../test/data.js';
import { holderOf, takes } from '../../test/holder.js';
import { issuesOf } from '../../test/refusal.js';

const UUID = '123e4567-e89b-12d3-a456-426614174000';

test.each([
  ['string', a.string({ minLength: 2, maxLength: 3 }), ['ab', '😀😀😀'], ['😀', 'abcd', 12, null]],
  ['trimmed string', a.string({ trim: true, minLength: 1 }), [' a '], ['  ', 1]],
  ['number', a.number({ min: 0, lt: 1 }), [0, 0.5], [1, -0.1, '0', Number.NaN, 0n]],
  ['any number', a.number(), [-1e308], [Infinity, -Infinity]],
  ['integer', a.integer({ gt: 0, multipleOf: 5 }), [5, 1e15], [0, 6, 5.5, 1e16]],
  ['tiny steps', a.number({ multipleOf: 1e-30 }), [3e-30, 1], [1.5e-30]],
  ['bigint', a.bigint({ min: 1n, multipleOf: 2n }), [2n, '4'], [0n, '3', 2, '', '0x2', ' 2']],
  ['boolean', a.boolean(), [true, false], [0, 'true']],
  ['oneOf', a.oneOf(['a', 1, null]), ['a', 1, null], ['1', undefined, 'A']],
  [
    'oneOf text',
    a.oneOf(['"\'\\', '`);\n\u2028', '']),
    ['"\'\\', '`);\n\u2028', ''],
    ['"', 0, ['']],
  ],
  ['odd limits', a.number({ gt: -1e21, max: -1e-7 }), [-1e20, -1e-7], [-1e21, -1e-8, -0]],
  ['long oneOf', a.oneOf([1, 2, 3, 4, 5]), [1, 5], [6, '5']],
  [
    'email',
    a.email(),
    ['zoë@bücher.example'],
    ['a@b..c', 'a@-b.c', 'a\u00a0b@c.d', 'a@[1.2.3.4.', `${'a'.repeat(65)}@b.c`],
  ],
  ['uuid', a.uuid(), [UUID, UUID.toUpperCase()], [`${UUID}\n`, UUID.slice(1)]],
  [
    'url',
    a.url(),
    ['https://example.com/a?b#c', 'HTTP://example.com'],
    ['javascript:alert(1)', 'example.com', 'http:example.com', ' http://example.com', 'http://'],
  ],
  [
    'url with protocols',
    a.url({ protocols: ['s3', 'mailto:'] }),
    ['s3://a/b', 'mailto:a@example.com'],
    ['http://example.com'],
  ],
  ['date', a.date({ min: '2000-01-01' }), ['2000-02-29'], ['1999-12-31', new Date()]],
  [
    'datetime',
    a.datetime({ max: '2020-01-01T00:00:00.0001Z' }),
    ['2020-01-01 01:00:00.0001+01:00', new Date(0)],
    ['2020-01-01T00:00:00.00011Z', '2019-01-01T00:00:00', 0, new Date(Number.NaN), new Date(-1e14)],
  ],
  [
    'json',
    a.json(),
    [null, { a: [1, 'b'] }],
    [undefined, { a: new Date() }, [undefined], Number.NaN, 1n, () => 1],
  ],
  ['unknown', a.unknown(), [undefined, null, Symbol.iterator], []],
  ['instanceOf', a.instanceOf([Map, Set]), [new Map(), new Set()], [{}, null]],
])('%s takes what fits and refuses the rest, on parse and on a write', (name, field, good, bad) => {
  expect(good.filter(takes(field))).toEqual(good);
  expect(bad.filter(takes(field))).toEqual([]);
  const holder = holderOf(field).parse({ value: good[0] });
  for (const value of bad) expect(() => (holder.value = value), name).toThrow(a.ValidationError);
});

test('multipleOf agrees with arithmetic on whole numbers', () => {
  const property = fc.property(
    fc.integer(),
    fc.integer({ min: 1, max: 30 }),
    fc.integer({ min: -25, max: 3 }),
    (count, step, power) => {
      const fits = takes(a.number({ multipleOf: Number(`${step}e${power}`) }));
      expect(fits(Number(`${count}e${power}`))).toBe(count % step === 0);
      expect(fits(Number(`${count * step}e${power}`))).toBe(true);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test('a bigint is a string in JSON, and only there', () => {
  const Big = holderOf(a.bigint());
  const big = Big.parse({ value: '9007199254740993' });
  expect([big.value, big.toJSON().value]).toEqual([9007199254740993n, '9007199254740993']);
  expect(issuesOf(() => new Big({ value: '1' }))).toEqual(['value type']);
});

test('a datetime keeps its text, and needs a zone unless told', () => {
  const value = '0099-01-01t00:00:00.1239999-02:30';
  const at = holderOf(a.datetime()).parse({ value });
  expect([at.value.toISOString(), at.toJSON().value]).toEqual(['0099-01-01T02:30:00.123Z', value]);
  const local = { value: '2020-01-01 10:00:00' };
  expect(() => holderOf(a.datetime()).parse(local)).toThrow(/assumeUtc/);
  expect(holderOf(a.datetime({ assumeUtc: true })).parse(local).value).toEqual(
    new Date('2020-01-01T10:00Z'),
  );
});

test('json is a frozen copy, and its JSON form a free one', () => {
  const value = { list: [1] };
  const holder = holderOf(a.json()).parse({ value });
  value.list.push(2);
  holder.toJSON().value.list.push(3);
  expect(() => holder.value.list.push(4)).toThrow(TypeError);
  expect(holder.value).toEqual({ list: [1] });
});

describe.skipIf(!hasData)('the JSON Schema Test Suite', () => {
  test.each([
    ['date', a.date()],
    ['date-time', a.datetime()],
    ['email', a.email()],
  ])('agrees on every string of %s', (name, field) => {
    const groups = JSON.parse(readFileSync(dataPath('json-schema-suite', `${name}.json`), 'utf8'));
    const cases = groups
      .flatMap(({ tests }) => tests)
      .filter(({ data }) => typeof data === 'string');
    expect(cases.length).toBeGreaterThan(20);
    expect(cases.filter(({ data, valid }) => takes(field)(data) !== valid)).toEqual([]);
  });
});
