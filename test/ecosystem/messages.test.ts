import { readFileSync } from 'node:fs';
import * as a from 'attrium';
import { secret } from 'attrium/secret';
import { afterEach, beforeEach, expect, test } from 'vitest';
import * as z from 'zod';
import { errorOf } from '../support/refusal.js';

const NAMES: Record<string, string> = {
  string: 'Text',
  number: 'eine Zahl',
  integer: 'eine ganze Zahl',
  bigint: 'eine ganze Zahl',
  boolean: 'ja oder nein',
  array: 'eine Liste',
  list: 'eine Liste',
  object: 'ein Objekt',
  json: 'JSON',
  encoding: 'UTF-8 oder UTF-16',
  email: 'eine E-Mail-Adresse',
  uuid: 'eine UUID',
  url: 'eine URL',
  date: 'ein Datum',
  datetime: 'ein Zeitpunkt',
  zone: 'eine Zeitzone',
};
const name = (limit: unknown) => NAMES[`${limit}`] ?? `${limit}`;
const unit = (value: unknown) => (typeof value === 'string' ? 'Zeichen' : 'Einträge');

/** Every code, or this does not compile. No sentence looks at the stock message. */
const german: Required<a.Messages> = {
  required: 'fehlt',
  type: ({ limit = 'object' }) =>
    typeof limit === 'number' ? `muss ${limit} Einträge haben` : `erwartet: ${name(limit)}`,
  format: ({ limit }) => `erwartet: ${name(limit)}`,
  oneOf: ({ limit, value }) => `${value} ist keins von ${(limit as unknown[]).join(', ')}`,
  min: ({ limit, value }) => `${value} liegt unter ${limit}`,
  max: ({ limit, value }) => `${value} liegt über ${limit}`,
  gt: ({ limit }) => `muss über ${limit} liegen`,
  lt: ({ limit }) => `muss unter ${limit} liegen`,
  multipleOf: ({ limit }) => `kein Vielfaches von ${limit}`,
  minLength: ({ limit, value }) => `mindestens ${limit} ${unit(value)}`,
  maxLength: ({ limit, value }) => `höchstens ${limit} ${unit(value)}`,
  pattern: ({ limit }) => `passt nicht zu ${limit}`,
  unique: ({ path, value }) => `${value ?? `Eintrag ${path.at(-1)}`} ist doppelt`,
  index: ({ limit }) => (limit === undefined ? 'ließe eine Lücke' : `nur 0 bis ${limit}`),
  union: ({ limit }) => `erwartet: ${(limit as unknown[]).map(name).join(' oder ')}`,
  check: ({ value }) => `${value} ist ungültig`,
  convert: 'nicht lesbar',
  schema: 'passt nicht zum Schema',
  invariant: ({ limit }) => `verletzt die Regel „${limit}“`,
  unknown: ({ path }) => `${path.at(-1)} ist unbekannt`,
  once: 'schon festgelegt',
  frozen: 'unveränderlich',
  decimal: ({ value }) => `Komma in ${value} ist mehrdeutig`,
  dateOrder: ({ value }) => `Tag und Monat in ${value} sind mehrdeutig`,
  secret: 'Geheimnis nicht lesbar',
  depth: ({ limit }) => `tiefer als ${limit} Ebenen`,
  cycle: 'enthielte sich selbst',
};

beforeEach(() => a.configure({ messages: german }));
afterEach(() => a.configure({ messages: {} }));

const holder = (it: a.FieldLike, options?: object) => a.model({ it }, options);
const parse = (field: a.FieldLike, it: unknown) => () => holder(field).parse({ it });
const text = (field: a.FieldLike, it: string) => () => holder(field).parseText({ it });
const numbers = (options = {}) =>
  a.model({ it: a.list(a.number(), options) }).parse({ it: [1, 2] }).it;

class Knoten extends a.model({ next: a.ref((): a.Class<Knoten> => Knoten, { optional: true }) }) {}
const knot = new Knoten();
const cyclic: unknown[] = [];
cyclic.push(cyclic);
const lowerCase = a.string({ convert: (key: string) => key.toLowerCase() });
const tagged = ['a', 'b'].map((tag) => holder(a.oneOf([tag])));

