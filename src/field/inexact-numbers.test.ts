import * as a from 'attrium';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/refusal.js';

const LONG = '1234567890123456789';
const foreign = { '~standard': { version: 1, vendor: 'any', validate: (value) => ({ value }) } };
const Kept = a.model({}, { unknown: 'keep' });

test.each([
  [a.number(), '#', 'v'],
  [a.json(), '{"a":[1,#]}', 'v.a.1'],
  [a.unknown(), '[#]', 'v.0'],
  [foreign, '{"a":#}', 'v.a'],
  [a.list(a.ref(() => Kept)), '[{"a":{"b":#}}]', 'v.0.a.b'],
  [a.dict(a.number()), '{"a":#}', 'v.a'],
])('a number that would change is refused where it would be held (%#)', (field, json, path) => {
  const Holder = a.model({ v: field });
  for (const number of [LONG, `-${LONG}.0`, '1e400']) {
    const text = `{"v":${json.replace('#', number)}}`;
    expect(issuesOf(() => Holder.parseJson(text))).toEqual([`${path} format`]);
  }
  const text = `{"v":${json.replace('#', LONG)}}`;
  expect(Holder.parseJson(text, { roundNumbers: true }).toJSON()).toEqual(JSON.parse(text));
});

test('so it is in a cell of text', () => {
  const Row = a.model({ v: a.json(), ids: a.list(a.bigint()) });
  const row = { v: `[${LONG}]`, ids: `[${LONG}]` };
  expect(issuesOf(() => Row.parseText(row))).toEqual(['v.0 format']);
  const rounded = { v: [Number(LONG)], ids: [LONG] };
  expect(Row.parseText(row, { roundNumbers: true }).toJSON()).toEqual(rounded);
});

test('a stripped key, digits in a string and a number that is written back as it came all pass', () => {
  const text = `{"gone":${LONG},"far":1e400,"v":["\\"${LONG}",10000000000000000,6.02e23,0.${LONG}]}`;
  expect(a.model({ v: a.json() }).parseJson(text).v).toEqual(JSON.parse(text).v);
});

test('a bigint field reads every integer of JSON text exactly', () => {
  const digits = ['5', '9007199254740992', '9007199254740993', `-${LONG}`, `1${'0'.repeat(400)}`];
  const Ids = a.model({ v: a.list(a.union([a.number({ max: -1e30 }), a.bigint()])) });
  expect(Ids.parseJson(`{"v":[${digits}]}`).toJSON().v).toEqual(digits);
  expect(Ids.safeParse({ v: [5] }).success).toBe(false);
});
