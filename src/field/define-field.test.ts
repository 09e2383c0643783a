import * as a from 'attrium';
import { expect, test } from 'vitest';
import { Book, values } from '../../test/fixtures/book.js';
import { errorOf, issuesOf } from '../../test/support/refusal.js';

const money = a.defineField({
  kind: 'money',
  options: ['currency'],
  sql: 'text',
  fromText: (text, { decimal = '.' }) => text.replace(decimal, '.'),
  parse: (input, { refuse }) =>
    /^\d+(\.\d\d)?$/.test(input)
      ? Math.round(input * 100)
      : refuse('an amount', input, { code: 'format', limit: 'money' }),
  read: (cents) => cents / 100,
  toJson: (cents) => (cents / 100).toFixed(2),
  jsonSchema: ({ options, io }) => ({ type: 'string', title: `${options.currency} ${io}` }),
});
const Bill = a.model({
  total: money({ currency: 'EUR' }),
  tip: money({ optional: true, nullable: true }),
});

test('each hook gives its form', () => {
  const bill = Bill.parseText({ total: ' 12,50 ' }, { decimal: ',' });
  expect([bill.total, bill.toJSON()]).toEqual([12.5, { total: '12.50', tip: undefined }]);
  expect(a.descriptorOf(Bill, 'total')).toMatchObject({ kind: 'money', sql: 'text' });
  expect(a.toJsonSchema(Bill).properties.total).toEqual({ type: 'string', title: 'EUR input' });
  expect(a.help(Bill)).toContain('total: money, currency "EUR"');
});

test('a refusal becomes an issue', () => {
  expect(errorOf(() => new Bill({ total: 'lots' })).issues).toEqual([
    {
      path: ['total'],
      code: 'format',
      message: 'expected an amount, got "lots"',
      limit: 'money',
      value: 'lots',
    },
  ]);
});

test('the common options work without a word in the definition', () => {
  const Fee = a.model({
    fee: money({ default: '1.00', once: true, path: 'a.b', check: (fee) => fee < 5 }),
  });
  const fee = new Fee();
  fee.fee = 1;
  expect(fee.toJSON()).toEqual({ a: { b: '1.00' } });
  expect(issuesOf(() => (fee.fee = 2))).toEqual(['fee once']);
  expect(issuesOf(() => new Fee({ fee: 9 }))).toEqual(['fee check']);
  expect(new Bill({ total: 1, tip: null }).tip).toBe(null);
});

test('through hands input to another field in the form that it came in', () => {
  const Inner = a.model({ day: a.date({ path: 'on' }) });
  const wrapper = a.defineField({
    kind: 'wrapper',
    parse(input, { through }) {
      const { refused, value, json } = through(Inner, input);
      return refused ?? `${value.day} ${json.on}`;
    },
    jsonSchema: ({ schemaOf }) => schemaOf(Inner),
  });
  const Box = a.model({ box: wrapper() });
  const both = '2020-01-02 2020-01-02';
  expect(new Box({ box: { day: '2020-01-02' } }).box).toBe(both);
  expect(Box.parse({ box: { on: '2020-01-02' } }).box).toBe(both);
  expect(issuesOf(() => Box.parse({ box: { day: '2020-01-02' } }))).toEqual(['box.on required']);
  expect(a.toJsonSchema(Box).properties.box.required).toEqual(['on']);
});

test('a field that goes through itself ends at the limit of nesting', () => {
  const endless = a.defineField({
    kind: 'endless',
    parse: (input, { through }) => through(endless, input).refused,
  })();
  expect(issuesOf(() => a.model({ endless }).parse({ endless: 1 }))).toEqual(['endless depth']);
});

test('a sensitive field keeps its input out of issues, and learns its attribute', () => {
  const pin = a.defineField({
    kind: 'pin',
    sensitive: true,
    parse: (input, { refuse, attribute }) =>
      refuse(`a pin for ${attribute}`, input, { path: [input] }),
  });
  expect(errorOf(() => a.model({ pins: a.list(pin()) }).parse({ pins: ['1234'] })).issues).toEqual([
    { path: ['pins', 0], code: 'type', message: 'expected a pin for pins' },
  ]);
});

test('leads keeps another attribute in step', () => {
  const title = a.defineField({
    kind: 'title',
    parse: String,
    leads: { name: 'slug', derive: (text) => text.toLowerCase() },
  });
  const page = new (a.model({ title: title(), slug: a.string() }))({ title: 'One' });
  expect(page.slug).toBe('one');
  page.title = 'Two';
  expect(page.slug).toBe('two');
});

test.each([
  [{ kind: 'x' }, /a kind and a parse function/],
  [{ kind: 'x', parse: String, toJSON: String }, /unknown option "toJSON"/],
  [{ kind: 'x', parse: String, sql: 'blob' }, /option sql/],
  [{ kind: 'x', parse: String, options: ['path'] }, /has the option path already/],
  [{ kind: 'x', parse: String, leads: { name: 'y' } }, /option leads/],
])('a bad definition is refused (%#)', (definition, message) => {
  expect(() => a.defineField(definition)).toThrow(message);
});

test('an unknown option of a field is refused', () => {
  expect(() => money({ curency: 'EUR' })).toThrow(/^money: unknown option "curency"/);
});

test('a field that leads another cannot hide inside a union or a ref', () => {
  const leading = a.defineField({
    kind: 'own',
    parse: (input) => input,
    leads: { name: 'price', derive: Number },
  });
  expect(() => a.union([leading()])).toThrow(/cannot update another/);
  expect(() => Book.extend({ code: a.ref(() => leading()) }).parse({ ...values, code: 1 })).toThrow(
    /cannot update another/,
  );
});
