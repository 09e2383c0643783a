import assert from 'node:assert/strict';
import * as a from 'attrium';
import { expect, test, vi } from 'vitest';

function setUp<Value>(compute: () => Value) {
  const spy = vi.fn(compute);
  return { spy, Box: a.define(class Box {}, { value: a.lazy(spy) }) };
}

test.each([1, undefined, null, Symbol('result')])('computes %s once for each instance', (value) => {
  const { spy, Box } = setUp(() => value);
  for (const box of [new Box(), Object.freeze(new Box())]) {
    expect([box.value, box.value]).toEqual([value, value]);
  }
  expect(spy).toHaveBeenCalledTimes(2);
});

test('is kept until assigned or unset', () => {
  let count = 0;
  const box = new (setUp(() => ++count).Box)();
  a.unset(box, 'value');
  expect(box.value).toBe(1);
  a.unset(box, 'value');
  expect(box.value).toBe(2);
  box.value = 50;
  expect(box.value).toBe(50);
  a.unset(box, 'value');
  expect([box.value, box.value]).toEqual([3, 3]);
});

test('a read leaves no trace in equality, keys, copies or JSON', () => {
  const { Box } = setUp(() => ({ big: true }));
  const read = new Box();
  expect(read.value).toEqual({ big: true });
  assert.deepStrictEqual(read, new Box());
  expect(read).toStrictEqual(new Box());
  expect([Reflect.ownKeys({ ...read }), JSON.stringify(read)]).toEqual([[], '{}']);
});

test('a proxy that wraps what it reads shares the value with its target', () => {
  const wrap = <T extends object>(object: T): T =>
    new Proxy(object, {
      get(target, key, receiver) {
        const value: unknown = Reflect.get(target, key, receiver);
        return typeof value === 'object' && value ? wrap(value) : value;
      },
    });
  const { spy, Box } = setUp(() => ({ size: 1 }));
  const box = new Box();
  expect([wrap(box).value.size, wrap(box).value.size, box.value.size]).toEqual([1, 1, 1]);
  expect(spy).toHaveBeenCalledTimes(1);
  a.unset(wrap(box), 'value');
  expect([box.value.size, spy.mock.calls.length]).toEqual([1, 2]);
});

test('one descriptor keeps a value for each attribute and each subclass', () => {
  let count = 0;
  const next = a.lazy(() => ++count);
  const Base = a.define(class {}, { one: next, two: next }, { static: true });
  class Sub extends Base {}
  expect([Base.one, Base.two, Sub.one, Base.one, Sub.one]).toEqual([1, 2, 3, 1, 3]);
});

test('a read from the prototype does not become the value of the instances', () => {
  let count = 0;
  const { Box } = setUp(() => ++count);
  expect([Reflect.get(Box.prototype, 'value'), new Box().value]).toEqual([1, 2]);
});

test('a failure is not kept, and a computation that reads itself is reported', () => {
  const { spy, Box } = setUp((): number => 1);
  const box = new Box();
  spy.mockImplementationOnce(() => box.value);
  expect(() => box.value).toThrow('Box.value: its computation reads itself');
  expect(box.value).toBe(1);
});

test.each([{ slots: true }, { frozen: true }])('works on a model with %o', (options) => {
  const list = a.lazy((circle: { radius: number }) => [circle.radius]);
  class Circle extends a.model({ radius: a.number(), list }, options as { frozen?: true }) {}
  const circle = new Circle({ radius: 2 });
  expect(circle.list).toBe(circle.list);
  assert.deepStrictEqual(circle, new Circle({ radius: 2 }));
});

test('refuses what is no function', () => {
  expect(() => a.lazy(5 as never)).toThrow('lazy: expected a function, got 5');
});
