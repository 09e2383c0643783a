import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import * as a from 'attrium';
import { bbox, dtype, geometry } from 'attrium/geo';
import { aesGcm, secret } from 'attrium/secret';
import { duration, instant, interval, plainDate } from 'attrium/temporal';
import { expect, test } from 'vitest';
import { isGenerated, testIf } from '../../test/support/applies.js';

const cipher = aesGcm({ keys: { k1: new Uint8Array(32) }, current: 'k1' });
const point = { type: 'Point', coordinates: [1, 2] };
const collection = (...geometries) => ({ type: 'GeometryCollection', geometries });
class Tree extends a.model({ kids: a.list(a.ref(() => Tree)) }) {}

// Ajv generates code.
testIf(isGenerated).each([
  ['plainDate', plainDate(), ['2020-02-29'], ['2021-02-29', 5]],
  ['instant', instant(), ['2020-01-01T00:00:00.123456789Z'], ['2020-01-01T00:00:00']],
  ['instant, assumeUtc', instant({ assumeUtc: true }), ['2020-01-01T00:00:00'], ['2020-01-01']],
  ['duration', duration(), ['90m', '-P1DT0.5S', { hours: 1 }], ['90', 90, {}, { hour: 1 }]],
  [
    'interval',
    interval(),
    ['2020-01-01T00:00:00Z/..', '/2020-01-01', { start: null, end: '2020-01-01' }],
    ['2020-01-01', { start: null }],
  ],
  [
    'bbox',
    bbox(),
    [
      [0, 0, 1, 1],
      [0, 0, 0, 1, 1, 1],
    ],
    [
      [0, 0, 1, 1, 1],
      [0, 0, 1, '1'],
    ],
  ],
  ['dtype', dtype(), ['float32', '>u2'], ['f3']],
  [
    'geometry',
    geometry(),
    [point, collection(collection(point)), { type: 'Feature', geometry: point }],
    [collection(null), { ...point, properties: {} }, { type: 'Feature', geometry: null }],
  ],
  [
    'geometry, narrowed',
    geometry({ types: ['Point'], nullable: true }),
    [point, null, { type: 'Feature', geometry: null }],
    [collection(point)],
  ],
  ['secret', secret(a.string({ minLength: 3, nullable: true })), ['long', null], ['no']],
  ['secret, sealed', secret(a.integer(), { cipher }), [1234], ['1234', '[secret]']],
  ['secret, recursive', secret(Tree, { cipher }), [{ kids: [{ kids: [] }] }], [{ kids: [{}] }]],
])('Ajv agrees with the JSON Schema of %s', (_, field, good, bad) => {
  const Box = a.model({ value: field });
  const ajv = addFormats(new Ajv2020({ strictTypes: false }));
  const [takes, gives] = ['input', 'output'].map((io) => ajv.compile(a.toJsonSchema(Box, { io })));
  for (const value of good) {
    const written = Box.parse({ value }).toJSON();
    expect([takes({ value }), gives(written)]).toEqual([true, true]);
    // The input schema of a secret describes its plain value alone.
    if (!field.sensitive) expect(takes(written)).toBe(Box.safeParse(written).success);
  }
  for (const value of bad) {
    expect([takes({ value }), Box.safeParse({ value }).success]).toEqual([false, false]);
  }
});

test("a secret's default is in no JSON Schema", () => {
  const Config = a.model({ token: secret(a.string({ default: 'correct-horse' })) });
  expect(JSON.stringify(a.toJsonSchema(Config))).not.toContain('correct-horse');
});

test("a secret's input schema is its field's, marked as one that is only written", () => {
  const Login = a.model({
    password: secret(a.string({ minLength: 8 })),
    pin: secret(a.integer({ min: 0 }), { cipher }),
    mail: secret(a.email()),
  });
  const { password, pin, mail } = a.toJsonSchema(Login).properties;
  expect(password).toEqual({ type: 'string', minLength: 8, format: 'password', writeOnly: true });
  expect(pin).toMatchObject({ type: 'integer', minimum: 0, writeOnly: true });
  expect(pin).not.toHaveProperty('format');
  expect(mail).toMatchObject({ format: 'email', writeOnly: true });
  expect(JSON.stringify(a.toJsonSchema(Login, { io: 'output' }))).not.toContain('writeOnly');
});
