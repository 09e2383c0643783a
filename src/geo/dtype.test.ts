import * as a from 'attrium';
import { dtype } from 'attrium/geo';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

const Band = a.model({ type: dtype() });

test.each([
  ['float32', 'float32'],
  ['<f4', 'float32'],
  ['>f8', 'float64'],
  ['f2', 'float16'],
  ['|u1', 'uint8'],
  ['=i8', 'int64'],
  ['b', 'int8'],
  ['b1', 'bool'],
  ['?', 'bool'],
  ['H', 'uint16'],
  ['double', 'float64'],
  ['c16', 'complex128'],
])('reads %s as %s and writes the same text', (type, name) => {
  const band = Band.parseText({ type: ` ${type} ` });
  expect([band.type, band.toJSON().type]).toEqual([name, type]);
});

test.each([
  [Float32Array, 'float32'],
  [Int16Array, 'int16'],
  [BigUint64Array, 'uint64'],
  [Uint8ClampedArray, 'uint8'],
  [Buffer, 'uint8'],
])('takes a typed-array class (%#), as a default too', (type, name) => {
  expect(new Band({ type }).toJSON()).toEqual({ type: name });
  expect(new (a.model({ type: dtype({ default: type }) }))().type).toBe(name);
});

test.each([
  ['Float32'],
  ['f3'],
  ['<float32'],
  ['long'],
  ['U8'],
  ['toString'],
  [4],
  [Array],
  [new Float32Array()],
])('refuses what is no numeric type of one size (%#)', (type) =>
  expect(issuesOf(() => new Band({ type }))).toEqual(['type format']),
);

test('byte order counts in equality, where there is any', () => {
  const same = (...types) => a.equals(...types.map((type) => new Band({ type })));
  expect([same('<f4', Float32Array), same('>u1', 'uint8')]).toEqual([true, true]);
  expect([same('>f4', '<f4'), same('f4', 'f8')]).toEqual([false, false]);
});

test('unique goes by type and byte order, not by spelling', () => {
  const Bands = a.model({ types: a.list(dtype(), { unique: true }) });
  expect(Bands.safeParse({ types: ['<f4', '>f4'] }).success).toBe(true);
  expect(Bands.safeParse({ types: ['<f4', 'float32'] }).error.issues[0].code).toBe('unique');
});
