import * as a from 'attrium';
import { describe, expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

class Line extends a.model({ count: a.integer() }) {}
const small = (box) => box.lines.every((line) => line.count < 10);
const Box = a.model({ lines: a.list(Line) }, { invariants: { small } });

class Packed extends Box {
  constructor(values) {
    super(values);
    this.first = this.lines[0];
  }
}

const Counted = a.model(
  { lines: a.list(Line), total: a.cached(small) },
  { invariants: { small: (box) => box.total } },
);

describe.each([
  ['an invariant', Box, 'invariant'],
  ['a constructor', Packed, 'invariant'],
  ['a cached value', Counted, 'invariant'],
  ['frozen', a.model({ lines: a.list(Line) }, { frozen: true }), 'count frozen'],
])('a child in a nested holder with %s', (_name, Holder, issue) => {
  const Outer = a.model(
    { box: a.ref(() => Holder, { optional: true }), n: a.number({ default: 0 }) },
    { invariants: { even: (outer) => outer.n % 2 === 0 } },
  );
  const fail = () => {
    throw new a.ValidationError('Test', []);
  };

  test.each([
    ['a field beside it', (box) => new Outer({ box, n: 'x' })],
    ['an invariant above it', (box) => Outer.parse({ box, n: 1 })],
    ['assign', (box) => a.assign(new Outer(), { box, n: 1 })],
    ['copy', (box) => a.copy(new Outer(), { box, n: 1 })],
    ['a rollback', (box) => a.transaction(() => fail(a.assign(new Outer(), { box })))],
  ])('is free at once after a refusal by %s', (_route, attempt) => {
    const line = new Line({ count: 1 });
    errorOf(() => attempt({ lines: [line] }));
    line.count = 50;
    expect(line.count).toBe(50);
  });

  test.each([
    ['new', (box) => new Outer({ box })],
    ['assign', (box) => a.assign(new Outer(), { box })],
    ['copy', (box) => a.copy(new Outer(), { box })],
  ])('is bound once %s has succeeded', (_route, attempt) => {
    const line = new Line({ count: 1 });
    const outer = attempt({ lines: [line] });
    expect(issuesOf(() => (line.count = 50))).toEqual([issue]);
    expect(outer.box.lines[0]).toBe(line);
  });
});

test('an option of a union that lost does not bind', () => {
  const Picky = a.model({ box: Box, must: a.number() });
  const Loose = a.model({ box: a.model({ lines: a.list(Line) }) });
  const line = new Line({ count: 1 });
  const held = new (a.model({ value: a.union([Picky, Loose]) }))({
    value: { box: { lines: [line] } },
  });
  line.count = 50;
  expect(held.value.box.lines[0].count).toBe(50);
});

test('Object.assign cannot go around the rules of a parent, however the child was read', () => {
  const box = Box.parse({ lines: [{ count: 1 }] });
  for (const line of box.lines) {
    expect(() => Object.assign(line, new Line({ count: 50 }))).toThrow(/use assign\(\) or copy/);
  }
  expect(box.toJSON()).toEqual({ lines: [{ count: 1 }] });
});

test('a child that a lazy value keeps for an invariant is bound', () => {
  const Lazy = a.model(
    { lines: a.list(Line), first: a.lazy((box) => box.lines[0]) },
    { invariants: { small: (box) => box.first.count < 10 } },
  );
  const box = Lazy.parse({ lines: [{ count: 1 }] });
  expect(issuesOf(() => (box.first.count = 50))).toEqual(['invariant']);
});

test('a parse whose constructor throws leaves the child free', () => {
  class Failing extends a.model({ line: Line }, { frozen: true }) {
    constructor(values) {
      super(values);
      throw new RangeError('no');
    }
  }
  const line = new Line({ count: 1 });
  expect(() => Failing.parse({ line })).toThrow('no');
  line.count = 2;
  expect(line.count).toBe(2);
});
