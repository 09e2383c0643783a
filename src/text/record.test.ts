import * as a from 'attrium';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { issuesOf } from '../../test/support/refusal.js';

function read(field, text, options) {
  const { data, error } = a.model({ value: field }).safeParseText({ value: text }, options);
  return data ? data.value : `!${error.issues[0].code}`;
}

test.each([
  [
    a.number(),
    ['1e3', '-.5', '+2', '1.', '0x10', '1 2', 'Infinity', '1e999', '  '],
    [1000, -0.5, 2, 1, '!type', '!type', '!type', '!type', '!required'],
  ],
  [a.integer(), ['2008.0', '2008.5', '9007199254740993'], [2008, '!type', '!type']],
  [a.bigint(), [' 9007199254740993.0 ', '1.5'], [9007199254740993n, '!type']],
  [
    a.boolean(),
    ['TRUE', ' Yes', 'on', '1', 'False', 'no', 'OFF', '0', 'y'],
    [true, true, true, true, false, false, false, false, '!type'],
  ],
  [a.string(), [' a ', '', '007'], [' a ', '!required', '007']],
  [a.string({ nullable: true }), [''], [null]],
  [a.number({ default: 3 }), [''], [3]],
  [a.oneOf([1, 'two', true]), ['1.0', ' two ', 'yes', '3'], [1, 'two', true, '!oneOf']],
  [a.date(), [' 2020-04-03 ', '2020/4/3', '3.4.2020'], ['2020-04-03', '2020-04-03', '!dateOrder']],
  [
    a.datetime({ assumeUtc: true }),
    ['1970-01-01T00:01', ' 1970-01-01 00:00:01Z'],
    [new Date(60_000), new Date(1000)],
  ],
  [a.json(), ['{"a":1}', '{'], [{ a: 1 }, '!format']],
  [a.union([a.number(), a.string()]), ['1', 'one'], [1, 'one']],
  [a.number({ convert: (text) => text.replace('$', '') }), ['$5'], [5]],
])('text for %o', (field, texts, values) => {
  expect(texts.map((text) => read(field, text))).toEqual(values);
});

test('decimal says which mark is which', () => {
  const both = (text) => [',', '.'].map((decimal) => read(a.number(), text, { decimal }));
  expect(both('1,234')).toEqual([1.234, 1234]);
  expect(both('1.234,5')).toEqual([1234.5, '!type']);
  expect(both('1.5')).toEqual(['!type', 1.5]);
  expect(both('0,125')).toEqual([0.125, '!type']);
  expect(both('1\u202f234')).toEqual([1234, 1234]);
});

test('any number survives the way through text', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    expect(read(a.number(), `${value}`)).toBe(value + 0);
    expect(read(a.number(), `${value}`.replace('.', ','), { decimal: ',' })).toBe(value + 0);
  });
  fc.assert(property, { seed: 3 });
});

test('dateOrder says which number is the day', () => {
  expect(['dmy', 'mdy'].map((dateOrder) => read(a.date(), '03/04/2020', { dateOrder }))).toEqual([
    '2020-04-03',
    '2020-03-04',
  ]);
  expect(read(a.date(), '03/04/20', { dateOrder: 'dmy' })).toBe('!format');
  expect(() => read(a.date(), '', { dateOrder: 'day' })).toThrow(/option dateOrder/);
});

const Address = a.model({ city: a.string(), zip: a.integer() });
const Signup = a.model({
  name: a.string(),
  news: a.boolean({ default: true }),
  days: a.list(a.integer()),
  address: a.ref(() => Address, { optional: true }),
});

function formOf(query) {
  const form = new FormData();
  for (const [key, value] of new URLSearchParams(query)) form.append(key, value);
  return form;
}

test('repeated keys are a list, and dotted keys a nested model', () => {
  const query = 'name=A&news=on&days=1&days=&days=2&days=3&address.city=B&address.zip=12';
  for (const record of [new URLSearchParams(query), formOf(query)]) {
    expect(Signup.parseText(record).toJSON()).toEqual({
      name: 'A',
      news: true,
      days: [1, 2, 3],
      address: { city: 'B', zip: 12 },
    });
  }
  expect(Signup.parseText({ name: ['A'], days: '1', 'address.city': '' }).toJSON()).toEqual({
    name: 'A',
    news: true,
    days: [1],
  });
  expect(issuesOf(() => Signup.parseText(new URLSearchParams('name=A&name=B&days=x')))).toEqual([
    'name type',
    'days.0 type',
  ]);
});

