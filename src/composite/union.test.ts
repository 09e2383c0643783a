import * as a from 'attrium';
import { describe, expect, test, vi } from 'vitest';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

class Card extends a.model({ kind: a.oneOf(['card']), digits: a.string({ minLength: 4 }) }) {}
class Cash extends a.model({ kind: a.oneOf(['cash', 'coins']), amount: a.number() }) {}
const Sale = a.model({ paid: a.union([Card, a.ref(() => Cash)]) });

test('a tag picks the option, and only its issues are reported', () => {
  expect(Sale.parse({ paid: { kind: 'coins', amount: 1 } }).paid).toBeInstanceOf(Cash);
  expect(issuesOf(() => Sale.parse({ paid: { kind: 'card', digits: '1' } }))).toEqual([
    'paid.digits minLength',
  ]);
  expect(errorOf(() => Sale.parse({ paid: { kind: 'gold' } })).message).toBe(
    'Model.paid.kind: expected one of "card", "cash", "coins", got "gold"',
  );
});

test('an instance is held as it is, and copied as its own class', () => {
  const paid = new Cash({ kind: 'cash', amount: 1 });
  const sale = new Sale({ paid });
  expect(sale.paid).toBe(paid);
  expect(a.copy(sale).paid).not.toBe(paid);
  expect(a.copy(sale)).toStrictEqual(sale);
});

test('without a tag, the first option that fits wins and keeps its forms', () => {
  const Mixed = a.model({
    value: a.union([a.datetime(), a.string({ minLength: 2 }), a.list(a.number())]),
  });
  const mixed = Mixed.parse({ value: '2020-01-01T00:00:00Z' });
  expect(mixed.value).toBeInstanceOf(Date);
  mixed.value = [1];
  expect(issuesOf(() => mixed.value.push('x'))).toEqual(['value.1 type']);
  expect(mixed.toJSON()).toEqual({ value: [1] });
});

test('the one option of the right type gives the issue, or else all are named', () => {
  const Id = a.model({ id: a.union([a.integer({ min: 1 }), a.string()]) });
  expect(issuesOf(() => Id.parse({ id: 0 }))).toEqual(['id min']);
  expect(() => Id.parse({ id: true })).toThrow('expected a safe integer or a string, got true');
});

describe('the option that loses no key wins', () => {
  class Org extends a.model({ org: a.string() }) {}
  class Repo extends Org.extend({ repo: a.string() }) {}
  const both = { org: 'x', repo: 'y' };
  const read = (options, value) => a.model({ value: a.union(options) }).parse({ value }).value;

  test('at the top, and at any depth', () => {
    expect(read([Org, Repo], both)).toBeInstanceOf(Repo);
    expect(read([a.list(Org), a.list(Repo)], [both])[0]).toBeInstanceOf(Repo);
    expect(read([a.model({ at: Org }), a.model({ at: Repo })], { at: both }).at.repo).toBe('y');
  });

  test('if every option loses one, the first that fits does', () => {
    expect(read([Org, Repo], { ...both, stars: 1 }).constructor).toBe(Org);
  });

  test('also where each tag has a default', () => {
    const ByCard = a.model({ by: a.oneOf(['card'], { default: 'card' }) });
    const ByBank = a.model({ by: a.oneOf(['bank'], { default: 'bank' }), iban: a.string() });
    expect(read([ByCard, ByBank], { iban: 'x' }).toJSON()).toEqual({ by: 'bank', iban: 'x' });
    expect(read([ByCard, ByBank], {})).toBeInstanceOf(ByCard);
  });

  test('one object in two places of the input gives two instances', () => {
    const [first, second] = read([a.list(Org), a.list(Repo)], [both, both]);
    expect(first).not.toBe(second);
  });
});

