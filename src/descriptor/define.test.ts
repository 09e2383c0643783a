import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';

describe('define on a class', () => {
  test('names each descriptor once and passes the class it was reached through', () => {
    const setName = vi.fn();
    class Parent {
      declare kind: string;
    }
    class Child extends Parent {}
    expect(a.define(Parent, { kind: { get: (_, owner) => owner.name, setName } })).toBe(Parent);
    expect([new Parent().kind, new Child().kind]).toEqual(['Parent', 'Child']);
    expect(setName.mock.calls).toEqual([[Parent, 'kind']]);
  });

  test('one field serves many attributes, classes and instances', () => {
    const range = a.number({ min: 0, max: 100 });
    const Book = a.define(class Book {}, { price: range, discount: range });
    const Pen = a.define(class Pen {}, { cost: range });
    const [one, two] = [new Book(), new Book()];
    Object.assign(one, { price: 1, discount: 2 });
    two.price = 3;
    expect([one.price, one.discount, two.price]).toEqual([1, 2, 3]);
    expect(() => (new Pen().cost = 101)).toThrow(/Pen\.cost: .*100/);
  });

  test('takes names that are no identifiers', () => {
    const name = 'a"b\n*/`';
    const Odd = a.define(class {}, { [name]: a.lazy(() => 1), ['__proto__']: a.lazy(() => 2) });
    expect([new Odd()[name], Reflect.get(new Odd(), '__proto__')]).toEqual([1, 2]);
  });

  test('attaches nothing when one entry is refused', () => {
    const setName = vi.fn();
    class Box {}
    const entries = { good: { get: () => 1, setName }, bad: 5 as never };
    expect(() => a.define(Box, entries)).toThrow('Box.bad: expected a field or a descriptor');
    expect(a.attributesOf(Box)).toEqual([]);
    expect(setName).not.toHaveBeenCalled();
  });

  const x = a.lazy(() => 1);
  test.each<[unknown[], RegExp]>([
    [[null, { x }], /expected a class or an object, got null/],
    [[class {}], /expected \{ name: descriptor \}, got undefined/],
    [[class {}, { [Symbol('x')]: x }], /strings as the names/],
    [[class {}, { constructor: x }], /cannot be an attribute/],
    [[class {}, { x }, { statik: true }], /unknown option "statik"/],
    [[class {}, { prototype: x }, { static: true }], /not configurable/],
    [[{}, { x }, { static: true }], /expected a class with "static"/],
    [[Object.freeze({}), { x }], /frozen/],
  ])('refuses bad arguments (%#)', (args, message) => {
    expect(() => Reflect.apply(a.define, undefined, args)).toThrow(message);
  });
});

describe('a class field of the same name', () => {
  class Item {
    price!: number;
  }

  test('is reported with class, name and cure, also when it is inherited', () => {
    class Sale extends Item {}
    expect(() => a.define(Item, { price: a.number() })).toThrow(/Item\.price: .*"declare"/);
    expect(() => a.define(Item.prototype, { price: a.number() })).toThrow(/Item\.price/);
    expect(() => a.define(Sale, { price: a.number() })).toThrow(/Sale\.price: a class field/);
  });

  test('is not mistaken for an assignment in the constructor', () => {
    class Checked {
      declare price: number;
      constructor(price: number) {
        this.price = price;
      }
    }
    a.define(Checked, { price: a.number({ min: 0 }) });
    expect(() => new Checked(-1)).toThrow(a.ValidationError);
  });
});

describe('define with static', () => {
  test('gives descriptors the subclass, and leaves instances alone', () => {
    const Row = a.define(
      class Row {},
      { table: a.property({ get: (C) => C.name }) },
      { static: true },
    );
    class Invoice extends Row {}
    expect([Row.table, Invoice.table]).toEqual(['Row', 'Invoice']);
    expect('table' in new Row()).toBe(false);
    expect(() => Object.assign(Invoice, { table: 'x' })).toThrow('Invoice.table is read-only');
  });

  test('a shadowed descriptor comes back on the class that declares it', () => {
    const Row = a.define(class {}, { limit: { get: () => 10 } }, { static: true });
    Row.limit = 5;
    expect(Row.limit).toBe(5);
    a.unset(Row, 'limit');
    expect(Row.limit).toBe(10);
  });
});

describe('define on one object', () => {
  test('leaves its class and its siblings alone', () => {
    class Box {}
    const box = a.define(new Box(), { size: a.lazy(() => 1), make: a.classMethod((C) => C) });
    expect([box.size, box.make()]).toEqual([1, Box]);
    expect(['size' in new Box(), 'make' in Box]).toEqual([false, false]);
    expect(Object.getPrototypeOf(box)).toBe(Box.prototype);
  });

  test('a shadowed descriptor is still found, and comes back', () => {
    const size = a.lazy(() => 1);
    const box = a.define(Object.create(null) as object, { size });
    box.size = 2;
    expect([box.size, a.descriptorOf(box, 'size')]).toEqual([2, size]);
    a.unset(box, 'size');
    expect([box.size, Object.keys(box)]).toEqual([1, []]);
  });

  test('checks and keeps the value that was there', () => {
    const settings = a.define({ port: 80 }, { port: a.integer({ min: 1 }) });
    expect(JSON.stringify(settings)).toBe('{"port":80}');
    expect(() => (settings.port = 0)).toThrow(a.ValidationError);
    const bad = { port: 0 };
    expect(() => a.define(bad, { port: a.integer({ min: 1 }) })).toThrow(a.ValidationError);
    expect([bad.port, a.attributesOf(bad)]).toEqual([0, []]);
  });
});
