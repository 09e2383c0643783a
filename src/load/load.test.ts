import * as a from 'attrium';
import { expect, test, vi } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';
import { dune, Novel } from '../../test/fixtures/novel.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

test('unknown keys are stripped or rejected, by parse and by new', () => {
  const Strict = Book.extend({}, { unknown: 'reject' });
  expect(Book.parse({ ...values, extra: 1 }).toJSON()).toEqual(values);
  expect(issuesOf(() => Strict.parse({ title: 1, price: 1, extra: 1 }))).toEqual([
    'title type',
    'extra unknown',
  ]);
  expect(issuesOf(() => new Strict({ ...values, extra: 1 }))).toEqual(['extra unknown']);
});

test('what keeps its data out of sight is no empty record', () => {
  const Config = a.model({ port: a.number({ default: 80 }) });
  const hidden = [Promise.resolve({}), new Date(), new Uint8Array(1), new URL('http://localhost')];
  for (const input of [...hidden, new Map(), new URLSearchParams('port=1')]) {
    for (const use of [
      () => Config.parse(input),
      () => new Config(input),
      () => a.assign(new Config(), input),
    ]) {
      expect(issuesOf(use)).toEqual(['type']);
    }
  }
  for (const input of hidden) errorOf(() => Config.parseText(input));
});

test('values pass from one instance to another unchanged', () => {
  const Sale = a.model({
    at: a.datetime({ once: true }),
    cents: a.number({ convert: (euros) => euros * 100 }),
    note: a.string({ fallback: () => 'none' }),
  });
  const at = '2020-01-01T01:00:00.123456+01:00';
  const sale = new Sale({ at, cents: 1 });
  a.assign(sale, { at: sale.at });
  expect(new Sale(sale).toJSON()).toEqual({ at, cents: 100 });
  expect(new Sale({ at: sale.at, cents: 1 }).toJSON().at).toBe(at);
});

test('new does not drop what another instance has kept', () => {
  const Kept = Book.extend({}, { unknown: 'keep' });
  expect(() => new Kept(Kept.parse({ ...values, revision: 7 }))).toThrow(/use copy or parse/);
});

test.each([
  ['parse', (input) => Novel.parse(input)],
  ['new', (input) => new Novel(input)],
  ['assign', (input) => a.assign(dune(), input)],
  ['copy', (input) => a.copy(dune(), input)],
])('%s reads an input getter once', (_name, make) => {
  let reads = 0;
  const input = {
    title: 'Dune',
    get price() {
      return reads++ ? -1 : 5;
    },
  };
  expect(make(input).price).toBe(5);
  expect(reads).toBe(1);
});

test('callbacks and getters run once when another field fails', () => {
  const check = vi.fn(() => true);
  const Pair = a.model({ left: a.number({ check }), right: a.number(), last: a.number() });
  const right = vi.fn(() => 'x');
  Pair.safeParse(Object.defineProperty({ left: 1 }, 'right', { get: right }));
  expect([check.mock.calls.length, right.mock.calls.length]).toEqual([1, 1]);
});

test('a spread never drops a value silently', () => {
  const book = new Novel({ title: 'Dune', subtitle: 'One', price: 1 });
  expect(() => new Novel({ ...book, title: 'Dune', price: 5 })).toThrow(/spread valuesOf/);
  expect(() => Novel.parse({ ...book, title: 'Dune', price: 5 })).toThrow(/spread valuesOf/);
  const Open = Novel.extend({}, { enumerable: true });
  expect(new Open({ ...new Open(book), price: 5 }).toJSON()).toEqual({
    ...book.toJSON(),
    price: 5,
  });
});

test('the names of Object.prototype are ordinary data in input', () => {
  const text = '{"__proto__":{"polluted":1},"constructor":{"a":1},"toString":{"b":2}}';
  const Kept = a.model({}, { unknown: 'keep' });
  const Holder = a.model({ dict: a.dict(a.json()), json: a.json(), any: a.unknown() });
  const whole = `{"dict":${text},"json":${text},"any":${text}}`;
  expect(JSON.stringify(Kept.parseJson(text))).toBe(text);
  expect(JSON.stringify(Holder.parseJson(whole))).toBe(whole);
  expect(issuesOf(() => a.model({}, { unknown: 'reject' }).parseJson(text))).toHaveLength(3);
  const Named = a.model({
    toString: a.string({ optional: true }),
    proto: a.json({ path: '__proto__', optional: true }),
  });
  expect(JSON.stringify(Named.parse({}))).toBe('{}');
  expect(JSON.stringify(Named.parseJson('{"__proto__":{"a":1}}'))).toBe('{"__proto__":{"a":1}}');
  expect({}.polluted).toBeUndefined();
});