test('in FormData, what is not ticked is false or empty', () => {
  expect(Signup.parseText(formOf('name=A')).toJSON()).toEqual({ name: 'A', news: false, days: [] });
});

test('the environment is a record of text', () => {
  expect(a.model({ mode: a.string({ path: 'ATTRIUM_MODE' }) }).parseText(process.env).mode).toBe(
    process.env.ATTRIUM_MODE,
  );
});

test.each([
  [a.dict(a.json()), { a: '123', b: 'hello' }],
  [a.dict(a.union([a.number(), a.string()])), { zip: '01234' }],
  [a.dict(a.string({ nullable: true })), { a: '' }],
  [a.tuple([a.string()]), ['a']],
])('JSON in a cell is JSON all the way down: %#', (field, value) => {
  expect(read(field, JSON.stringify(value))).toEqual(value);
});

test('a cell and dotted keys for one field are refused, as one would be lost', () => {
  const Holder = a.model({ map: a.dict(a.string()) });
  expect(issuesOf(() => Holder.parseText({ map: '{"a":"1"}', 'map.b': '2' }))).toEqual([
    'map type',
  ]);
});

test('brackets, indexes and a byte-order mark in keys are understood', () => {
  const Trip = a.model({ name: a.string(), days: a.list(a.integer()), stops: a.list(Address) });
  const query =
    '\uFEFFname=A&days[]=1&days[]=2&stops[1][city]=C&stops.1.zip=2&stops[0].city=B&stops.0.zip=1';
  expect(Trip.parseText(new URLSearchParams(query)).toJSON()).toEqual({
    name: 'A',
    days: [1, 2],
    stops: [
      { city: 'B', zip: 1 },
      { city: 'C', zip: 2 },
    ],
  });
});

test('one file is a list of one, and an empty file input is no file', () => {
  const Upload = a.model({
    files: a.list(a.instanceOf(File)),
    cover: a.instanceOf(File, { optional: true }),
  });
  const form = new FormData();
  form.append('files', new File(['a'], 'a.txt'));
  form.append('cover', new File([], ''));
  const { files, cover } = Upload.parseText(form);
  expect([files.map(({ name }) => name), cover]).toEqual([['a.txt'], undefined]);
});

test('a nested model with no cells is left to its own fields', () => {
  const Settings = a.model({ mail: a.model({ weekly: a.boolean() }) });
  expect(Settings.parseText(new FormData()).toJSON()).toEqual({ mail: { weekly: false } });
  expect(issuesOf(() => Settings.parseText({}))).toEqual(['mail.weekly required']);
});

test('convert can call a cell missing', () => {
  const fields = [undefined, ''].map((blank) =>
    a.number({ default: 3, convert: (text) => (text === 'N/A' ? blank : text) }),
  );
  expect(fields.map((field) => read(field, 'N/A'))).toEqual([3, 3]);
});

test('an integer is not rounded out of text', () => {
  expect(['9.78044E+12', '4503599627370497.5'].map((text) => read(a.integer(), text))).toEqual([
    '!type',
    '!type',
  ]);
});

const Row = a.model({
  n: a.number({ optional: true }),
  flag: a.boolean({ optional: true }),
  year: a.integer({ optional: true }),
  day: a.date({ optional: true }),
});

test('text is read as people mean it', () => {
  expect(Row.parseText({ n: '', flag: 'false', year: '2008.0' }).toJSON()).toEqual({
    flag: false,
    year: 2008,
  });
  expect(Row.parseText({ n: ' 12 ' }).n).toBe(12);
});

test('ambiguous text gets a message that names the option', () => {
  expect(() => Row.parseText({ n: '1,234' })).toThrow(/option decimal/);
  expect(() => Row.parseText({ day: '03/04/2020' })).toThrow(/option dateOrder/);
});
