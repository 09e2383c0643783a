import * as a from 'attrium';
import { bbox, dtype, geometry } from 'attrium/geo';
import * as locales from 'attrium/locales';
import { secret } from 'attrium/secret';
import { liveRows, table } from 'attrium/sql';
import { duration, instant, interval, plainDate } from 'attrium/temporal';
import Sqlite from 'better-sqlite3';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { errorOf } from '../../test/support/refusal.js';
import { ISSUE_CODES } from '../issue/refusal.js';

const { en, de, es, fr, pt, ja, zh } = locales;

afterEach(() => {
  a.configure({ messages: {} });
  vi.unstubAllEnvs();
});

type Run = () => unknown;

const holder = (it: a.FieldLike, options?: object) => a.model({ it }, options);
const parse = (field: a.FieldLike, it: unknown) => () => holder(field).parse({ it });
const text = (field: a.FieldLike, it: string) => () => holder(field).parseText({ it });
const polygon = (...ring: unknown[]) => parse(geometry(), { type: 'Polygon', coordinates: [ring] });

function issueIn(messages: a.Messages, run: Run): a.Issue<string> {
  a.configure({ messages });
  const { issues } = errorOf(run);
  expect(issues).toHaveLength(1);
  return issues[0];
}

/** The message, with plain spaces for the several that `Intl` has. */
const said = (messages: a.Messages, run: Run) => issueIn(messages, run).message.replace(/\s/g, ' ');

/** Inserts rows into a table whose names are unique, and whose rows may refer to each other. */
const insert =
  (...rows: object[]) =>
  () => {
    const maybe = a.integer({ optional: true });
    const rowsTable = table(a.model({ id: maybe, name: a.string(), parent: maybe }), {
      name: 'rows',
      unique: [['name']],
      columns: { parent: { references: 'rows.id' } },
    });
    const database = new Sqlite(':memory:');
    onTestFinished(() => void database.close());
    database.exec(rowsTable.createSql('sqlite'));
    for (const row of rows) liveRows(database, rowsTable).insert(row);
  };

class Link extends a.model({ next: a.ref((): a.Class<Link> => Link, { optional: true }) }) {}
const link = new Link();
const cyclic: unknown[] = [];
cyclic.push(cyclic);
const BAD = 'qqq';
const one = a.integer();
const lowerCase = a.string({ convert: (key: string) => key.toLowerCase() });
const tagged = a.union(['a', 'b'].map((tag) => holder(a.oneOf([tag]))));
const foreign = {
  '~standard': { version: 1, vendor: 'other', validate: () => ({ issues: [{ message: BAD }] }) },
};
const own = (details: a.RefusalDetails) =>
  a.defineField({
    kind: 'own',
    parse: (input, { refuse }) => refuse('something else', input, details),
  })();

