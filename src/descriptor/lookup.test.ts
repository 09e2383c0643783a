import * as a from 'attrium';
import { expect, test, vi } from 'vitest';

const get = vi.fn(() => 1);
const [first, second, again, count] = [{ get, doc: 'First' }, { get }, { get }, { get }];
class Parent {}
class Child extends Parent {}
a.define(Parent, { first, second });
a.define(Parent, { count }, { static: true });
a.define(Child, { third: a.staticMethod(get), first: again });

test('descriptorOf finds the nearest descriptor without running it', () => {
  expect(a.descriptorOf(Parent, 'first')).toBe(first);
  expect(a.descriptorOf(new Child(), 'first')).toBe(again);
  expect(a.descriptorOf(Child, 'count')).toBe(count);
  expect(a.descriptorOf(new Child(), 'count')).toBeUndefined();
  expect(a.descriptorOf(Child, 'toString')).toBeUndefined();
  expect(get).not.toHaveBeenCalled();
});

test('attributesOf lists each attribute once, inherited first and static last', () => {
  expect(a.attributesOf(Child).map(({ name, owner }) => `${owner.name}.${name}`)).toEqual([
    'Child.first',
    'Parent.second',
    'Child.third',
    'Parent.count',
  ]);
  expect(a.attributesOf(new Parent())).toEqual([
    { name: 'first', owner: Parent, doc: 'First', descriptor: first },
    { name: 'second', owner: Parent, doc: undefined, descriptor: second },
  ]);
});

test("a subclass's method overrides an attribute, and an instance's value does not", () => {
  class Plain extends Parent {
    second() {}
  }
  expect(a.descriptorOf(Plain, 'second')).toBeUndefined();
  expect(a.descriptorOf(new Plain(), 'second')).toBeUndefined();
  expect(a.descriptorOf(Object.assign(new Parent(), { second: 5 }), 'second')).toBe(second);
});
