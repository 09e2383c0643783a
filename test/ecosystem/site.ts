import * as a from 'attrium';
import { bbox, dtype, geometry } from 'attrium/geo';
import { aesGcm, secret } from 'attrium/secret';
import { duration, instant, interval, plainDate } from 'attrium/temporal';
import * as z from 'zod';

const cipher = aesGcm({ keys: { first: new Uint8Array(32) }, current: 'first' });

/** A recursive model with a field of every add-on, and a schema of another library. */
export class Site extends a.model({
  id: a.integer({ gt: 0, doc: 'Its number', deprecated: 'use the shape' }),
  state: a.oneOf(['open', 1], { nullable: true, default: null }),
  parent: a.ref((): a.Class<Site> => Site, {
    optional: true,
    nullable: true,
    doc: 'What holds it',
  }),
  corner: a.tuple([a.number({ lt: 90 }), a.string()], { path: 'properties.corner' }),
  counts: a.dict(a.bigint(), { keys: a.string({ maxLength: 3 }) }),
  extra: z.object({ pair: z.tuple([z.literal(1), z.null()]), data: z.json() }),
  shape: geometry(),
  box: bbox(),
  cell: dtype(),
  day: plainDate(),
  seen: instant(),
  every: duration(),
  span: interval(),
  token: secret(a.string({ minLength: 4, default: 'swordfish' }), { cipher }),
}) {}

export const point = { type: 'Point', coordinates: [1, 2] };
export const data = {
  id: 1,
  parent: null,
  properties: { corner: [1, 'north'] },
  counts: { elm: '3' },
  extra: { pair: [1, null], data: { a: [1] } },
  shape: { type: 'GeometryCollection', geometries: [point] },
  box: [1, 2, 1, 2],
  cell: 'float32',
  day: '2020-02-29',
  seen: '2020-02-29T12:00:00.123456789Z',
  every: 'PT90M',
  span: '2020-01-01T00:00:00Z/..',
};