const CASES: [code: string, english: string, run: Run][] = [
  ['required', 'Is required', parse(one, undefined)],
  ['type', 'Must be text', parse(a.string(), 1)],
  ['type', 'Must be a number', parse(a.number(), BAD)],
  ['type', 'Must be a number', text(a.number(), BAD)],
  ['type', 'Must be a number', parse(a.decimal(), BAD)],
  ['type', 'Must be a whole number', parse(one, 1.5)],
  ['type', 'Must be a whole number', parse(a.bigint(), BAD)],
  ['type', 'Has too many digits', parse(one, 1e20)],
  ['type', 'Must be yes or no', text(a.boolean(), BAD)],
  ['type', 'Must be binary data', parse(a.bytes(), 1)],
  ['type', 'Must be a list', parse(a.list(one), BAD)],
  ['type', 'Must have exactly 2 items', parse(a.tuple([one, one]), [])],
  ['type', 'Must be a group of fields', parse(a.dict(one), BAD)],
  ['type', 'Must be a group of fields', parse(Link, BAD)],
  ['type', 'Must be valid JSON', parse(a.json(), Number.NaN)],
  ['type', 'Is not valid', parse(a.instanceOf(URL), BAD)],
  ['type', 'Must be a valid date', parse(plainDate(), new Date(1))],
  ['type', 'Must be a duration, such as 90m or PT1H30M', parse(duration(), 1)],
  ['type', 'Must be a period with a start and an end', parse(interval(), 1)],
  ['type', 'Must be a GeoJSON geometry', parse(geometry(), BAD)],
  ['type', 'Must be a valid bounding box', parse(bbox(), [1])],
  ['type', 'Must have at least two coordinates', polygon([0, 0], [1], [1, 1], [0, 0])],
  ['format', 'Must be a valid email address', parse(a.email(), BAD)],
  ['format', 'Must be a valid UUID', parse(a.uuid(), BAD)],
  ['format', 'Must be a valid URL', parse(a.url(), BAD)],
  ['format', 'Must be a valid date', parse(a.date(), BAD)],
  ['format', 'Must be a valid date and time', parse(a.datetime(), BAD)],
  ['format', 'Must be a valid date and time', parse(instant(), BAD)],
  ['format', 'Must include a time zone', parse(a.datetime(), '2020-01-01T00:00:00')],
  ['format', 'Must be valid JSON', () => Link.parseJson(BAD)],
  ['format', 'Must be encoded in UTF-8 or UTF-16', () => Link.parseJson(Uint8Array.of(123, 228))],
  [
    'format',
    'Has too many digits',
    () => holder(a.json()).parseJson('{"it":12345678901234567891}'),
  ],
  ['format', 'Must be a whole number', parse(a.decimal({ scale: 0 }), '1.5')],
  [
    'format',
    'Must have at most 1 digit after the decimal point',
    parse(a.decimal({ scale: 1 }), '1.55'),
  ],
  [
    'format',
    'Must have at most 2 digits before the decimal point',
    parse(a.decimal({ precision: 4, scale: 2 }), '555'),
  ],
  [
    'format',
    'Must be more than -1 and less than 1',
    parse(a.decimal({ precision: 2, scale: 2 }), '5'),
  ],
  ['format', 'Must be a duration, such as 90m or PT1H30M', parse(duration(), BAD)],
  ['format', 'Must be a period with a start and an end', parse(interval(), BAD)],
  ['format', 'Must not end before it starts', parse(interval(), '2021-01-01/2020-01-01')],
  ['format', 'Must be a valid bounding box', text(bbox(), BAD)],
  ['format', 'Must end at the point where it starts', polygon([0, 0], [1, 0], [1, 1], [0, 1])],
  ['format', 'Must be a data type, such as uint8', parse(dtype(), BAD)],
  ['oneOf', 'Must be “a”, 2, or “no”', parse(a.oneOf(['a', 2, false, null]), BAD)],
  ['oneOf', 'Must be “yes”', parse(a.oneOf([true]), false)],
  ['oneOf', 'Must be “a” or “b”', parse(tagged, { it: BAD })],
  ['oneOf', 'Is not valid', parse(a.oneOf([null]), BAD)],
  ['min', 'Must be at least 1900', parse(a.integer({ min: 1900 }), 0)],
  ['max', 'Must be at most 100', parse(a.number({ max: 100 }), 120)],
  ['gt', 'Must be more than 0', parse(a.bigint({ gt: 0n }), '-1')],
  ['lt', 'Must be less than -0.50', parse(a.decimal({ lt: '-0.50' }), '1')],
  ['min', 'Must not be before May 17, 2024', parse(a.date({ min: '2024-05-17' }), '2000-01-01')],
  ['max', 'Must not be after May 17, 2024', parse(plainDate({ max: '2024-05-17' }), '2030-01-01')],
  ['gt', 'Must be after May 17, 2024', parse(interval({ gt: '2024-05-17' }), '2000-01-01/..')],
  ['lt', 'Must be before May 17, 2024', parse(a.date({ lt: '2024-05-17' }), '2030-01-01')],
  ['min', 'Must be at least 1 hour, 30 minutes', parse(duration({ min: 'PT1H30M' }), '1s')],
  ['max', 'Must be at most 90 minutes', parse(duration({ max: '90m' }), '2h')],
  ['multipleOf', 'Must be a multiple of 0.25', parse(a.number({ multipleOf: 0.25 }), 0.1)],
  ['minLength', 'Must have at least 8 characters', parse(a.string({ minLength: 8 }), BAD)],
  ['minLength', 'Must have at least 8 characters', parse(secret(a.string({ minLength: 8 })), BAD)],
  ['minLength', 'Must have at least 1 item', parse(a.list(one, { minLength: 1 }), [])],
  ['minLength', 'Must have at least 2 entries', parse(a.dict(one, { minLength: 2 }), {})],
  ['minLength', 'Must have at least 4 items', polygon([0, 0])],
  ['maxLength', 'Must have at most 2 bytes', parse(a.bytes({ maxLength: 2 }), 'AAAA')],
  ['maxLength', 'Must have at most 1 character', parse(a.string({ maxLength: 1 }), '5 bytes')],
  ['pattern', 'Is not in the expected format', parse(a.string({ pattern: /^a/ }), BAD)],
  ['unique', 'Is already in the list', parse(a.list(a.string(), { unique: true }), [BAD, BAD])],
  ['unique', 'Is already in use', parse(a.dict(one, { keys: lowerCase }), { a: 1, A: 2 })],
  ['unique', 'Is already in use', insert({ name: BAD }, { name: BAD })],
  ['index', 'Is not a valid position in the list', () => (parse(a.list(one), [])().it[5] = 1)],
  ['union', 'Is not valid', parse(a.union([one, a.boolean()]), BAD)],
  ['check', 'Is not valid', parse(a.string({ check: () => false }), BAD)],
  ['convert', 'Is not valid', parse(a.bigint({ convert: (given: string) => BigInt(given) }), BAD)],
  ['schema', 'Is not valid', parse(foreign, BAD)],
  [
    'invariant',
    'This combination of values is not allowed',
    () => a.model({}, { invariants: { never: () => false } }).parse({}),
  ],
  ['unknown', 'Is not allowed here', () => a.model({}, { unknown: 'reject' }).parse({ [BAD]: 1 })],
  ['once', 'Cannot be changed', () => (parse(a.integer({ once: true }), 1)().it = 2)],
  ['frozen', 'Cannot be changed', () => (holder(one, { frozen: true }).parse({ it: 1 }).it = 2)],
  ['decimal', 'Must have a point for decimals, and no thousands separator', text(one, '1,234')],
  ['dateOrder', 'Must be written as YYYY-MM-DD', text(a.date(), '3/4/2020')],
  ['secret', 'Must be entered again', parse(secret(a.string()), '[secret]')],
  ['secret', 'Cannot be read', parse(own({ code: 'secret', limit: 'envelope' }), BAD)],
  ['depth', 'Is nested too deeply', parse(a.json(), cyclic)],
  ['cycle', 'Must not contain itself', () => (link.next = link)],
  ['reference', 'Must refer to an existing record', insert({ name: BAD, parent: 9 })],
];

