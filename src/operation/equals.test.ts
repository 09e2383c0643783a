import * as a from 'attrium';
import { expect, test } from 'vitest';

test('equals compares meaning and class', () => {
  const Mixed = a.model({ at: a.datetime(), map: a.dict(a.json()), any: a.unknown() });
  const make = (at, map, Class = Mixed) => new Class({ at, map, any: [new Date(0)] });
  const one = make('2020-01-01T01:00:00+01:00', { a: { x: 1, y: 2 }, b: 1 });
  expect(a.equals(one, make(new Date('2020-01-01'), { b: 1, a: { y: 2, x: 1 } }))).toBe(true);
  expect(a.equals(one, make('2020-01-01T00:00:00.0001Z', one.map))).toBe(false);
  expect(a.equals(one, make(one.at, one.map, class extends Mixed {}))).toBe(false);
  expect([null, {}, one.toJSON()].some((other) => a.equals(one, other))).toBe(false);
});
