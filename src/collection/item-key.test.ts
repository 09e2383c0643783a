import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Invoice, invoiceOf, Line } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

test('no two items have one key, in input, in a write to the list or in one to an item', () => {
  const lines = [1, 1].map((id) => ({ id, unit_price: 1 }));
  expect(issuesOf(() => Invoice.parse({ lines }))).toEqual(['lines.1.id unique']);
  const invoice = invoiceOf(1, 2);
  expect(issuesOf(() => invoice.lines.push({ id: 1, unitPrice: 3 }))).toEqual([
    'lines.2.id unique',
  ]);
  expect(() => (invoice.lines[1].id = 1)).toThrow('repeats the id of an earlier item');
  a.transaction(() => {
    invoice.lines[0].id = 2;
    invoice.lines[1].id = 1;
  });
  expect(invoice.lines.map(({ id }) => id)).toEqual([2, 1]);
});

test('any number of items may have no key yet, unless they are equal under unique', () => {
  const invoice = invoiceOf();
  invoice.lines.push({ unitPrice: 1 }, { unitPrice: 1 });
  invoice.lines[0].id = 1;
  expect(issuesOf(() => (invoice.lines[1].id = 1))).toEqual(['lines.1.id unique']);
  const Box = holderOf(a.list(Line, { key: 'id', unique: true }));
  expect(issuesOf(() => new Box({ value: [{ unitPrice: 1 }, { unitPrice: 1 }] }))).toEqual([
    'value.1 unique',
  ]);
});

test('it works behind a union, has the message of its list, and is named as the input has it', () => {
  const Other = a.model({ unitPrice: a.number(), other: a.boolean() }, { naming: 'snake_case' });
  const Box = holderOf(
    a.list(a.union([Other, Line]), { key: 'unitPrice', message: { unique: 'twice' } }),
  );
  const error = errorOf(() =>
    Box.parse({ value: [{ unit_price: 1 }, { unit_price: 1, other: true }] }),
  );
  expect(a.messagesOf(error)).toEqual({ 'value[1].unit_price': ['twice'] });
});

test('a key that the items lack is refused', () => {
  expect(() => a.list(Line, { key: 'nope' })).toThrow('expected items with an attribute nope');
  expect(() => a.list(a.string(), { key: 'length' })).toThrow(TypeError);
  const Box = holderOf(
    a.list(
      a.ref(() => Line),
      { key: 'nope' },
    ),
  );
  expect(() => new Box({ value: [{ unitPrice: 1 }] })).toThrow('Line has no attribute nope');
});
