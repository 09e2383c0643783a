import * as a from 'attrium';
import { bbox, dtype, geometry } from 'attrium/geo';
import { aesGcm, Secret, secret } from 'attrium/secret';
import { table } from 'attrium/sql';
import { duration, instant, interval, plainDate } from 'attrium/temporal';

const key = Uint8Array.from({ length: 32 }, (_, index) => index);
const cipher = aesGcm({ keys: { k1: key }, current: 'k1' });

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

export const samples = table(Sample, {
  name: 'samples',
  version: 'version',
  columns: { active: 'is_active', huge: { type: 'text' }, either: { type: 'json' } },
});

class Seat extends a.model({ at: a.datetime(), seat: a.string(), taken: a.boolean() }) {}

/** A time in a key has a spelling of its own. */
export const seats = table(Seat, { name: 'seats', key: ['at', 'seat'] });

/** What a program sees of a value, as plain data: each attribute as it reads, secrets revealed. */
function readAll(value) {
  if (value instanceof Secret) return { secret: readAll(value.reveal()) };
  if (value instanceof Date) return { date: value.toISOString() };
  if (value === undefined || typeof value === 'bigint') return { [typeof value]: String(value) };
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(readAll);
  if (value[Symbol.toStringTag]?.startsWith('Temporal.')) return { temporal: String(value) };
  const isModel = [Sample, Seat, Card, Cash, Folder].some((model) => value instanceof model);
  const names = isModel ? a.attributesOf(value).map(({ name }) => name) : Object.keys(value);
  return Object.fromEntries(names.map((name) => [name, readAll(value[name])]));
}

/** All that an instance holds. Its JSON is text, so that order counts, less the random nonces. */
export const contentOf = (instance) => ({
  reads: readAll(instance),
  json: JSON.stringify(instance).replaceAll(/(attrium-secret:v1:k1):[\w:-]+/g, '$1'),
});