test('a tag works through a union inside, and beside other options', () => {
  const state = (name) => a.model({ state: a.oneOf([name]), code: a.integer() });
  const nested = a.union([state('ok'), a.union([state('busy'), state('gone')]), a.string()]);
  const Job = a.model({ result: nested });
  expect(issuesOf(() => Job.parse({ result: { state: 'gone', code: 'x' } }))).toEqual([
    'result.code type',
  ]);
  expect(issuesOf(() => Job.parse({ result: { state: 'lost' } }))).toEqual(['result.state oneOf']);
  expect(Job.parse({ result: 'soon' }).result).toBe('soon');
});

test.each([
  ['valid', 1, true],
  ['invalid', 'x', false],
])('no part of a deep %s input is tried twice against one model', (_name, leaf, success) => {
  const convert = vi.fn((value) => value);
  const next = () => a.ref(() => either, { optional: true });
  const Left = a.model({ next: next(), n: a.number({ convert }), left: a.boolean() });
  const Right = a.model({ next: next(), n: a.number({ convert }) });
  const either = a.union([Left, Right]);
  const depth = 40;
  const data = Array.from({ length: depth - 1 }).reduce((inner) => ({ next: inner, n: 1 }), {
    n: leaf,
  });
  expect(a.model({ data: either }).safeParse({ data }).success).toBe(success);
  expect(convert).toHaveBeenCalledTimes(2 * depth);
});

test('a kind of your own may have the name of a stock one', () => {
  for (const kind of ['ref', 'model', 'list', 'oneOf']) {
    const own = a.defineField({ kind, parse: (input) => `${input}!` });
    const Box = a.model({ value: a.union([own(), Card]) });
    expect(Box.parseText({ value: 'x' }).value).toBe('x!');
  }
});

test('a fixed default of a union or a container may have a check', () => {
  const Box = a.model({
    either: a.union([a.number(), a.list(a.number())], { default: [1], check: () => true }),
    items: a.list(a.number(), { default: [1], check: (items) => items.length < 2 }),
  });
  expect(new Box().toJSON()).toEqual({ either: [1], items: [1] });
});

test('a JSON key in place of an attribute is not lost to another option', () => {
  const Street = a.model({ zipCode: a.string({ optional: true, path: 'zip_code' }) });
  const Box = a.model({ box: a.string({ optional: true }) });
  const Person = a.model({ home: a.union([Street, Box]) });
  expect(() => new Person({ home: { zip_code: '2' } })).toThrow(/zip_code.*zipCode/);
});

test('JSON in a cell goes to the option that loses no key', () => {
  const Org = a.model({ org: a.string() });
  const Repo = Org.extend({ repo: a.string() });
  const Row = a.model({ of: a.union([Org, Repo]) });
  expect(Row.parseText({ of: '{"org":"a","repo":"b"}' }).of.repo).toBe('b');
});

test.each([
  ['.next', (field) => field],
  ['[next][0]', (field) => a.list(field, { optional: true })],
])('no part of a form with the keys %s is tried twice against one model', (step, wrap) => {
  const convert = vi.fn((value) => value);
  const next = wrap(a.ref(() => either, { optional: true }));
  const Left = a.model({ next, n: a.number({ convert }), left: a.number() });
  const either = a.union([Left, a.model({ next, n: a.number({ convert }) })]);
  const depth = 12;
  const keys = Array.from({ length: depth }, (_, level) => [`data${step.repeat(level)}.n`, '1']);
  a.model({ data: either }).parseText(Object.fromEntries(keys));
  expect(convert).toHaveBeenCalledTimes(2 * depth);
});

test('deep input is an issue, however many unions stand around each level', () => {
  const inner = a.ref(() => outer);
  const outer = a.union([
    a.union([a.union([a.integer(), a.list(a.ref(() => inner))])]),
    a.boolean(),
  ]);
  const Box = a.model({ value: inner });
  const value = JSON.parse(`${'['.repeat(1000)}${']'.repeat(1000)}`);
  expect(Box.safeParse({ value }).error.issues[0].code).toBe('depth');
  expect(Box.safeParseText({ value: 'x' }).error.issues[0].code).toBe('depth');
});
