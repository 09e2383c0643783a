import * as a from 'attrium';
import { expect, test } from 'vitest';
import { holderOf } from '../../test/support/holder.js';
import { expectVerdicts } from '../../test/support/verdicts.js';

test.each([
  ['unknown', a.unknown(), [undefined, null, Symbol.iterator], []],
  ['instanceOf', a.instanceOf([Map, Set]), [new Map(), new Set()], [{}, null]],
])(
  '%s takes what fits and refuses the rest, on parse and on a write',
  (_name, field, good, bad) => {
    expectVerdicts(field, good, bad);
  },
);

test('a trait serves instanceOf, and define says that it is no class', () => {
  const Marked = a.trait([], (Base) => class Marked extends Base {});
  const Holder = holderOf(a.instanceOf(Marked));
  expect(
    [new (a.inherit([Marked]))(), {}].map((value) => Holder.safeParse({ value }).success),
  ).toEqual([true, false]);
  expect(() => a.define(Marked, { n: a.number() })).toThrow(/a trait has no class yet/);
});
