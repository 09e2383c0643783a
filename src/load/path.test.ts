import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { fields, Kept } from '../../test/fixtures/page.js';
import { issuesOf } from '../../test/support/refusal.js';

class Stripped extends a.model(fields) {}
class Strict extends a.model(fields, { unknown: 'reject' }) {}

describe('path', () => {
  const document = { id: 'a', class: 'map', meta: { size: { width: 3 }, 'app.version': '1.0' } };

  test('parse and toJSON go by place, new by name', () => {
    expect(Stripped.parse(document)).toEqual(
      new Stripped({ id: 'a', kind: 'map', width: 3, version: '1.0' }),
    );
    expect(Stripped.parse(document).toJSON()).toStrictEqual(document);
    expect(Stripped.parse({ id: 'a', kind: 'map' }).kind).toBeUndefined();
  });

  test.each([Stripped, Kept])('parents are made for a value and for nothing else (%#)', (Type) => {
    const page = Type.parse({ id: 'a' });
    expect([page.width, page.toJSON()]).toStrictEqual([undefined, { id: 'a' }]);
    page.width = 3;
    expect(page.toJSON()).toStrictEqual({ id: 'a', meta: { size: { width: 3 } } });
    page.width = undefined;
    page.title = null;
    expect(page.toJSON()).toStrictEqual({ id: 'a', meta: { title: null } });
  });

  test('issues have the shape of the input', () => {
    const data = { id: 'a', meta: { size: { width: 'x' } } };
    expect(issuesOf(() => Stripped.parse(data))).toEqual(['meta.size.width type']);
    expect(issuesOf(() => new Stripped({ id: 'a', width: 'x' }))).toEqual(['width type']);
  });

  test.each([Stripped, Strict, Kept])('a parent that is no object is refused (%#)', (Type) => {
    for (const size of [5, 'wide', [3]]) {
      expect(issuesOf(() => Type.parse({ id: 'a', meta: { size } }))).toEqual(['meta.size type']);
    }
  });

  test('reject looks beside each path', () => {
    const data = { id: 'a', kind: 'map', meta: { size: { height: 1 } } };
    expect(issuesOf(() => Strict.parse(data))).toEqual([
      'kind unknown',
      'meta.size.height unknown',
    ]);
  });

  test.each([
    ['x', 'x', 'x'],
    ['x.y', ['x', 'y'], 'x.y'],
    ['x', 'x.y', 'x'],
    ['x.y.z', 'x.y', 'x.y'],
  ])('%j and %j cannot both be claimed', (first, second, place) => {
    const [one, two] = [first, second].map((path) => a.string({ path }));
    expect(() => a.model({ one, two })).toThrow(`one and two both claim ${place}`);
    expect(() => a.model({ one }).extend({ two })).toThrow(`one and two both claim ${place}`);
  });

  test('two fields may swap their names', () => {
    const Swapped = a.model(
      { x: a.number({ path: 'y' }), y: a.number({ path: 'x' }) },
      { unknown: 'keep' },
    );
    expect(new Swapped({ x: 1, y: 2 }).toJSON()).toEqual({ y: 1, x: 2 });
    expect(Swapped.parse({ x: 1, y: 2 }).x).toBe(2);
  });

  test('a path through __proto__ or constructor is ordinary data', () => {
    const Odd = a.model({
      x: a.number({ path: '__proto__.x', optional: true }),
      name: a.string({ path: 'constructor.name', optional: true }),
    });
    expect(Odd.parse({}).name).toBeUndefined();
    expect(JSON.stringify(Odd.parseJson('{"__proto__":{"x":1}}'))).toBe('{"__proto__":{"x":1}}');
    expect({}.x).toBeUndefined();
  });

  test('text names a place with dots', () => {
    const page = Kept.parseText({ id: 'a', 'meta.size.width': '3', 'meta.note': 'x' });
    expect(page.toJSON()).toEqual({ id: 'a', meta: { size: { width: 3 }, note: 'x' } });
  });
});

test.each([
  ['a Map', new Map([['title', 'Dune']])],
  ['a promise', Promise.resolve({ title: 'Dune' })],
  ['a Date', new Date(0)],
])('%s on the way to a field is refused, not taken for an empty record', (_name, meta) => {
  const fields = { title: a.string({ path: 'meta.title', optional: true }) };
  for (const unknown of ['strip', 'reject', 'keep'] as const) {
    expect(issuesOf(() => a.model(fields, { unknown }).parse({ meta }))).toEqual(['meta type']);
  }
});
