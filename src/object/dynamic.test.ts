import { inspect, types } from 'node:util';
import * as a from 'attrium';
import { expect, test, vi } from 'vitest';

test('hooks use the instance freely, and see the instance itself', () => {
  const seen = new Set<object>();
  const count = (self: Record<string, unknown>) => {
    seen.add(self);
    self.uses = Number(self.uses ?? 0) + 1;
    delete self.scratch;
  };
  const Base = a.dynamic({
    get(self, name, next) {
      count(self);
      return name === 'uses' ? self[name] : next();
    },
    set(self, name, value) {
      count(self);
      self[name] = value;
    },
    delete(self, name) {
      count(self);
      a.unset(self, name);
    },
    missing: (self, name) => self[`_${name}`] ?? 'none',
  });
  const object = new Base();
  object.x = 1;
  expect(object.x).toBe(1);
  delete object.x;
  expect([object.x, object.uses]).toEqual(['none', 5]);
  expect([seen.size, seen.has(object)]).toEqual([1, true]);
});

test('accessors that next runs are hooked, and keep their private members', () => {
  const names: string[] = [];
  class Square extends a.dynamic({ get: (_, name, next) => names.push(name) && next() }) {
    #power = 2;
    side = 3;
    get area() {
      return this.side ** this.#power;
    }
  }
  expect([new Square().area, names]).toEqual([9, ['area', 'side']]);
});

test('next stores the value it is given, or the one that came', () => {
  const Base = a.dynamic({
    set: (_, name, value, next) =>
      name === 'label' ? next() : next(value ? Number(value) : undefined),
  });
  const point = Object.assign(new Base(), { x: '1', y: '', label: '2' });
  expect({ ...point }).toStrictEqual({ x: 1, y: undefined, label: '2' });
  expect(() => Object.assign(Object.freeze(point), { x: 2 })).toThrow(a.AttributeError);
});

test('hooks are on again after one has thrown', () => {
  const object = new (a.dynamic({ missing: (_, name) => JSON.parse(name) }))();
  expect(() => object.oops).toThrow(SyntaxError);
  expect(object.true).toBe(true);
});

test('await, JSON and the console do not trip missing', async () => {
  const missing = vi.fn(() => () => {});
  class Remote extends a.dynamic({ missing }) {
    id = 1;
  }
  const remote = new Remote();
  expect((await remote) === remote).toBe(true);
  expect([JSON.stringify(remote), inspect(remote), `${remote}`]).toEqual([
    '{"id":1}',
    'Remote { id: 1 }',
    '[object Object]',
  ]);
  expect(missing).not.toHaveBeenCalled();
});

test('missing answers for an unset field, and not for a stored undefined', () => {
  class Settings extends a.dynamic({ missing: () => 80 }) {
    nothing = undefined;
  }
  a.define(Settings, { port: a.integer() });
  expect([new Settings().port, new Settings().nothing]).toEqual([80, undefined]);
});

test('delete and unset pass the hook once and reach descriptors', () => {
  const calls: string[] = [];
  class Box extends a.dynamic({
    delete(_, name, next) {
      calls.push(`hook ${name}`);
      next();
    },
  }) {}
  a.define(Box, { lid: { delete: () => calls.push('descriptor') } });
  const box: { lid?: unknown; other?: unknown } = new Box();
  delete box.lid;
  a.unset(box, 'lid');
  expect(calls).toEqual(['hook lid', 'descriptor', 'hook lid', 'descriptor']);
  expect(delete box.other).toBe(true);
  expect(() => a.unset(box, 'other')).toThrow('Box.other has no value');
});

test('stacks on another dynamic class', () => {
  const deleted: string[] = [];
  const Inner = a.dynamic({
    missing: (_, name) => (name === 'inner' ? 1 : undefined),
    delete: (_, name) => deleted.push(name),
  });
  const object = new (a.dynamic({ missing: () => 2, delete: (_, __, next) => next() }, Inner))();
  delete object.x;
  expect([object.inner, object.outer, deleted]).toEqual([1, 2, ['x']]);
});

test('stands on a model, which alone is no Proxy', () => {
  class Book extends a.model({ price: a.number({ min: 0 }) }) {}
  class Loose extends a.dynamic({ set: (_, __, value, next) => next(Number(value)) }, Book) {}
  for (const book of [new Loose({ price: 1 }), Loose.parse({ price: 1 })]) {
    Object.assign(book, { price: '5' });
    expect(() => Object.assign(book, { price: '-5' })).toThrow(a.ValidationError);
    expect(JSON.stringify(book)).toBe('{"price":5}');
  }
  expect(types.isProxy(new Book({ price: 1 }))).toBe(false);
});

test('refuses bad arguments', () => {
  expect(() => a.dynamic({ mising() {} } as never)).toThrow('unknown option "mising"');
  expect(() => a.dynamic({}, {} as never)).toThrow('expected a class as the base');
});

test('assign goes through the set hook, and a refusal there undoes all of it', () => {
  const seen = [];
  class Range extends a.dynamic(
    {
      set(_self, name, value, next) {
        seen.push(name);
        if (value === 13) throw new RangeError('unlucky');
        next();
      },
    },
    a.model({ lo: a.number(), hi: a.number() }),
  ) {}
  const range = new Range({ lo: 1, hi: 2 });

  a.assign(range, { lo: 3, hi: 4 });
  expect(seen).toEqual(['lo', 'hi']);
  expect(() => a.assign(range, { lo: 5, hi: 13 })).toThrow('unlucky');
  expect(range.toJSON()).toEqual({ lo: 3, hi: 4 });
});

test.each([
  ['an assignment', (range) => Object.assign(range, { lo: 9 })],
  ['assign', (range) => a.assign(range, { lo: 9 })],
  ['a transaction', (range) => a.transaction(() => Object.assign(range, { lo: 9 }))],
])('a get hook cannot hide from an invariant what %s stores', (_name, write) => {
  const Range = a.dynamic(
    { get: (_self, name, next) => (name === 'lo' ? 0 : next()) },
    a.model({ lo: a.number(), hi: a.number() }, { invariants: { order: (r) => r.lo < r.hi } }),
  );
  const range = new Range({ lo: 1, hi: 2 });
  expect(() => write(range)).toThrow('"order"');
  expect([range.lo, range.toJSON()]).toEqual([0, { lo: 1, hi: 2 }]);
});

test('has the name of its base in messages', () => {
  class Book extends a.model({ price: a.number() }) {}
  expect(() => a.dynamic({}, Book).parse({})).toThrow('Book.price');
});

test('hooks are off in a method that a hook calls', () => {
  const seen = [];
  class Doc extends a.dynamic({
    set(self, name, _value, next) {
      seen.push(name);
      next();
      self.touch();
    },
  }) {
    touch() {
      this.touched = true;
    }
  }
  const doc = new Doc();
  doc.title = 'x';
  expect([seen, doc.touched]).toEqual([['title'], true]);
});
