import * as a from 'attrium';
import { bbox } from 'attrium/geo';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holderOf, textReader } from '../../test/support/holder.js';
import { issuesOf } from '../../test/support/refusal.js';

const Area = a.model({ box: bbox() });

test.each([[[0, 1, 2, 3]], [[177, -20, -178, -16]], [[0, 1, -5, 2, 3, 10]], [[1, 1, 1, 1]]])(
  'holds a frozen copy of %j',
  (box) => {
    const area = new Area({ box });
    expect(area.box).toEqual(box);
    expect([area.box, box, area.toJSON().box].map(Object.isFrozen)).toEqual([true, false, false]);
  },
);

test.each([
  [[0, 1, 2], 'box type'],
  [[0, 1, 2, 3, 4], 'box type'],
  ['0,1,2,3', 'box type'],
  [[0, 1, 2, '3'], 'box.3 type'],
  [[0, Number.NaN, 2, 3], 'box.1 type'],
  [new Array(4), 'box.0 type'],
  [[0, 3, 2, 1], 'box.3 min'],
  [[0, 1, 9, 2, 3, 8], 'box.5 min'],
])('refuses %j', (box, issue) => {
  expect(issuesOf(() => new Area({ box }))).toEqual([issue]);
});

test('equality goes by the numbers', () => {
  const area = new Area({ box: [0, 0, 1, 1] });
  expect(a.equals(area, a.copy(area, { box: [0, 0, 1, 1] }))).toBe(true);
  expect(a.equals(area, a.copy(area, { box: [0, 0, 1, 1, 1, 1] }))).toBe(false);
});

test('text of any box comes back, in each spelling', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((one) => one + 0);
  fc.assert(
    fc.property(number, number, number, number, (west, y1, east, y2) => {
      const box = [west, Math.min(y1, y2), east, Math.max(y1, y2)];
      const read = (text, options) => Area.parseText({ box: text }, options).box;
      expect([read(box.join(', ')), read(JSON.stringify(box), { decimal: ',' })]).toEqual([
        box,
        box,
      ]);
      expect(read(box.join(';').replaceAll('.', ','), { decimal: ',' })).toEqual(box);
    }),
    { seed: 5 },
  );
});

test('text is not guessed at', () => {
  for (const box of ['1,5;2,5;3,5;4,5', '1,,2,3', '0x1,2,3,4', `${'1'.repeat(1e6)}x`]) {
    expect(issuesOf(() => Area.parseText({ box }))).toEqual(['box format']);
  }
  expect(() => Area.parseText({ box: '1,5,2,5' }, { decimal: ',' })).toThrow(/semicolons/);
  expect(() => Area.parseText({ box: '1.000;2;3;4' }, { decimal: ',' })).toThrow(/semicolons/);
});

test('a geometry or a Feature gives the box around it', () => {
  const Place = holderOf(bbox());
  const line = {
    type: 'LineString',
    coordinates: [
      [4, 52],
      [2, 48],
    ],
  };
  for (const value of [line, { type: 'Feature', geometry: line, properties: null }]) {
    const place = new Place({ value });
    expect([place.toJSON().value, Object.isFrozen(place.value)]).toEqual([[2, 48, 4, 52], true]);
  }
  const empty = { type: 'MultiPoint', coordinates: [] };
  expect(() => new Place({ value: empty })).toThrow(/a geometry that has positions/);
  expect(() => new Place({ value: { ...empty, type: 'Point' } })).toThrow(/value.coordinates/);
});

test('text may have the minus sign of typesetting', () => {
  expect(textReader(bbox())('−4,−2,1,1')).toEqual([-4, -2, 1, 1]);
});
