import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { instant } from 'attrium/temporal';
import { expect, test } from 'vitest';
import { invoiceOf } from '../../test/fixtures/invoice.js';
import { holderOf } from '../../test/support/holder.js';
import { errorOf } from '../../test/support/refusal.js';

function textOf(field, value, options) {
  const box = new (holderOf(field))({ value });
  const record = a.toText(box, options);
  expect(a.equals(box, box.constructor.parseText(record, options))).toBe(true);
  return record;
}

const comma = { decimal: ',' };
const oslo = { timeZone: 'Europe/Oslo' };

test.each([
  [a.number(), 1.125, comma, '1,125'],
  [a.number(), 1.5e-7, comma, '1,5e-7'],
  [a.decimal(), '1.125', comma, '1,125'],
  [a.string(), '1.125', comma, '1.125'],
  [a.bigint(), 2n ** 70n, comma, '1180591620717411303424'],
  [a.date(), '2020-04-03', { dateOrder: 'dmy' }, '2020-04-03'],
  [a.datetime(), '2020-06-01T10:00:00Z', oslo, '2020-06-01T12:00'],
  [
    a.datetime(),
    '2020-01-01T10:00:05.5Z',
    { timeZone: 'America/St_Johns' },
    '2020-01-01T06:30:05.5',
  ],
  [a.datetime({ assumeUtc: true }), '2020-06-01T10:00:10+01:00', {}, '2020-06-01T09:00:10'],
  [instant(), '2020-06-01T10:00:00Z', oslo, '2020-06-01T12:00'],
  [a.datetime(), '2020-06-01T10:00:00Z', {}, '2020-06-01T10:00:00Z'],
  // No input can hold the second half past two of that night, or microseconds.
  [a.datetime(), '2020-10-25T01:30:00Z', oslo, '2020-10-25T01:30:00Z'],
  [a.datetime(), '2020-06-01T10:00:00.000001Z', oslo, '2020-06-01T10:00:00.000001Z'],
  [a.integer({ nullable: true }), null, {}, ''],
  [a.json(), { a: [1.5] }, comma, '{"a":[1.5]}'],
  [a.list(a.string(), { separator: ';' }), ['a', 'b'], {}, 'a;b'],
  [a.list(a.string()), [], {}, '[]'],
  [a.list(a.string()), [], { form: true }, ''],
])('value %# has its text', (field, value, options, text) => {
  expect(textOf(field, value, options)).toEqual({ value: text });
});

test('the keys are those of JSON, and computed attributes are left out', () => {
  expect(a.toText(invoiceOf(1.5))).toEqual({
    note: '',
    limit: '100',
    'lines[0].id': '1',
    'lines[0].unit_price': '1.5',
  });
  expect(textOf(a.dict(a.integer()), { 'a.b': 1, c: 2 })).toEqual({
    'value[a.b]': '1',
    'value.c': '2',
  });
});

test('a kind of your own may write its text', () => {
  const percent = a.defineField({
    kind: 'percent',
    parse: (input) => input,
    fromText: (text) => Number.parseFloat(text) / 100,
    toText: (share) => `${share * 100}%`,
  });
  expect(textOf(percent(), 0.5)).toEqual({ value: '50%' });
});

test.each([
  [a.string({ optional: true }), '', 'value'],
  [a.list(a.model({ text: a.string() })), [{ text: 'x' }, { text: '' }], 'value.1'],
  [a.union([a.integer(), a.string()]), '1', 'value'],
  [a.integer({ optional: true, nullable: true }), null, 'value'],
  [secret(a.string()), 'swordfish', 'value'],
])('it says which value has no text form: %#', (field, value, path) => {
  const error = errorOf(() => a.toText(new (holderOf(field))({ value })));
  expect(error.issues[0].path.join('.')).toContain(path);
  expect(error.message).toMatch(/has no text form/);
  expect(error.message).not.toContain('swordfish');
});

test('a time that the clocks skip is refused, and of an hour that comes twice the first is meant', () => {
  const Box = holderOf(a.datetime());
  expect(() => Box.parseText({ value: '2020-03-29T02:30' }, oslo)).toThrow(
    'the clocks of Europe/Oslo',
  );
  expect(Box.parseText({ value: '2020-10-25T02:30' }, oslo).toJSON().value).toBe(
    '2020-10-25T02:30:00+02:00',
  );
  expect(Box.parseText({ value: '2020-10-25T02:30Z' }, oslo).toJSON().value).toBe(
    '2020-10-25T02:30:00Z',
  );
});
