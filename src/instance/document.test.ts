import assert from 'node:assert/strict';
import * as a from 'attrium';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Kept } from '../../test/fixtures/page.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const rewritten = (text: string) => JSON.stringify(Kept.parseJson(text));

describe("unknown: 'keep'", () => {
  test.each([
    '{"z":1,"meta":{"b":[{"c":null}],"size":{"height":2,"width":3},"title":null},"id":"a"}',
    '{"id":"a","meta":null}',
    '{"id":"a","meta":{}}',
    '{"id":"a","meta":{"size":null}}',
    '{"id":"a","title":"not the attribute","width":{"values":1}}',
    '{"id":"a","__proto__":{"x":1},"constructor":2,"toJSON":3,"meta":{"__proto__":null}}',
  ])('gives back %s', (text) => {
    expect(rewritten(text)).toBe(text);
  });

  test('places whose keys hold slashes stay apart', () => {
    const Slashed = a.model(
      { x: a.number({ path: ['a/b', 'x'] }), y: a.number({ path: 'a.b.y' }) },
      { unknown: 'keep' },
    );
    const data = { 'a/b': { x: 1, more: 'first' }, a: { b: { y: 2, more: 'second' } } };
    expect(Slashed.parse(data).toJSON()).toStrictEqual(data);
  });

  test('a null parent gives way to a value, and comes back', () => {
    const page = Kept.parse({ id: 'a', meta: null });
    page.title = 'x';
    expect(page.toJSON().meta).toEqual({ title: 'x' });
    a.unset(page, 'title');
    expect(page.toJSON().meta).toBe(null);
  });

  test('what is kept shares nothing with input or output', () => {
    const data = { id: 'a', meta: { tags: ['x'] } };
    const page = Kept.parse(data);
    data.meta.tags.push('input');
    page.toJSON().meta.tags.push('output');
    expect(a.copy(page, { id: 'b' }).toJSON()).toEqual({ id: 'b', meta: { tags: ['x'] } });
  });

  test('what is kept counts in equality, and its order does not', () => {
    const one = Kept.parse({ id: 'a', x: 1, meta: { y: 2, z: 3 } });
    const same = Kept.parse({ meta: { z: 3, y: 2 }, x: 1, id: 'a' });
    const other = Kept.parse({ id: 'a', x: 1, meta: { y: 2, z: 4 } });
    expect([a.equals(one, same), a.equals(one, other)]).toEqual([true, false]);
    expect(one).toEqual(same);
    expect(one).not.toEqual(other);
    assert.deepStrictEqual(one, same);
    assert.notDeepStrictEqual(one, other);
    assert.deepStrictEqual(
      new Kept({ id: 'a', width: 1 }),
      Kept.parse({ id: 'a', meta: { size: { width: 1 } } }),
    );
  });

  test('new keeps an unknown name, but refuses one that toJSON would overwrite', () => {
    expect(new Kept({ id: 'a', extra: 1 }).toJSON()).toEqual({ id: 'a', extra: 1 });
    expect(issuesOf(() => new Kept({ id: 'a', class: 'map', meta: { note: 1 } }))).toEqual([
      'class unknown',
      'meta unknown',
    ]);
  });

  test('a subclass claims a key that its parent keeps', () => {
    const Tall = Kept.extend({ height: a.integer({ path: 'meta.size.height' }) });
    const page = Tall.parse({ id: 'a', meta: { size: { height: 1, depth: 2 } } });
    page.height = 5;
    expect(page.toJSON().meta).toEqual({ size: { height: 5, depth: 2 } });
  });

  test('cyclic and endlessly deep values are refused', () => {
    const cyclic = { id: 'a', meta: {} };
    cyclic.meta.again = cyclic;
    const deep = `{"id":"a","x":${'['.repeat(1e5)}${']'.repeat(1e5)}}`;
    for (const run of [() => Kept.parse(cyclic), () => Kept.parseJson(deep)]) {
      expect(errorOf(run).issues).toMatchObject([{ code: 'depth' }]);
    }
  });

  test('any document comes back as the same text, and one assignment changes one place', () => {
    const around = (claimed) =>
      fc
        .tuple(
          fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 }),
          fc.record(claimed, { requiredKeys: [] }),
          fc.boolean(),
        )
        .map(([others, own, first]) =>
          first ? { ...own, ...others, ...own } : { ...others, ...own },
        );
    const size = fc.option(around({ width: fc.integer() }));
    const meta = fc.option(around({ title: fc.option(fc.string()), size }));
    fc.assert(
      fc.property(around({ class: fc.string(), meta }), (data) => {
        const text = JSON.stringify({ ...data, id: 'a' });
        expect(rewritten(text)).toBe(text);
        const [page, changed] = [Kept.parseJson(text), JSON.parse(text)];
        page.width = 7;
        ((changed.meta ??= {}).size ??= {}).width = 7;
        expect(JSON.stringify(page)).toBe(JSON.stringify(changed));
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});