const CODES = [...ISSUE_CODES, 'reference'].sort();

test('every code is provoked here', () => {
  expect([...new Set(CASES.map(([code]) => code))].sort()).toEqual(CODES);
});

test.each(CASES)('%s: %s, in every language', (code, english, run) => {
  const stock = issueIn({}, run);
  expect(stock.code).toBe(code);
  expect(said(en, run)).toBe(english);
  const messages = Object.values(locales).map((locale) => said(locale, run));
  for (const message of messages) expect(message).not.toMatch(/^$|undefined|\[object|NaN|qqq/);
  // None is the stock message, and none was left in another language.
  expect(new Set([stock.message, ...messages]).size).toBe(messages.length + 1);
});

describe.each(Object.entries(locales))('%s', (_name, locale) => {
  test('has every code', () => {
    expect(Object.keys(locale).sort()).toEqual(CODES);
  });

  test('has a sentence for a kind of your own, whatever its limit', () => {
    // The message of `depth` never has the kind's limit.
    for (const code of ISSUE_CODES.filter((code) => code !== 'depth')) {
      for (const limit of [undefined, {}, [], 'constructor', 'scale', 3]) {
        const message = said(locale, parse(own({ code, limit }), BAD));
        expect(message).not.toMatch(/^$|undefined|\[object|function|NaN|qqq|something else/);
      }
    }
  });

  test('shows the limit in every sentence that has one', () => {
    const limited = CASES.filter(([code, english]) => code !== 'format' && /\d/.test(english));
    for (const [, english, run] of limited) {
      const message = said(locale, run);
      for (const digits of english.match(/\d+/g) ?? []) expect(message).toContain(digits);
    }
  });
});

test('numbers are written as the language does, with every digit', () => {
  const most = (field: a.FieldLike, value: unknown) => said(de, parse(field, value)).split(' ')[2];
  expect(most(a.number({ max: 12345.678901234 }), 1e9)).toBe('12.345,678901234');
  expect(most(a.number({ max: 0.1 + 0.2 }), 1)).toBe('0,30000000000000004');
  expect(most(a.number({ max: 1e-25 }), 1)).toBe(`0,${'0'.repeat(24)}1`);
  expect(most(a.number({ max: -0 }), 1)).toBe('0');
  const huge = 10n ** 30n + 1n;
  expect(most(a.bigint({ max: huge }), `${huge}0`)).toBe(`1${'.000'.repeat(9)}.001`);
  const fraction = '123456789'.repeat(15);
  expect(most(a.decimal({ max: `-9007199254740993.${fraction}` }), '1')).toBe(
    `-9.007.199.254.740.993,${fraction}`,
  );
});

test('plurals follow the language', () => {
  const most = (maxLength: number) => parse(a.string({ maxLength }), BAD);
  expect([0, 1, 2].map((count) => said(fr, most(count)).slice(23))).toEqual([
    '0 caractère',
    '1 caractère',
    '2 caractères',
  ]);
  expect(said(es, most(0))).toBe('Debe tener como máximo 0 caracteres');
  expect(said(pt, most(1))).toBe('Deve ter no máximo 1 caractere');
  expect(said(ja, most(2))).toBe('2文字以内にしてください');
  expect(said(zh, most(2))).toBe('不能超过2个字符');
});

test('a long list of choices is cut', () => {
  const upTo = (length: number) => parse(a.oneOf([...Array(length).keys()]), BAD);
  expect(said(de, upTo(10))).toBe('Muss 0, 1, 2, 3, 4, 5, 6, 7, 8 oder 9 sein');
  expect(said(en, upTo(250))).toBe('Must be 0, 1, 2, 3, 4, 5, 6, 7, or one of 242 others');
});

test.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])('a day does not shift in %s', (zone) => {
  vi.stubEnv('TZ', zone);
  expect(new Date().getTimezoneOffset()).not.toBe(0);
  const run = parse(a.date({ min: '2024-01-01' }), '2000-01-01');
  expect(said(de, run)).toBe('Darf nicht vor dem 1. Januar 2024 liegen');
  expect(said(ja, run)).toBe('2024年1月1日以降にしてください');
});

