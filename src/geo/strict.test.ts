import { bbox, geometry } from 'attrium/geo';
import { expect, test } from 'vitest';
import { holderOf, takes } from '../../test/support/holder.js';
import { passesSchema, schemaTest } from '../../test/support/passes-schema.js';
import { issuesOf } from '../../test/support/refusal.js';

const point = (coordinates, more?) => ({ type: 'Point', coordinates, ...more });
const collection = (...geometries) => ({ type: 'GeometryCollection', geometries });

const OFF_THE_GLOBE = [
  [geometry, point([180.5, 0]), 'coordinates.0 max'],
  [geometry, collection(point([0, 0]), point([0, -91])), 'geometries.1.coordinates.1 min'],
  [geometry, { type: 'Feature', geometry: point([0, 91]) }, 'geometry.coordinates.1 max'],
  [geometry, point([0, 0], { bbox: [0, 0, 181, 0] }), 'bbox.2 max'],
  [bbox, [0, -90.1, 1, 1], '1 min'],
  [bbox, [0, 0, 500, 1, 91, 900], '4 max'],
  [bbox, point([200, 0]), 'coordinates.0 max'],
];
const ON_THE_EDGE = [
  [geometry, point([-180, 90, 9000])],
  [bbox, [180, -90, -500, -180, 90, 9000]],
];

test.each(OFF_THE_GLOBE)(
  'only strict refuses what lies off the globe (%#)',
  (kind, value, issue) => {
    const Strict = holderOf(kind({ strict: true }));
    expect(issuesOf(() => Strict.parse({ value }))).toEqual([`value.${issue}`]);
    expect(takes(kind())(value)).toBe(true);
  },
);

test('strict takes the edges of the globe, any height, and a box over the antimeridian', () => {
  for (const [kind, value] of ON_THE_EDGE) expect(takes(kind({ strict: true }))(value)).toBe(true);
});

schemaTest.each([geometry, bbox])('the schemas give the same verdicts (%#)', (kind) => {
  const values = [...OFF_THE_GLOBE, ...ON_THE_EDGE].map(([, value]) => value);
  for (const field of [kind(), kind({ strict: true })]) {
    const passes = passesSchema(field, 'input', { strictTuples: false });
    expect(values.map(passes)).toEqual(values.map(takes(field)));
  }
});

test('strict demands two numbers of a bbox member for each dimension', () => {
  const [flat, tall] = [point([1, 2]), point([1, 2, 3])];
  const verdicts = (shape) =>
    [
      [1, 2, 1, 2],
      [1, 2, 3, 1, 2, 3],
    ].map((box) => takes(geometry({ strict: true }))({ ...shape, bbox: box }));
  expect(verdicts(flat)).toEqual([true, false]);
  expect(verdicts(collection(tall))).toEqual([false, true]);
  expect(verdicts(collection(flat, tall))).toEqual([true, true]);
  expect(verdicts(collection())).toEqual([true, true]);
});

test('strict is a boolean', () => {
  for (const kind of [geometry, bbox]) expect(() => kind({ strict: 'yes' })).toThrow(/boolean/);
});
