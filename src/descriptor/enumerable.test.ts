import { inspect } from 'node:util';
import * as a from 'attrium';
import { describe, expect, test } from 'vitest';

const enumerable = { enumerable: true };

class Item {
  name = 'pen';
  constructor(price) {
    if (price !== undefined) this.price = price;
  }
}
a.define(Item, { price: a.number({ min: 0 }), tags: a.list(a.string()) }, enumerable);

describe('on the instances of a class', () => {
  test('keys, spread and JSON show an attribute from its first assignment', () => {
    const item = new Item(2);
    expect(Object.keys(item)).toEqual(['name', 'price']);
    item.tags = ['red'];
    item.tags.push('thin');
    expect({ ...item }).toStrictEqual({ name: 'pen', price: 2, tags: ['red', 'thin'] });
    expect(JSON.stringify(item)).toBe('{"name":"pen","price":2,"tags":["red","thin"]}');
    expect(JSON.stringify(new Item())).toBe('{"name":"pen"}');
    expect(Object.keys(Item.prototype)).toEqual([]);
  });

  test('writes stay checked, and a refused one adds no key', () => {
    const [priced, blank] = [new Item(2), new Item()];
    expect(() => (priced.price = -1)).toThrow('Item.price: expected at least 0');
    expect(() => (blank.price = -1)).toThrow(a.ValidationError);
    expect([{ ...priced }, { ...blank }]).toEqual([{ name: 'pen', price: 2 }, { name: 'pen' }]);
  });

  test('a spread carries nothing but the keys that it shows', () => {
    const item = new Item(2);
    Object.assign(item, { ...item, price: 3 });
    expect(item.price).toBe(3);
    const { price, ...rest } = item;
    expect(inspect(rest, { showHidden: true })).toBe("{ name: 'pen' }");
  });

  test('unset takes the key away, and an assignment brings it back', () => {
    const item = new Item(2);
    a.unset(item, 'price');
    expect({ ...item }).toStrictEqual({ name: 'pen' });
    item.price = 4;
    expect({ ...item }).toStrictEqual({ name: 'pen', price: 4 });
  });

  test('a transaction that fails leaves the keys as they were', () => {
    const [priced, blank] = [new Item(2), new Item()];
    const failing = () => {
      a.unset(priced, 'price');
      blank.price = 1;
      throw new Error('never mind');
    };
    expect(() => a.transaction(failing)).toThrow('never mind');
    expect([{ ...priced }, { ...blank }]).toStrictEqual([
      { name: 'pen', price: 2 },
      { name: 'pen' },
    ]);
  });

  test('equality and look-ups work as without it', () => {
    expect(new Item(2)).toStrictEqual(new Item(2));
    expect(new Item(2)).not.toEqual(new Item(3));
    expect(a.descriptorOf(new Item(2), 'price')).toBe(a.descriptorOf(Item, 'price'));
    expect(a.help(new Item(2))).toBe(a.help(Item));
  });

  test("a subclass's accessor stays in charge", () => {
    class Rounded extends Item {
      get price() {
        return super.price;
      }
      set price(value) {
        super.price = Math.round(value);
      }
    }
    const item = new Rounded(1.2);
    item.price = 2.7;
    expect({ ...item }).toStrictEqual({ name: 'pen', price: 3 });
  });

  test('a descriptor of your own shows too, and a sealed instance refuses before it stores', () => {
    const values = new WeakMap();
    const size = { get: (box) => values.get(box), set: (box, value) => values.set(box, value) };
    const Box = a.define(class Box {}, { size }, enumerable);
    expect(JSON.stringify(Object.assign(new Box(), { size: 1 }))).toBe('{"size":1}');
    const sealed = Object.seal(new Box());
    expect(() => (sealed.size = 1)).toThrow('Box.size: cannot be added to a frozen, sealed');
    expect(sealed.size).toBeUndefined();
  });

  test.each([
    ['has a default', a.number({ default: 1 })],
    ['has a default', a.logged(a.number({ default: () => 1 }), () => {})],
    ['has a fallback', a.number({ fallback: () => 1 })],
    ['is computed', a.lazy(() => 1)],
    ['is computed', a.property({ get: () => 1 })],
  ])('an attribute that %s is refused, since no assignment would show it', (why, size) => {
    class Box {}
    expect(() => a.define(Box, { first: a.number(), size }, enumerable)).toThrow(
      new RegExp(`^Box.size: .* this one ${why}. Assign its value in the constructor`),
    );
    expect(a.attributesOf(Box)).toEqual([]);
  });

  test('a model is refused, since its JSON would lack the attribute', () => {
    class Book extends a.model({}) {}
    for (const target of [Book, new Book()]) {
      expect(() => a.define(target, { size: a.number() }, enumerable)).toThrow(
        /^Book.size: .*extend/,
      );
    }
  });
});

describe('on one object', () => {
  class Box {
    width = 2;
    constructor() {
      const area = a.lazy((box) => box.width * box.height);
      const fields = { width: a.number(), height: a.number({ default: 3 }), label: a.string() };
      a.define(this, { ...fields, area }, enumerable);
    }
  }

  test('whatever has a value shows at once', () => {
    const box = new Box();
    expect({ ...box }).toStrictEqual({ width: 2, height: 3, area: 6 });
    Object.assign(box, { ...box, height: 4, label: 'big', area: 1 });
    expect({ ...box }).toStrictEqual({ width: 2, height: 4, label: 'big', area: 1 });
  });

  test('unset goes back to a default or a computed value, and hides what has neither', () => {
    const box = Object.assign(new Box(), { height: 4, label: 'big', area: 1 });
    for (const name of ['height', 'label', 'area']) a.unset(box, name);
    expect({ ...box }).toStrictEqual({ width: 2, height: 3, area: 6 });
    expect(() => (box.label = 1)).toThrow(a.ValidationError);
  });

  test('a class is one object, with static', () => {
    const Pool = a.define(
      class {},
      { size: a.number({ default: 3 }) },
      { ...enumerable, static: true },
    );
    expect({ ...Pool }).toStrictEqual({ size: 3 });
  });
});