const cases: [a.IssueCode, string, () => unknown][] = [
  ['required', 'fehlt', parse(a.string(), undefined)],
  ['type', 'erwartet: Text', parse(a.string(), 1)],
  ['type', 'erwartet: eine ganze Zahl', parse(a.integer(), 1.5)],
  ['type', 'erwartet: eine ganze Zahl', parse(a.bigint(), 1)],
  ['type', 'erwartet: eine Zahl', text(a.number(), 'x')],
  ['type', 'erwartet: ja oder nein', text(a.boolean(), 'x')],
  ['type', 'erwartet: eine Liste', parse(a.list(a.string()), 1)],
  ['type', 'erwartet: ein Objekt', parse(a.dict(a.string()), 1)],
  ['type', 'erwartet: ein Objekt', parse(a.string({ path: 'it.inner', optional: true }), 1)],
  ['type', 'erwartet: ein Objekt', () => new Knoten({ ...knot })],
  ['type', 'erwartet: JSON', parse(a.json(), Number.NaN)],
  ['type', 'erwartet: URL', parse(a.instanceOf(URL), 1)],
  ['type', 'erwartet: Knoten', parse(Knoten, new (a.model({}))())],
  ['type', 'muss 2 Einträge haben', parse(a.tuple([a.string(), a.string()]), [])],
  ['format', 'erwartet: eine E-Mail-Adresse', parse(a.email(), 'x')],
  ['format', 'erwartet: eine UUID', parse(a.uuid(), 'x')],
  ['format', 'erwartet: eine URL', parse(a.url(), 'x')],
  ['format', 'erwartet: ein Datum', parse(a.date(), 'x')],
  ['format', 'erwartet: ein Zeitpunkt', parse(a.datetime(), 'x')],
  ['format', 'erwartet: eine Zeitzone', parse(a.datetime(), '2020-01-01T00:00:00')],
  ['format', 'erwartet: JSON', () => Knoten.parseJson('{')],
  ['format', 'erwartet: UTF-8 oder UTF-16', () => Knoten.parseJson(Uint8Array.of(0x7b, 0xe4))],
  ['oneOf', 'c ist keins von a, b', parse(a.oneOf(['a', 'b']), 'c')],
  ['oneOf', 'c ist keins von a, b', parse(a.union(tagged), { it: 'c' })],
  ['min', '-1 liegt unter 0', parse(a.bigint({ min: 0n }), '-1')],
  ['max', '2021-01-01 liegt über 2020-01-01', parse(a.date({ max: '2020-01-01' }), '2021-01-01')],
  ['gt', 'muss über 0 liegen', parse(a.number({ gt: 0 }), 0)],
  ['lt', 'muss unter 0 liegen', parse(a.number({ lt: 0 }), 0)],
  ['multipleOf', 'kein Vielfaches von 0.5', parse(a.number({ multipleOf: 0.5 }), 0.2)],
  ['minLength', 'mindestens 2 Zeichen', parse(a.string({ minLength: 2 }), '')],
  ['maxLength', 'höchstens 2 Einträge', () => numbers({ maxLength: 2 }).push(3)],
  ['pattern', 'passt nicht zu /^a/', parse(a.string({ pattern: /^a/ }), 'b')],
  ['unique', '2 ist doppelt', () => numbers({ unique: true }).push(2)],
  ['unique', 'Eintrag 1 ist doppelt', parse(a.list(Knoten, { unique: true }), [{}, {}])],
  ['unique', 'A ist doppelt', parse(a.dict(a.number(), { keys: lowerCase }), { a: 1, A: 2 })],
  ['index', 'nur 0 bis 2', () => (numbers()[5] = 1)],
  ['index', 'nur 0 bis 2', () => (numbers().length = 5)],
  ['index', 'ließe eine Lücke', () => delete numbers()[0]],
  ['union', 'erwartet: Text oder Knoten', parse(a.union([a.string(), Knoten]), 1)],
  ['check', '1 ist ungültig', parse(a.number({ check: (value) => value > 1 }), 1)],
  ['convert', 'nicht lesbar', parse(a.bigint({ convert: (given: string) => BigInt(given) }), 'x')],
  ['schema', 'passt nicht zum Schema', parse(z.string(), 1)],
  [
    'invariant',
    'verletzt die Regel „nie“',
    () => a.model({}, { invariants: { nie: () => false } }).parse({}),
  ],
  ['unknown', 'x ist unbekannt', () => a.model({}, { unknown: 'reject' }).parse({ x: 1 })],
  ['unknown', 'nxt ist unbekannt', () => a.assign(knot, { nxt: 1 } as never)],
  [
    'once',
    'schon festgelegt',
    () => (new (a.model({ it: a.number({ once: true }) }))({ it: 1 }).it = 2),
  ],
  [
    'frozen',
    'unveränderlich',
    () => a.assign(holder(a.number(), { frozen: true }).parse({ it: 1 }), { it: 2 } as never),
  ],
  ['decimal', 'Komma in 1,234 ist mehrdeutig', text(a.number(), '1,234')],
  ['dateOrder', 'Tag und Monat in 3/4/2020 sind mehrdeutig', text(a.date(), '3/4/2020')],
  [
    'secret',
    'Geheimnis nicht lesbar',
    () => {
      const Login = holder(secret(a.string()));
      return Login.parse(Login.parse({ it: 'x' }).toJSON());
    },
  ],
  ['depth', 'tiefer als 256 Ebenen', parse(a.json(), cyclic)],
  ['cycle', 'enthielte sich selbst', () => (knot.next = knot)],
];

test.each(cases)('%s: %s', (code, message, run) => {
  const error = errorOf(run);
  expect(error.issues).toMatchObject([{ code, message }]);
  expect(error.message.endsWith(`: ${message}`)).toBe(true);
});

test('every code is tried here, and has a row in the manual', () => {
  const codes = Object.keys(german).sort();
  expect([...new Set(cases.map(([code]) => code))].sort()).toEqual(codes);
  const page = readFileSync(new URL('../../docs/integrations.md', import.meta.url), 'utf8');
  const [table = ''] = /^\| Code \|.*?\n\n/ms.exec(page) ?? [];
  const listed = table
    .split('\n')
    .flatMap((row) => row.split('|')[1]?.match(/(?<=`)\w+(?=`)/g) ?? []);
  expect(listed.sort()).toEqual(codes);
});

test("the user's own words stay, and so does a message that a function leaves alone", () => {
  expect(parse(a.number({ min: 1, message: 'mine' }), 0)).toThrow('Model.it: mine');
  expect(parse(a.number({ check: () => 'mine' }), 0)).toThrow('Model.it: mine');
  a.configure({ messages: { min: () => undefined } });
  expect(parse(a.number({ min: 1 }), 0)).toThrow('Model.it: expected at least 1, got 0');
});
