import * as a from 'attrium';
import { expect, test } from 'vitest';
import { errorOf, issuesOf } from '../../test/refusal.js';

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
