import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from '../../test/refusal.js';

class Line extends a.model({ count: a.integer({ min: 0 }) }) {}
class Order extends a.model(
  {
    note: a.string({ optional: true }),
    lines: a.list(Line),
    tags: a.list(a.string(), { default: [] }),
  },
  {
    invariants: { small: (order) => order.lines.reduce((sum, line) => sum + line.count, 0) <= 10 },
  },
) {}
const order = () => new Order({ lines: [{ count: 1 }, { count: 2 }] });

function heardBy(instance) {
  const heard = [];
  a.watch(instance, (changes) => heard.push(changes));
  return heard;
}

describe('invariants', () => {
  const Trip = a.model(
    { name: a.string({ minLength: 1 }), start: a.date(), end: a.date({ path: 'until' }) },
    {
      invariants: {
        ordered: { field: 'end', check: (trip) => trip.end >= trip.start || 'ends too early' },
      },
    },
  );
  const backwards = { name: '', start: '2020-02-01', until: '2020-01-01' };

  test('one that names a field is reported there, beside issues of other fields', () => {
    expect(issuesOf(() => Trip.parse(backwards))).toEqual(['name minLength', 'until invariant']);
    expect(errorOf(() => Trip.parse({ ...backwards, name: 'a' })).message).toBe(
      'Model.until: ends too early',
    );
    const trip = Trip.parse({ name: 'a', start: '2020-01-01', until: '2020-01-02' });
    expect(issuesOf(() => a.assign(trip, { name: '', start: '2021-01-01' }))).toEqual([
      'name minLength',
      'end invariant',
    ]);
  });

  test('one that reads a refused field says nothing', () => {
    expect(issuesOf(() => Trip.parse({ ...backwards, start: 'soon' }))).toEqual([
      'name minLength',
      'start format',
    ]);
  });

  test('a nested one has the path of its instance', () => {
    const Shop = a.model({ orders: a.list(Order) });
    expect(issuesOf(() => Shop.parse({ orders: [{ lines: [{ count: 11 }] }] }))).toEqual([
      'orders.0 invariant',
    ]);
  });

  test('one that throws undoes the write', () => {
    const Odd = Line.extend(
      {},
      { invariants: { parses: (line) => !line.count || JSON.parse('{') } },
    );
    const line = new Odd({ count: 0 });
    expect(() => (line.count = 1)).toThrow(SyntaxError);
    expect(line.count).toBe(0);
  });

  test('a parent that was refused does not bind its child', () => {
    const Counted = Order.extend(
      { size: a.cached((self) => self.lines.length) },
      { invariants: { empty: (self) => !self.size } },
    );
    const line = new Line({ count: 1 });
    errorOf(() => new Counted({ lines: [line] }));
    line.count = 50;
    expect(line.count).toBe(50);
  });
});

describe('transaction', () => {
  test('checks at the end, tells once, and returns the result', () => {
    const one = order();
    const heard = heardBy(one);
    const result = a.transaction(() => {
      one.lines[0].count = 50;
      one.lines[0].count = 3;
      one.note = 'x';
      one.note = undefined;
      expect(heard).toEqual([]);
      return 'done';
    });
    expect([result, heard]).toEqual(['done', [[{ path: ['lines', 0, 'count'], from: 1, to: 3 }]]]);
  });

  test('a throw undoes the writes to every model, and an inner one only its own', () => {
    const [line, other] = [new Line({ count: 1 }), new Line({ count: 1 })];
    const fail = (target) => () =>
      a.transaction(() => {
        target.count = 5;
        target.count = -1;
      });
    errorOf(() => a.transaction(() => [(other.count = 9), fail(line)()]));
    a.transaction(() => [(other.count += 1), errorOf(fail(line))]);
    expect([line.count, other.count]).toEqual([1, 2]);
  });

  test('an async function is refused, with nothing written', () => {
    const line = new Line({ count: 1 });
    expect(() => a.transaction(async () => (line.count = 2))).toThrow(/synchronous/);
    expect(() => a.transaction(() => Promise.resolve((line.count = 2)))).toThrow(/synchronous/);
    expect(line.count).toBe(1);
  });
});

test('assign reports every problem, and then writes nothing', () => {
  const one = order();
  const error = errorOf(() => a.assign(one, { note: 'x', lines: 5, tag: [] }));
  expect(error.message).toBe(
    'Order.lines: expected an array, got 5\nOrder.tag: is an unknown attribute; did you mean tags?',
  );
  expect(one.note).toBeUndefined();
  expect(() => a.assign({}, {})).toThrow('assign: expected an instance of a model');
});

describe('watch', () => {
  test('tells of a list by index, or as a whole when items move', () => {
    const one = order();
    const heard = heardBy(one);
    one.tags.push('a', 'b');
    one.tags.shift();
    one.tags.pop();
    expect(heard).toEqual([
      [
        { path: ['tags', 0], from: undefined, to: 'a' },
        { path: ['tags', 1], from: undefined, to: 'b' },
      ],
      [{ path: ['tags'], from: ['a', 'b'], to: ['b'] }],
      [{ path: ['tags', 0], from: 'b', to: undefined }],
    ]);
  });

  test('is silent for the same value, for a child that has left, and once stopped', () => {
    const one = order();
    const gone = one.lines.pop();
    const listener = vi.fn();
    const stop = a.watch(one, listener);
    one.lines[0].count = 1;
    gone.count = 99;
    stop();
    one.note = 'x';
    expect(listener).not.toHaveBeenCalled();
  });

  test('all listeners hear of commits in order, when one of them writes', () => {
    const line = new Line({ count: 0 });
    a.watch(line, () => (line.count = Math.max(line.count, 2)));
    const heard = heardBy(line);
    line.count = 1;
    expect(heard.map(([{ to }]) => to)).toEqual([1, 2]);
  });

  test('a listener that never stops writing gets an error', () => {
    const line = new Line({ count: 0 });
    a.watch(line, () => line.count++);
    expect(() => line.count++).toThrow(/still write after 1000 rounds/);
  });

  test('works on an instance that its user has sealed', () => {
    const line = Object.seal(new Line({ count: 1 }));
    const one = new Order({ lines: [line] });
    errorOf(() => (line.count = 11));
    expect(one.lines[0].count).toBe(1);
  });
});

