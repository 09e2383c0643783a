import { inspect } from 'node:util';
import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Random } from '../../test/support/random.js';
import { issuesOf } from '../../test/support/refusal.js';

class Item extends a.model(
  { id: a.string(), title: a.string({ path: 'properties.title', optional: true }) },
  { unknown: 'keep', invariants: { fine: (item) => a.kept(item).bad === undefined } },
) {}

const item = () => Item.parse({ x: [1], id: 'a', properties: { gsd: 1, title: 'T', y: null } });

test('it reads, writes and deletes unclaimed keys, which keep their order', () => {
  const one = item();
  const properties = a.kept(one, 'properties');
  expect([a.kept(one), properties]).toEqual([{ x: [1] }, { gsd: 1, y: null }]);
  Object.assign(properties, { added: { n: 1 }, gsd: 2 });
  delete properties.y;
  a.kept(one).x = undefined;
  expect(JSON.stringify(one)).toBe('{"id":"a","properties":{"gsd":2,"title":"T","added":{"n":1}}}');
  expect(inspect(properties)).toBe('{ gsd: 2, added: { n: 1 } }');
  expect(a.equals(one, Item.parse(one.toJSON()))).toBe(true);
});

test('it makes the object that the document lacked', () => {
  const one = new Item({ id: 'a' });
  a.kept(one, ['properties']).gsd = 1;
  expect(one.toJSON()).toEqual({ id: 'a', properties: { gsd: 1 } });
});

test('it refuses a claimed key, what is no JSON, and a change inside a value', () => {
  const one = item();
  const write = (path, key, value) => issuesOf(() => Reflect.set(a.kept(one, path), key, value));
  expect(write('properties', 'title', 'x')).toEqual(['properties.title unknown']);
  expect(write([], 'properties', {})).toEqual(['properties unknown']);
  expect(write([], 'x', [new Date()])).toEqual(['x.0 type']);
  expect(write([], 'bad', 1)).toEqual(['invariant']);
  expect(() => a.kept(one).x.push(2)).toThrow(TypeError);
  expect(one.toJSON()).toEqual(item().toJSON());
  expect(() => a.kept(one, 'x')).toThrow('no path of a field of Item leads through x');
  expect(() => a.kept(new (a.model({}))())).toThrow("give it unknown: 'keep'");
});

test('a write reaches no copy, is undone with its transaction, and is watched', () => {
  const holder = new (a.model({ items: a.list(Item) }))({ items: [item()] });
  const [one] = holder.items;
  const copy = a.copy(one);
  const heard = [];
  a.watch(holder, (changes) => heard.push(changes));
  const failing = () => {
    a.kept(one).z = 1;
    throw new Error('stop');
  };
  expect(() => a.transaction(failing)).toThrow('stop');
  a.kept(one).x = [1];
  a.kept(one, 'properties').gsd = 2;
  expect(heard).toEqual([[{ path: ['items', 0, 'properties', 'gsd'], from: 1, to: 2 }]]);
  expect([a.kept(one).z, a.kept(copy, 'properties').gsd]).toEqual([undefined, 1]);
});

test('it is refused in and inside a frozen model', () => {
  const frozen = Item.extend({}, { frozen: true }).parse({ id: 'a' });
  const holder = new (a.model({ item: Item }, { frozen: true }))({ item: { id: 'a' } });
  for (const one of [frozen, holder.item]) {
    expect(issuesOf(() => Object.assign(a.kept(one), { x: 1 }))).toEqual(['x frozen']);
  }
});

test('through many edits, each copy and each rollback has the keys of its own time', () => {
  const Item = a.model({ id: a.integer({ path: 'inner.id' }) }, { unknown: 'keep' });
  const random = new Random(19);
  const item = Item.parse({ k1: 0, inner: { id: 1, k2: 0 } });
  const plain = item.toJSON();
  const copies = [];
  let heard = 0;
  a.watch(item, (changes) => (heard += changes.length));
  for (let step = 0; step < 600; step++) {
    const [record, mirror] = random.oneIn(2)
      ? [a.kept(item), plain]
      : [a.kept(item, 'inner'), plain.inner];
    const [key, value] = [`k${random.below(30)}`, random.pick([undefined, 1, 2])];
    const expected = heard + +(mirror[key] !== value);
    if (random.oneIn(9))
      expect(() =>
        a.transaction(() => {
          record[key] = 3;
          throw new Error('undo');
        }),
      ).toThrow('undo');
    record[key] = value;
    if (value === undefined) delete mirror[key];
    else mirror[key] = value;
    expect([record[key], heard]).toEqual([value, expected]);
    if (random.oneIn(20)) copies.push([a.copy(item), JSON.stringify(plain)]);
  }
  for (const [copy, text] of copies) expect(JSON.stringify(copy)).toBe(text);
  expect(item).toStrictEqual(Item.parse(plain));
});
