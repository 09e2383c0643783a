import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

class Link extends a.model({
  next: a.ref(() => Link, { optional: true }),
  more: a.list(
    a.ref(() => Link),
    { optional: true },
  ),
}) {}

describe('input without an end', () => {
  const nested = (depth) => Array.from({ length: depth - 1 }).reduce((next) => ({ next }), {});
  const cyclic = {};
  Object.assign(cyclic, { next: cyclic, more: [cyclic, cyclic] });
  const either = a.union([
    a.dict(a.ref(() => either)),
    a.dict(a.ref(() => either)),
    a.list(a.ref(() => either)),
  ]);

  test.each([
    ['models', (data) => Link.parse(data)],
    ['json', (data) => a.model({ data: a.json() }).parse({ data })],
    ['unions', (data) => a.model({ data: either }).parse({ data })],
    ['kept keys', (data) => a.model({}, { unknown: 'keep' }).parse(data)],
  ])('is refused in %s', (_name, parse) => {
    for (const data of [cyclic, nested(100_000)]) {
      const error = errorOf(() => parse(data));
      expect(error.issues.map(({ code }) => code)).toEqual(['depth']);
      expect(error.message.length).toBeLessThan(300);
    }
  });

  test('256 levels are the limit, for parsing and for every deep operation', () => {
    const link = Link.parse(nested(256));
    expect(link.toJSON()).toEqual(nested(256));
    expect(a.equals(link, a.copy(link))).toBe(true);
    expect(a.snapshot(link)).toEqual(nested(256));
    errorOf(() => Link.parse(nested(257)));
  });

  test('a cycle cannot be made by assignment', () => {
    const link = Link.parse({ next: { more: [] } });
    expect(issuesOf(() => (link.next = link))).toEqual(['next cycle']);
    expect(issuesOf(() => (link.next.next = { more: [link] }))).toEqual(['next cycle']);
    expect(issuesOf(() => link.next.more.push(link))).toEqual(['more.0 cycle']);
    expect(link.toJSON()).toEqual({ next: { more: [] } });
  });

  test('a chain grown by assignment overflows no stack', () => {
    const [head, twin] = [new Link(), new Link()];
    let tail;
    for (const start of [twin, head]) {
      tail = start;
      for (let length = 0; length < 20_000; length++) tail = tail.next = new Link();
    }
    for (const deep of [JSON.stringify, a.copy, a.snapshot, (link) => a.equals(link, twin)]) {
      expect(issuesOf(() => deep(head))).toEqual(['depth']);
    }
    const listener = vi.fn();
    a.watch(head, listener);
    tail.more = [];
    expect(listener.mock.calls[0][0][0].path).toHaveLength(20_001);
  });
});