test('a snapshot is frozen, and shares what did not change', () => {
  const one = order();
  const before = a.snapshot(one);
  expect(a.snapshot(one)).toBe(before);
  one.lines[1].count = 3;
  const after = a.snapshot(one);
  expect([before.lines[1].count, after.lines[1].count]).toEqual([2, 3]);
  expect(after.lines[0]).toBe(before.lines[0]);
  expect([after, after.lines, after.lines[0]].every(Object.isFrozen)).toBe(true);
});

test('a copy is deep, keeps what is shared inside it, and is checked', () => {
  const line = new Line({ count: 1 });
  const one = new Order({ lines: [line, line] });
  const twin = a.copy(one);
  expect(a.equals(one, twin)).toBe(true);
  twin.lines[0].count = 2;
  expect([twin.lines[1].count, line.count, a.equals(one, twin)]).toEqual([2, 1, false]);
  expect(issuesOf(() => a.copy(one, { lines: [{ count: 11 }] }))).toEqual(['invariant']);
});

test('equals compares meaning and class', () => {
  const Mixed = a.model({ at: a.datetime(), map: a.dict(a.json()), any: a.unknown() });
  const make = (at, map, Class = Mixed) => new Class({ at, map, any: [new Date(0)] });
  const one = make('2020-01-01T01:00:00+01:00', { a: { x: 1, y: 2 }, b: 1 });
  expect(a.equals(one, make(new Date('2020-01-01'), { b: 1, a: { y: 2, x: 1 } }))).toBe(true);
  expect(a.equals(one, make('2020-01-01T00:00:00.0001Z', one.map))).toBe(false);
  expect(a.equals(one, make(one.at, one.map, class extends Mixed {}))).toBe(false);
  expect([null, {}, one.toJSON()].some((other) => a.equals(one, other))).toBe(false);
});

describe('a child is bound by its parent however it came to be known', () => {
  // Until it is armed, the invariant reads nothing, so that making an order observes nothing.
  let armed = false;
  const Order = a.model(
    { lines: a.list(Line) },
    { invariants: { small: (one) => !armed || one.lines[0].count <= 10 } },
  );
  const order = () => new Order({ lines: [{ count: 1 }] });
  const known = [];
  class Announced extends Line {
    position = known.push(this);
  }
  const Plain = a.model({ line: Line });
  const Both = a.model({ order: Order, plain: Plain });

  test.each([
    ['read from it', () => [order()].map((one) => [one.lines[0], one])[0]],
    [
      'handed to it',
      () => [new Line({ count: 1 })].map((line) => [line, new Order({ lines: [line] })])[0],
    ],
    [
      'by its own class field',
      () => {
        const one = Order.extend({ lines: a.list(Announced) }).parse({ lines: [{ count: 1 }] });
        return [known.at(-1), one];
      },
    ],
    [
      'through another holder in a copy',
      () => {
        const line = new Line({ count: 1 });
        const both = a.copy(new Both({ order: { lines: [line] }, plain: { line } }));
        return [both.plain.line, both];
      },
    ],
  ])('%s', (_name, make) => {
    armed = false;
    const [line, parent] = make();
    armed = true;
    errorOf(() => (line.count = 11));
    expect([line.count, !!parent]).toEqual([1, true]);
  });
});

test('a refused write leaves the snapshot the same object', () => {
  const Small = Line.extend({}, { invariants: { small: (line) => line.count < 5 } });
  const line = new Small({ count: 1 });
  const before = a.snapshot(line);
  errorOf(() => (line.count = 5));
  expect(a.snapshot(line)).toBe(before);
});

test('giving back the value that is there changes nothing', () => {
  const Mixed = a.model({
    list: a.list(a.number({ convert: (n) => n * 2 })),
    json: a.json(),
    at: a.datetime(),
  });
  const mixed = new Mixed({ list: [1], json: { a: 1 }, at: '2021-01-01T00:00:00+02:00' });
  const { list, json, at } = mixed;
  const heard = heardBy(mixed);
  Object.assign(mixed, { list, json, at });
  list.push(2);
  expect(mixed.list).toEqual([2, 4]);
  expect(heard).toHaveLength(1);
});

test('a parent hears of a child that is a Proxy', () => {
  const Hooked = a.dynamic({}, Order);
  class Suspect extends Order {
    [Symbol.iterator] = undefined;
  }
  for (const Child of [Hooked, Suspect]) {
    const holder = a.model({ child: Child }).parse({ child: { lines: [] } });
    const heard = heardBy(holder);
    holder.child.note = 'x';
    holder.child.tags.push('y');
    expect(heard.map(([{ path }]) => path.join('.'))).toEqual(['child.note', 'child.tags.0']);
  }
});

test('a link back through instanceOf overflows no stack', () => {
  const Part = a.model({ whole: a.instanceOf(Object, { optional: true }) });
  const whole = a.model({ part: Part }).parse({ part: {} });
  whole.part.whole = whole;
  expect(issuesOf(() => JSON.stringify(whole))).toEqual(['depth']);
});
