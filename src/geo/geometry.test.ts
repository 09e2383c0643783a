import { readFileSync } from 'node:fs';
import { area } from '@turf/area';
import { bbox as turfBbox } from '@turf/bbox';
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import * as a from 'attrium';
import { bbox, geometry } from 'attrium/geo';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { dataPath, hasData } from '../../test/support/data.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const rings = (west, south, east, north) => [
  [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ],
];
const square = (...box) => ({ type: 'Polygon', coordinates: rings(...box) });
const squares = (...boxes) => ({
  type: 'MultiPolygon',
  coordinates: boxes.map((box) => rings(...box)),
});
const point = (...coordinates) => ({ type: 'Point', coordinates });
const collection = (...geometries) => ({ type: 'GeometryCollection', geometries });

const Shape = a.model({ shape: geometry() });
class Place extends a.model({
  shape: geometry({ nullable: true, bbox: 'box' }),
  box: bbox({ optional: true }),
}) {}

describe('checking', () => {
  test.skipIf(!hasData)('agrees with the GeoJSON fixtures, and Turf takes the result', () => {
    const read = (file) => JSON.parse(readFileSync(dataPath('geojson', file), 'utf8'));
    const rows = read('expected.json');
    expect(rows).toHaveLength(66);
    for (const { file, pointer, valid } of rows) {
      const shape = pointer
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], read(file));
      const { success, data } = Shape.safeParse({ shape });
      expect(success, file).toBe(valid);
      if (!data) continue;
      expect(data.toJSON().shape).toStrictEqual(shape);
      expect([area(data.shape), turfBbox(data.shape)]).toEqual([area(shape), turfBbox(shape)]);
    }
  });

  test.each([
    ['POINT (1 2)', 'shape type'],
    [null, 'shape type'],
    [{ type: 'point', coordinates: [1, 2] }, 'shape.type oneOf'],
    [{ type: 'FeatureCollection', features: [] }, 'shape.type oneOf'],
    [point(1), 'shape.coordinates type'],
    [point(1, Number.NaN), 'shape.coordinates.1 type'],
    [point(1, 2, '3'), 'shape.coordinates.2 type'],
    [{ type: 'LineString', coordinates: [[1, 2]] }, 'shape.coordinates minLength'],
    [
      {
        type: 'Polygon',
        coordinates: [
          [
            [0, 0],
            [1, 0],
            [1, 1],
            [0, 0, 5],
          ],
        ],
      },
      'shape.coordinates.0 format',
    ],
    [{ ...point(1, 2), properties: {} }, 'shape.properties unknown'],
    [{ ...point(1, 2), bbox: [1, 2] }, 'shape.bbox type'],
    [{ ...point(1, 2), made: new Date(0) }, 'shape.made type'],
    [collection(point(1, 2), point()), 'shape.geometries.1.coordinates type'],
    [{ type: 'Feature', geometry: null }, 'shape.geometry type'],
  ])('refuses %j at its place', (shape, issue) => {
    expect(issuesOf(() => Shape.parse({ shape }))).toEqual([issue]);
  });

  test('a collection that holds itself is refused', () => {
    const shape = collection();
    shape.geometries.push(shape, shape);
    expect(errorOf(() => new Shape({ shape })).issues).toMatchObject([{ code: 'depth' }]);
  });

  test('a Feature gives its geometry, or null', () => {
    const feature = (shape) => ({ type: 'Feature', properties: { name: 'x' }, geometry: shape });
    expect(new Place({ shape: feature(point(1, 2)) }).toJSON()).toEqual({
      shape: point(1, 2),
      box: [1, 2, 1, 2],
    });
    expect(new Place({ shape: feature(null) }).toJSON()).toEqual({ shape: null });
  });

  test('types narrows what is taken', () => {
    const Plot = a.model({ shape: geometry({ types: ['Polygon', 'MultiPolygon'] }) });
    expect(errorOf(() => new Plot({ shape: point(1, 2) })).message).toBe(
      'Model.shape.type: expected a geometry of type Polygon, MultiPolygon, got "Point"',
    );
    expect(booleanPointInPolygon([1, 1], new Plot({ shape: square(0, 0, 2, 2) }).shape)).toBe(true);
  });

  test('a bad declaration is refused', () => {
    for (const types of [[], ['Circle'], 'Point']) {
      expect(() => geometry({ types })).toThrow(/^geometry: option types/);
    }
    expect(() => geometry({ bbox: true })).toThrow(/^geometry: option bbox/);
    expect(() => a.model({ shape: geometry({ bbox: 'box' }) })).toThrow(/no field box/);
    expect(() => a.model({ shape: geometry({ bbox: 'shape' }) })).toThrow(/no field shape beside/);
  });

  test('only parseText reads JSON text', () => {
    const shape = JSON.stringify(point(1, 2));
    expect(Shape.parseText({ shape }).shape).toEqual(point(1, 2));
    expect(issuesOf(() => Shape.parse({ shape }))).toEqual(['shape type']);
    expect(issuesOf(() => Shape.parseText({ shape: '{' }))).toEqual(['shape format']);
    expect(Place.parseText({ shape: ' ' }).shape).toBe(null);
  });
});

