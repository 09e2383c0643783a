import * as a from 'attrium';
import { table } from 'attrium/sql';
import { expect, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import { inEachDatabase, repositoryOf } from '../testing/databases.js';
import { itemsOf, orderOf, orders } from '../testing/orders.js';

const Item = a.model({
  id: a.integer({ optional: true }),
  name: a.string(),
  state: a.string({ optional: true }),
});
const Box = a.model({ id: a.integer({ optional: true }), label: a.string(), items: a.list(Item) });
const boxesWith = (key) =>
  table(Box, {
    name: 'boxes',
    key: 'id',
    children: {
      items: { table: table(Item, { name: 'items', key }), parent: 'box', position: 'place' },
    },
  });
const numbered = (length, make) => Array.from({ length }, (_, at) => make(at));
const HANDFUL = 16;

inEachDatabase((dialect) => {
  const serial = dialect === 'sqlite' ? 'INTEGER PRIMARY KEY' : 'serial PRIMARY KEY';

  test('each instance gets its own random key, and its children go to it', async () => {
    const Tagged = Box.extend({ id: a.uuid({ optional: true }) });
    const items = { table: table(Item, { name: 'items' }), parent: 'box' };
    const { stored, load } = await repositoryOf(
      dialect,
      table(Tagged, { name: 'boxes', children: { items } }),
    );
    const made = await stored.insertMany(
      numbered(40, (at) => ({ label: `${at % 30}`, items: [{ name: `${at}` }] })),
    );
    for (const box of made) expect((await load(box.id)).toJSON()).toEqual(box.toJSON());
  });

  test('a random integer as the default of a key goes to its own instance', async () => {
    const random =
      dialect === 'sqlite' ? 'abs(random()) % 1000000000000' : 'floor(random() * 1e12)';
    const { stored, load } = await repositoryOf(
      dialect,
      table(Item, { name: 'items' }),
      `CREATE TABLE items (id bigint PRIMARY KEY DEFAULT (${random}), name text, state text)`,
    );
    const made = await stored.insertMany(numbered(40, (at) => ({ name: `${at}` })));
    for (const item of made) expect((await load(item.id)).name).toBe(item.name);
  });

  testIf(dialect === 'postgres')(
    'rows that the database alters are told apart one by one',
    async () => {
      const { stored, load } = await repositoryOf(
        dialect,
        table(Item, { name: 'items' }),
        `CREATE TABLE items (id ${serial}, name char(5), state text)`,
      );
      const made = await stored.insertMany(['a', 'b', 'c'].map((name) => ({ name })));
      expect(await Promise.all(made.map(async ({ id }) => (await load(id)).name.trim()))).toEqual([
        'a',
        'b',
        'c',
      ]);
      expect(await stored.count()).toBe(3);
    },
  );

  test.each(['id', null])(
    '5,000 children move, or are upserted unchanged, in a handful of statements; key %s',
    async (key) => {
      const { stored, load, log } = await repositoryOf(dialect, boxesWith(key));
      const box = await stored.insert({
        label: 'x',
        items: numbered(5000, (at) => ({ name: `${at}` })),
      });
      for (const change of [
        (items) => items.shift(),
        (items) => items.unshift(new Item({ name: 'new' })),
        (items) => key && items.reverse(),
      ]) {
        change(box.items);
        log.length = 0;
        await stored.save(box);
        expect(log.length).toBeLessThan(HANDFUL);
        expect((await load(box.id)).toJSON()).toEqual(box.toJSON());
      }
      log.length = 0;
      const twin = await stored.upsert(a.copy(box));
      expect([log.length < HANDFUL, log.filter((text) => /^(UPDATE|DELETE)/.test(text))]).toEqual([
        true,
        [],
      ]);
      twin.items[7].name = 'edited';
      await stored.save(twin);
      expect((await load(box.id)).toJSON()).toEqual(twin.toJSON());
    },
  );

  test('2,000 parents whose children have a default take a handful of statements', async () => {
    const { stored, log } = await repositoryOf(
      dialect,
      boxesWith('id'),
      `CREATE TABLE boxes (id ${serial}, label text)`,
      `CREATE TABLE items (id ${serial}, name text, state text DEFAULT 'new', box bigint, place int)`,
    );
    log.length = 0;
    const made = await stored.insertMany(
      numbered(2000, (at) => ({
        label: `${at}`,
        items: [{ name: 'a' }, { name: 'b', state: 'old' }],
      })),
    );
    expect(log.length).toBeLessThan(2 * HANDFUL);
    expect(made[1999].items.map(({ state }) => state)).toEqual(['new', 'old']);
    expect((await stored.find((query) => query.orderBy('id'))).map((box) => box.toJSON())).toEqual(
      made.map((box) => box.toJSON()),
    );
  });

  test('a join to many gives each parent once, and limit counts parents', async () => {
    const { stored } = await repositoryOf(dialect, orders);
    await stored.insertMany(['ba', 'cd', 'zaa', ''].map(orderOf));
    const joined = (query) => query.innerJoin('lines', 'order_id', 'orders.id');
    const ids = async (refine) =>
      (await stored.find((query) => refine(joined(query)))).map(({ id }) => id);
    expect(await ids((query) => query.orderBy('orders.id', 'desc').limit(2))).toEqual([3, 2]);
    expect(await ids((query) => query.orderBy('item', 'desc').limit(2).offset(1))).toEqual([2, 1]);
    expect(await ids((query) => query.where('item', '=', 'a').orderBy('total'))).toEqual([1, 3]);
    expect(await stored.count(joined)).toBe(3);
    const streamed = [];
    for await (const order of stored.stream((query) =>
      joined(query).orderBy('item').orderBy('orders.id'),
    ))
      streamed.push(itemsOf(order));
    expect(streamed).toEqual(['ba', 'zaa', 'cd']);
  });

  testIf(dialect === 'postgres')(
    'a join that waits for a lock tests its conditions again',
    async () => {
      const { stored, db } = await repositoryOf(dialect, orders);
      await stored.insertMany(['ba', 'cd', 'zaa'].map(orderOf));
      const locking = (query) =>
        query
          .innerJoin('lines', 'order_id', 'orders.id')
          .where('version', '=', 0)
          .orderBy('item', 'desc');
      expect(await stored.count((query) => locking(query).forShare('lines'))).toBe(3);
      const trx = await db.startTransaction().execute();
      await trx.updateTable('orders').set({ version: 1 }).where('id', '=', 1).execute();
      const waiting = stored.find((query) => locking(query).forUpdate());
      await new Promise((resolve) => setTimeout(resolve, 100));
      await trx.commit().execute();
      expect((await waiting).map(({ id }) => id)).toEqual([3, 2]);
    },
  );
});
