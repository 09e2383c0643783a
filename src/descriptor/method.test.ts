import assert from 'node:assert/strict';
import * as a from 'attrium';
import { expect, test } from 'vitest';

class Counter {
  count = 0;
  declare add: (step: number) => number;
}
a.define(Counter, { add: a.bound((counter, step: number) => (counter.count += step)) });

test('a bound method keeps its instance and its identity, and leaves no trace', () => {
  const counter = new Counter();
  const { add } = counter;
  assert.deepStrictEqual(counter, new Counter());
  expect([add(2), counter.add, new Counter().add(1)]).toEqual([2, add, 1]);
});

test('through a proxy it is bound to the proxy, and on the prototype to nothing', () => {
  const counter = new Counter();
  const written: PropertyKey[] = [];
  counter.add(1);
  const proxy = new Proxy(counter, {
    set: (target, key, value) => written.push(key) > 0 && Reflect.set(target, key, value),
  });
  proxy.add(1);
  expect([written, Counter.prototype.add.call(counter, 1)]).toEqual([['count'], 3]);
});

test.each([false, true])('class and static methods work from both sides (static: %s)', (flag) => {
  const methods = {
    who: a.classMethod((owner: a.Class, mark: string) => owner.name + mark),
    sum: a.staticMethod((x: number, y: number) => x + y),
  };
  const Parent = a.define(class Parent {}, methods, { static: flag as false });
  class Child extends Parent {}
  expect([Parent.who('!'), Child.who('?'), new Child().who('.')]).toEqual([
    'Parent!',
    'Child?',
    'Child.',
  ]);
  expect([Child.sum(1, 2), new Child().sum(3, 4)]).toEqual([3, 7]);
  expect(Child.who).toBe(new Child().who);
});

test('all three stand among the fields of a frozen model with slots', () => {
  const fields = {
    x: a.number(),
    twice: a.bound((point: { x: number }) => point.x * 2),
    kind: a.classMethod((owner: a.Class) => owner.name),
    zero: a.staticMethod(() => 0),
  };
  class Point extends a.model(fields, { slots: true, frozen: true }) {}
  const { twice, kind, zero } = new Point({ x: 2 });
  expect([twice(), kind(), zero(), Reflect.get(Point, 'kind')()]).toEqual([4, 'Point', 0, 'Point']);
});

test.each([a.bound, a.classMethod, a.staticMethod])('%o refuses what is no function', (make) => {
  expect(() => Reflect.apply(make, undefined, ['f'])).toThrow(`${make.name}: expected a function`);
});
