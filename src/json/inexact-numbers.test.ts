import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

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
  for (const number of [
    LONG,
    `-${LONG}.0`,
    `${LONG}e0`,
    `${LONG}0E-1`,
    `${LONG}e+1`,
    '1.234567890123456789e18',
    '1e400',
  ]) {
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

test('a secret leaves a long integer to the field in it', () => {
  const read = (inner) =>
    a
      .model({ v: secret(inner) })
      .parseJson(`{"v":${LONG}}`)
      .v.reveal();
  expect(read(a.bigint())).toBe(BigInt(LONG));
  expect(issuesOf(() => read(a.number()))).toEqual(['v format']);
});

test('a schema may strip a long integer, but not round it', () => {
  const read = (validate) => {
    const v = { '~standard': { ...foreign['~standard'], validate } };
    return a.model({ v }).parseJson(`{"v":{"n":1,"id":${LONG}}}`).v;
  };
  const refusing = (key) => () => read(() => ({ issues: [{ message: 'no', path: [key] }] }));
  expect(read(({ n }) => ({ value: { n } }))).toEqual({ n: 1 });
  expect(read(({ id }) => ({ value: String(id) }))).toBe(LONG);
  expect(issuesOf(() => read(({ id }) => ({ value: Number(id) })))).toEqual(['v.id format']);
  expect(issuesOf(refusing('n'))).toEqual(['v.n schema']);
});

test.each([
  [a.decimal({ scale: 18 }), '1.000000000000000001'],
  [a.decimal({ scale: 2 }), '19.999999999999999999'],
  [a.decimal(), '1e-400'],
  [a.bigint(), '9007199254740990.5'],
  [a.bigint(), '1.00000000000000001'],
])('decimal and bigint never round (%#)', (field, number) => {
  const Holder = a.model({ v: a.list(field) });
  expect(issuesOf(() => Holder.parseJson(`{"v":[2,${number}]}`))).toEqual(['v.1 type']);
  expect(issuesOf(() => Holder.parseText({ v: `[2,${number}]` }))).toEqual(['v.1 type']);
});

test('a decimal reads a number that is only written long', () => {
  const text = '{"v":[1.50000000000000000000,0.00,25e-1],"other":0.12345678901234567891}';
  expect(
    a
      .model({ v: a.list(a.decimal()) })
      .parseJson(text)
      .toJSON().v,
  ).toEqual(['1.5', '0', '2.5']);
});
