import * as a from 'attrium';
import { expect, test } from 'vitest';

class Row extends a.model({ v: a.number() }) {}
const Table = a.model({
  tags: a.list(a.string(), { default: ['a'] }),
  rows: a.list(Row, { default: [] }),
  head: a.ref(() => Row, { default: { v: 1 } }),
  at: a.list(a.datetime(), { default: ['2020-01-01T00:00:00Z'] }),
  map: a.dict(a.number(), { default: { a: 1, b: 2, c: 3 } }),
});

function watched(values) {
  const table = new Table(values);
  const heard = [];
  a.watch(table, (changes) => heard.push(...changes));
  return { table, heard };
}

test('the same content again is no change', () => {
  const { table, heard } = watched();
  const before = a.snapshot(table);
  a.assign(table, { tags: [...table.tags], head: table.head, map: { ...table.map } });
  expect(heard).toEqual([]);
  expect(a.snapshot(table)).toBe(before);
});

test.each([
  ['assign', (table) => a.assign(table, a.snapshot(table))],
  ['mergePatch', (table) => a.mergePatch(table, table.toJSON())],
  ['an index', (table) => Object.assign(table.rows, [{ v: 1 }])],
])('an equal instance in the place of another is a change, by %s', (_name, replace) => {
  const { table, heard } = watched({ rows: [{ v: 1 }] });
  const [row] = table.rows;
  const before = a.snapshot(table);
  replace(table);
  expect(table.rows[0]).not.toBe(row);
  expect(heard.map(({ path }) => path[0])).toContain('rows');
  expect(heard.map(({ path }) => path[0])).not.toContain('tags');
  expect(a.snapshot(table)).not.toBe(before);
});

test('another spelling, order of keys or instance is one', () => {
  const { table, heard } = watched();
  table.at = ['2020-01-01T01:00:00+01:00'];
  table.map = { c: 3, b: 2, a: 1 };
  table.head = new Row({ v: 1 });
  expect(heard.map(({ path }) => path.join())).toEqual(['at', 'map', 'head']);
});

test('many moves of one list in a transaction are one change', () => {
  const tags = Array.from({ length: 100 }, (_, index) => `${index}`);
  const { table, heard } = watched({ tags });
  a.transaction(() => {
    while (table.tags.length > 1) table.tags.shift();
  });
  expect(heard).toEqual([{ path: ['tags'], from: tags, to: ['99'] }]);
});

test('after one move, a write to an item has its new index', () => {
  const { table, heard } = watched({ rows: [{ v: 1 }, { v: 2 }] });
  a.transaction(() => {
    table.rows.shift();
    table.rows[0].v = 3;
  });
  expect(heard.slice(1)).toEqual([{ path: ['rows', 0, 'v'], from: 2, to: 3 }]);
});

test('keys that were deleted and come back keep their order', () => {
  const { table } = watched();
  const undone = () => {
    delete table.map.a;
    table.map.d = 4;
    delete table.map.b;
    throw new Error('never mind');
  };
  expect(() => a.transaction(undone)).toThrow('never mind');
  expect(Object.keys(table.map)).toEqual(['a', 'b', 'c']);
});