describe('holding', () => {
  test('the value is frozen throughout, and shares nothing with input or output', () => {
    const shape = collection(square(0, 0, 1, 1));
    const held = new Shape({ shape });
    shape.geometries[0].coordinates[0][1][0] = 9;
    held.toJSON().shape.geometries[0].coordinates[0][1][0] = 8;
    const { geometries } = held.shape;
    expect(() => (geometries[0].coordinates[0][1][0] = 7)).toThrow(TypeError);
    expect(() => geometries[0].coordinates[0].pop()).toThrow(TypeError);
    expect(() => geometries.pop()).toThrow(TypeError);
    expect(held.shape).toBe(held.shape);
    expect(held).toEqual(new Shape({ shape: collection(square(0, 0, 1, 1)) }));
  });

  test('foreign members and the order of keys are kept', () => {
    const text =
      '{"coordinates":[1,2],"__proto__":{"x":[1,{"y":2}]},"type":"Point","bbox":[1,2,1,2]}';
    const held = new Shape({ shape: JSON.parse(text) });
    expect([JSON.stringify(held.toJSON().shape), JSON.stringify(held.shape)]).toEqual([text, text]);
  });

  test('a polygon of a million positions is read, boxed and written', () => {
    const ring = Array.from({ length: 1e6 }, (_, index) => [index / 1e4, index % 2]);
    const place = new Place({ shape: { type: 'Polygon', coordinates: [[...ring, ring[0]]] } });
    expect(place.box).toEqual([0, 0, 99.9999, 1]);
    expect(place.toJSON().shape.coordinates[0]).toHaveLength(1_000_001);
  });
});

describe('the bbox that follows', () => {
  test.each([
    ['a polygon', square(1, 2, 3, 4), [1, 2, 3, 4]],
    ['heights', collection(point(1, 2, 30), point(3, 4, 10)), [1, 2, 10, 3, 4, 30]],
    ['some heights', collection(point(1, 2, 30), point(3, 4)), [1, 2, 3, 4]],
    ['a wrong bbox member', { ...point(1, 2), bbox: [0, 0, 9, 9] }, [1, 2, 1, 2]],
    ['no positions', collection({ type: 'Polygon', coordinates: [] }), undefined],
    ['a cut', squares([170, 0, 180, 5], [-180, 1, -175, 6]), [170, 0, -175, 6]],
    ['a cut just short', squares([170, 0, 179.999999, 5], [-180, 1, -175, 6]), [170, 0, -175, 6]],
    [
      'a cut with islands',
      squares([-180, 0, -175, 1], [-160, 0, -150, 1], [170, 0, 180, 1], [100, 0, 110, 1]),
      [100, 0, -150, 1],
    ],
    [
      'a cut line',
      {
        type: 'MultiLineString',
        coordinates: [
          [
            [170, 45],
            [180, 45],
          ],
          [
            [-180, 45],
            [-170, 45],
          ],
        ],
      },
      [170, 45, -170, 45],
    ],
    [
      'a cut shape over half the world',
      squares([-20, 0, 180, 1], [-180, 0, -100, 1]),
      [-20, 0, -100, 1],
    ],
    ['a cap', square(-180, 80, 180, 90), [-180, 80, 180, 90]],
    ['two halves', squares([-180, 0, 0, 1], [0, 0, 180, 1]), [-180, 0, 180, 1]],
    [
      'pieces that are far apart but not cut',
      squares([-170, 0, -160, 1], [160, 0, 170, 1]),
      [-170, 0, 170, 1],
    ],
    ['longitudes past 180', square(-182, 0, -170, 1), [-182, 0, -170, 1]],
  ])('is right for %s', (_, shape, box) => {
    const place = new Place({ shape: point(0, 0) });
    place.shape = shape;
    expect(place.box).toEqual(box);
  });

  test("is Turf's where nothing is cut, and holds every position where something is", () => {
    const longitude = fc.oneof(fc.integer({ min: -179, max: 179 }), fc.constantFrom(-180, 180));
    const position = fc.tuple(longitude, fc.integer({ min: -90, max: 90 }));
    const lines = fc.array(fc.array(position, { minLength: 2, maxLength: 3 }), {
      minLength: 1,
      maxLength: 3,
    });
    fc.assert(
      fc.property(lines, (coordinates) => {
        const { shape, box } = new Place({ shape: { type: 'MultiLineString', coordinates } });
        const [west, , east] = box;
        if (west <= east) expect(box).toEqual(turfBbox(shape));
        else {
          const onOneSide = (line) =>
            line.every(([x]) => x >= west) || line.every(([x]) => x <= east);
          expect(coordinates.every(onOneSide)).toBe(true);
        }
      }),
      { seed: 5, numRuns: 500 },
    );
  });

  test('loading keeps a stored one and derives none; new derives a missing one', () => {
    const shape = point(1, 2);
    expect(Place.parse({ shape, box: [5, 5, 6, 6] }).box).toEqual([5, 5, 6, 6]);
    expect(Place.parse({ shape }).toJSON()).toEqual({ shape });
    expect(new Place({ shape, box: [5, 5, 6, 6] }).box).toEqual([5, 5, 6, 6]);
    expect(a.copy(new Place({ shape }), { shape: point(3, 4) }).box).toEqual([3, 4, 3, 4]);
  });

  test('changes in the same commit, and is cleared by null', () => {
    const place = new Place({ shape: point(1, 2) });
    const listener = vi.fn();
    a.watch(place, listener);
    place.shape = null;
    expect(listener.mock.calls).toEqual([
      [
        [
          { path: ['shape'], from: point(1, 2), to: null },
          { path: ['box'], from: [1, 2, 1, 2], to: undefined },
        ],
      ],
    ]);
  });

  test('a refused bbox undoes the geometry', () => {
    const North = Place.extend({ box: bbox({ check: (box) => box[1] >= 0 }) });
    const place = new North({ shape: point(1, 2) });
    expect(issuesOf(() => (place.shape = point(1, -2)))).toEqual(['box check']);
    expect(place.toJSON()).toEqual({ shape: point(1, 2), box: [1, 2, 1, 2] });
  });
});
