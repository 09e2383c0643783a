import * as a from 'attrium';
import { expect, test } from 'vitest';
import { dune, Novel } from '../../test/fixtures/novel.js';
import { issuesOf } from '../../test/support/refusal.js';

test('a default is never shared', () => {
  const given = { a: [] };
  const Holder = a.model({
    checked: a.dict(a.list(a.number()), { default: given }),
    loose: a.unknown({ default: given }),
  });
  const first = new Holder();
  first.checked.a.push(1);
  first.loose.a.push(1);
  given.a.push(2);
  expect(new Holder().toJSON()).toEqual({ checked: { a: [] }, loose: { a: [] } });
  expect(() => a.ref(() => Novel, { default: dune() })).toThrow(/share this default/);
});

const holderOf = (field) => a.model({ value: field });

test('a default from a function is checked, and comes back after unset', () => {
  let next = 1;
  const Counter = holderOf(a.integer({ max: 2, default: () => next++ }));
  const counter = new Counter();
  a.unset(counter, 'value');
  expect(counter.value).toBe(2);
  expect(issuesOf(() => new Counter())).toEqual(['value max']);
});

test('reading a prototype shares no default', () => {
  const Box = a.define(class {}, { tags: a.list(a.string(), { default: [] }) });
  Box.prototype.tags.push('a');
  expect(new Box().tags).toEqual([]);
});