test.each([
  ['2024-05-17T22:30:00Z', /May 18, 2024\D+7:30 AM GMT\+9$/],
  ['2024-05-17 22:30:08', /May 18, 2024\D+7:30:08 AM GMT\+9$/],
  ['2024-05-17t22:30:00.25+09:00', /May 17, 2024\D+10:30:00.250 PM GMT\+9$/],
  ['2024-05-17T22:30:00.000001Z', /before 2024-05-17T22:30:00.000001Z$/],
])('the instant %s is shown in the local zone, and is not rounded', (min, expected) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const field = a.datetime({ min, assumeUtc: true });
  expect(said(en, parse(field, '2000-01-01T00:00:00Z'))).toMatch(expected);
});

test.each([
  ['P1Y2M3W4DT5H6M7.5S', '1 year, 2 months, 3 weeks, 4 days, 5 hours, 6 minutes, 7.5 seconds'],
  ['2M', '2 months'],
  ['250ms', '250 milliseconds'],
  ['5ns', '5ns'],
])('the duration %s is %s', (min, expected) => {
  expect(said(en, parse(duration({ min }), '0s'))).toBe(`Must be at least ${expected}`);
});

test('your own messages stay, and one code can be replaced', () => {
  expect(said(de, parse(a.number({ min: 1, message: 'Mine' }), 0))).toBe('Mine');
  expect(said({ ...de, schema: () => undefined }, parse(foreign, 1))).toBe(BAD);
});
