// Uses every entry point that needs no optional peer. It has only syntax that Node can strip.
import assert from 'node:assert/strict';
import * as a from 'attrium';
import { bbox, geometry } from 'attrium/geo';
import { de } from 'attrium/locales';
import { aesGcm, secret } from 'attrium/secret';
import { plainDate } from 'attrium/temporal';

const cipher = aesGcm({ keys: { first: new Uint8Array(32).fill(7) }, current: 'first' });

export class Shop extends a.model(
  {
    name: a.string({ minLength: 1 }),
    opens: a.integer({ min: 0, max: 24 }),
    closes: a.integer({ min: 0, max: 24 }),
    tags: a.list(a.string(), { default: () => [] }),
    founded: plainDate(),
    place: geometry({ bbox: 'bounds' }),
    bounds: bbox({ optional: true }),
    doorCode: secret(a.string(), { cipher }),
  },
  { invariants: { 'closes after it opens': (shop) => shop.closes > shop.opens } },
) {
  get hours(): number {
    return this.closes - this.opens;
  }
}

const shop = new Shop({
  name: 'Corner Books',
  opens: 9,
  closes: 18,
  founded: '1999-04-01',
  place: { type: 'Point', coordinates: [4, 52] },
  doorCode: 'open sesame',
});

const changed: unknown[] = [];
a.watch(shop, (changes) => changed.push(...changes.map(({ to }) => to)));
shop.closes = 20;
assert.throws(() => (shop.opens = 21), /closes after it opens/);
// @ts-expect-error the published types refuse it too
assert.throws(() => shop.tags.push(7), a.ValidationError);
assert.deepEqual(changed, [20]);

const saved = JSON.stringify(shop);
assert.doesNotMatch(saved, /sesame/);

const loaded: Shop = Shop.parseJson(saved);
assert.equal(loaded.hours, 11);
assert.equal(loaded.founded.year, 1999);
assert.deepEqual(loaded.bounds, [4, 52, 4, 52]);
assert.equal(loaded.doorCode.reveal(), 'open sesame');
assert.equal(Shop.safeParse({}).success, false);

a.configure({ messages: de });
assert.throws(() => (shop.closes = 25), /Darf höchstens 24 sein/);
assert.throws(() => (shop.name = ''), /Muss mindestens 1 Zeichen haben/);
a.configure({ messages: {} });
