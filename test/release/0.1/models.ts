import * as a from 'attrium';
import { bbox, dtype, geometry } from 'attrium/geo';
import { aesGcm, secret } from 'attrium/secret';
import { table } from 'attrium/sql';
import { duration, instant, interval, plainDate } from 'attrium/temporal';

const key = Uint8Array.from({ length: 32 }, (_, index) => index);
export const cipher = aesGcm({ keys: { k1: key }, current: 'k1' });

const cents = a.defineField({
  kind: 'cents',
  parse: (input) => (typeof input === 'string' ? Math.round(Number(input) * 100) : input),
  toJson: (stored) => (stored / 100).toFixed(2),
  sql: 'text',
});

class Card extends a.model({ by: a.oneOf(['card']), pin: secret(a.integer(), { cipher }) }) {}
class Cash extends a.model({ by: a.oneOf(['cash']) }) {}
class Folder extends a.model(
  { name: a.string(), folders: a.list(a.ref(() => Folder)) },
  { unknown: 'keep' },
) {}

/** A field of every kind that can be stored, and kept keys. */
export class Sample extends a.model(
  {
    id: a.integer({ optional: true }),
    version: a.integer({ default: 0 }),
    title: a.string({ minLength: 1, maxLength: 40, path: 'meta.title' }),
    email: a.email(),
    uuid: a.uuid(),
    url: a.url(),
    ratio: a.number({ min: 0, lt: 1e21 }),
    big: a.bigint(),
    huge: a.bigint(),
    active: a.boolean(),
    size: a.oneOf(['s', 'm']),
    mixed: a.oneOf([1, 'one', true]),
    day: a.date({ min: '1900-01-01' }),
    at: a.datetime(),
    data: a.json(),
    anything: a.unknown(),
    note: a.string({ optional: true }),
    closed: a.datetime({ nullable: true }),
    either: a.string({ optional: true, nullable: true }),
    label: a.string({ fallback: () => 'unnamed' }),
    tags: a.list(a.string(), { unique: true, maxLength: 5 }),
    stock: a.dict(a.list(a.bigint())),
    pair: a.tuple([a.date(), a.number()]),
    code: a.union([a.integer(), a.string()]),
    paid: a.union([Card, Cash]),
    root: Folder,
    price: cents(),
    born: plainDate(),
    seen: instant(),
    takes: duration(),
    valid: interval(),
    shape: geometry({ bbox: 'box' }),
    box: bbox({ optional: true }),
    type: dtype(),
    token: secret(a.string(), { cipher }),
    codes: a.list(secret(a.datetime(), { cipher })),
  },
  { unknown: 'keep' },
) {}

export const columns = { active: 'is_active', huge: { type: 'text' }, either: { type: 'json' } };
const samples = table(Sample, {
  name: 'samples',
  version: 'version',
  columns,
});

class Seat extends a.model({ at: a.datetime(), seat: a.string(), taken: a.boolean() }) {}

/** A time in a key has a spelling of its own. */
const seats = table(Seat, { name: 'seats', key: ['at', 'seat'] });

export const full = {
  rev: { kept: [1, null, {}] },
  id: 1,
  meta: { before: true, title: 'Zoë\'s "map" \\ 🗺', after: null },
  email: 'zoë@example.com',
  uuid: '123E4567-e89b-12d3-a456-426614174000',
  url: 'https://example.com/a%20b?q=1#top',
  ratio: 0.1 + 0.2,
  big: '-9223372036854775808',
  huge: '123456789012345678901234567890',
  active: true,
  size: 'm',
  mixed: 1,
  day: '2024-02-29',
  at: '2024-05-17 22:31:08.123456+05:45',
  data: { z: 1, a: [null, 'x', 1e-7] },
  anything: ['a', { b: false }],
  note: '',
  closed: '2020-01-01T00:00:00Z',
  either: null,
  label: 'named',
  tags: ['b', 'a'],
  stock: { z: ['1', '9007199254740993'], a: [] },
  pair: ['1999-12-31', -2.5],
  code: '7',
  paid: { by: 'card', pin: 1234 },
  root: { colour: 'red', name: 'top', folders: [{ name: 'sub', folders: [], hidden: true }] },
  price: '12.50',
  born: '1815-12-10',
  seen: '2024-05-17T22:31:08.123456-03:00',
  takes: '90m',
  valid: '2024-01-01/..',
  shape: { type: 'Point', coordinates: [179.5, -16.6], title: 'foreign' },
  box: [179.5, -16.6, 179.5, -16.6],
  type: '>f4',
  token: 'open sesame',
  codes: ['2001-02-03T04:05:06+01:00'],
};
const { rev, note, either, label, box, ...required } = full;
export const sparse = {
  ...required,
  ...{ id: 2, meta: { title: 'x' }, active: false, mixed: 'one', data: null, closed: null },
  ...{ tags: [], stock: {}, code: 7, paid: { by: 'cash' }, codes: [] },
};
const seat = { at: '2030-05-01T20:00:00+02:00', seat: 'A1', taken: true };

export const tables = [
  {
    table: samples,
    instances: () => [full, sparse].map((data) => Sample.parse(data)),
    keys: [1, 2],
    change: (sample) => sample.tags.push('c'),
  },
  {
    table: seats,
    instances: () => [new Seat(seat)],
    keys: [{ at: seat.at, seat: seat.seat }],
    change: (loaded) => (loaded.taken = false),
  },
];
