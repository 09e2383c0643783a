import { runInNewContext } from 'node:vm';
import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holderOf, takes, textReader } from '../../test/support/holder.js';
import { passesSchema, schemaTest } from '../../test/support/passes-schema.js';
import { issuesOf } from '../../test/support/refusal.js';

const Blob = holderOf(a.bytes());

test('any bytes are base64 in JSON and come back the same', () => {
  const large = Uint8Array.from({ length: 3_000_001 }, (_, index) => index * 7);
  for (const value of [large, ...fc.sample(fc.uint8Array(), { seed: 2, numRuns: 20 })]) {
    const Sized = holderOf(a.bytes({ minLength: value.length, maxLength: value.length }));
    const json = new Sized({ value }).toJSON();
    expect(json.value === Buffer.from(value).toString('base64')).toBe(true);
    expect(Buffer.compare(Sized.parse(json).value, value)).toBe(0);
  }
});

schemaTest('the schema takes the base64 of every length that the field takes', () => {
  const passes = passesSchema(a.bytes({ minLength: 4, maxLength: 6 }));
  const texts = [3, 4, 5, 6, 7].map((length) => Buffer.alloc(length, 255).toString('base64'));
  expect([...texts, 'not 64 !'].map(passes)).toEqual([false, true, true, true, false, false]);
});

test('neither what was given nor what was read can change the model', () => {
  const given = Uint8Array.of(1, 2);
  const blob = new Blob({ value: given });
  given[0] = 9;
  blob.value[1] = 9;
  a.snapshot(blob).value[0] = 9;
  expect(blob.value).toEqual(Uint8Array.of(1, 2));
});

test('a Buffer, a view of a part and an array from another realm are bytes', () => {
  const part = Uint8Array.of(0, 1, 2, 3).subarray(1, 3);
  for (const value of [Buffer.of(1, 2), part, runInNewContext('Uint8Array.of(1, 2)')]) {
    expect(new Blob({ value }).value).toStrictEqual(Uint8Array.of(1, 2));
  }
});

test('text is taken from JSON only, and only as exact base64', () => {
  expect(issuesOf(() => new Blob({ value: 'test' }))).toEqual(['value type']);
  const bad = ['AQ', 'AR==', 'A===', '====', '-_8=', 'AQ==AQ==', [1], Uint16Array.of(1), 1];
  expect(bad.filter(takes(a.bytes()))).toEqual([]);
  expect(['-_8', 'AQID\r\nBA==', 'a b'].map(textReader(a.bytes()))).toEqual([
    '+/8=',
    'AQIDBA==',
    { refused: 'type' },
  ]);
});

test('lengths count bytes', () => {
  const fits = takes(a.bytes({ minLength: 2, maxLength: 2 }));
  expect(['AQ==', 'AQI=', 'AQID', Uint8Array.of(1)].map(fits)).toEqual([false, true, false, false]);
});

test('equal bytes are equal, and writing them again is no change', () => {
  const blob = new Blob({ value: Uint8Array.of(1) });
  const heard = [];
  a.watch(blob, (changes) => heard.push(...changes));
  blob.value = Buffer.of(1);
  expect(a.equals(blob, Blob.parse({ value: 'AQ==' }))).toBe(true);
  blob.value = Uint8Array.of(2);
  expect(heard).toEqual([{ path: ['value'], from: Uint8Array.of(1), to: Uint8Array.of(2) }]);
  expect(a.copy(blob).value).toEqual(Uint8Array.of(2));
});

test.each([
  ['hex', 'fbff00', ['fbff0', '+/8A', 'xx']],
  ['base64url', '-_8A', ['+/8A', '-']],
])('the encoding %s is its form in JSON and in text', (encoding, text, bad) => {
  const Box = holderOf(a.bytes({ encoding, maxLength: 3 }));
  expect([...Box.parse({ value: text }).value]).toEqual([251, 255, 0]);
  expect(Box.parseText({ value: text }).toJSON().value).toBe(text);
  expect(new Box({ value: new Uint8Array([251, 255, 0]) }).toJSON().value).toBe(text);
  expect(issuesOf(() => Box.parse({ value: text + text }))).toEqual(['value maxLength']);
  expect(issuesOf(() => new Box({ value: text }))).toEqual(['value type']);
  for (const value of bad) expect(issuesOf(() => Box.parse({ value }))).toEqual(['value type']);
});

schemaTest('the schema of each encoding takes what it writes, and not the others', () => {
  const texts = { base64: '+/8=', base64url: '-_8', hex: 'fbff' };
  for (const [encoding, text] of Object.entries(texts)) {
    const passes = passesSchema(a.bytes({ encoding, maxLength: 2 }), 'output');
    expect([passes(text), passes(encoding === 'base64' ? '-_8' : '+/8=')]).toEqual([true, false]);
  }
});
