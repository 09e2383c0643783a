import * as a from 'attrium';
import { bbox, type Dtype, dtype, geometry } from 'attrium/geo';
import { aesGcm, type Secret, secret } from 'attrium/secret';
import { duration, type Interval, instant, interval, plainDate, Temporal } from 'attrium/temporal';
import type { BBox, Feature, Geometry, MultiPolygon, Point, Polygon } from 'geojson';
import { typeOf } from './expect.js';

declare const polygon: Polygon;
declare const point: Point;
declare const feature: Feature<Polygon>;

export class Scene extends a.model({
  day: plainDate({
    min: '2020-01-01',
    max: new Date(),
    default: () => Temporal.Now.plainDateISO(),
  }),
  at: instant({ min: Temporal.Now.instant(), assumeUtc: true, nullable: true }),
  takes: duration({ max: { hours: 2 }, check: (takes) => takes.sign > 0 }),
  span: interval({ optional: true }),
  shape: geometry({ types: ['Polygon', 'MultiPolygon'], bbox: 'box' }),
  any: geometry({ optional: true, nullable: true }),
  box: bbox({ optional: true }),
  type: dtype({ default: Float32Array }),
}) {}

const scene = new Scene({ at: new Date(), takes: '90m', shape: feature, any: point });
typeOf(scene.day).is<Temporal.PlainDate>();
typeOf(scene.at).is<Temporal.Instant | null>();
typeOf(scene.takes).is<Temporal.Duration>();
typeOf(scene.span).is<Interval | undefined>();
typeOf(scene.shape).is<Polygon | MultiPolygon>();
typeOf(scene.any).is<Geometry | null | undefined>();
typeOf(scene.box).is<BBox | undefined>();
typeOf(scene.type).is<Dtype>();
typeOf(scene.toJSON().at).is<string | null>();
typeOf(scene.toJSON().shape).is<Polygon | MultiPolygon>();
scene.shape = polygon;
a.assign(scene, { span: { start: new Date(), end: null }, type: '<f4', box: [0, 0, 1, 1] });
a.copy(scene, { span: scene.span });
// @ts-expect-error: not one of its types
scene.shape = point;
// @ts-expect-error: a number has no unit
a.assign(scene, { takes: 90 });
// @ts-expect-error: no such type
geometry({ types: ['Circle'] });
// @ts-expect-error: a day has no zone
plainDate({ assumeUtc: true });

const cipher = aesGcm({ keys: { k1: new Uint8Array(32) }, current: 'k1' });

class User extends a.model({ admin: a.boolean() }) {}

export class Account extends User.extend({
  token: secret(a.string(), { cipher, authorize: (user) => user.admin }),
  pin: secret(a.integer({ optional: true })),
  note: secret(a.string(), { nullable: true, default: null }),
  spare: secret(a.string({ default: 'x' })),
  owner: secret(User, { optional: true }),
  codes: a.list(secret(a.string()), { default: [] }),
}) {}

export class Vault extends a.model({
  open: a.boolean(),
  code: secret(a.string(), { authorize: (vault: { open: boolean }) => vault.open }),
}) {}

const account = new Account({ admin: true, token: 'plain' });
typeOf(account.token).is<Secret<string>>();
typeOf(account.token.reveal()).is<string>();
typeOf(account.pin).is<Secret<number> | undefined>();
typeOf(account.note).is<Secret<string> | null>();
typeOf(account.spare).is<Secret<string>>();
typeOf(account.owner).is<Secret<User> | undefined>();
typeOf(account.codes).is<Secret<string>[]>();
typeOf(account.toJSON().token).is<string>();
typeOf(a.snapshot(account).token).is<Secret<string>>();
account.spare = account.token;
a.assign(account, { token: 'other', pin: 1234, note: account.token });
// @ts-expect-error: the wrapped field takes numbers
a.assign(account, { pin: '1234' });
// @ts-expect-error: a secret of another type
account.pin = account.token;
// @ts-expect-error: the token is required
new Account({ admin: true });
// @ts-expect-error: misspelt
secret(a.string(), { ciper: cipher });
