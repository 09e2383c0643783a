import * as a from 'attrium';
import { aesGcm, secret } from 'attrium/secret';
import { ConflictError, type Dialect, liveRows, repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import { inEachDatabase, rejectedIssues, rejection, repositoryOf } from '../testing/databases.js';
import { children, itemsOf, Line, lines, Order, orderOf, orders } from '../testing/orders.js';

const id = a.integer();

async function shop(dialect: Dialect, declared = orders) {
  const made = await repositoryOf(dialect, declared);
  await made.stored.insertMany(['abc', '', 'de'].map(orderOf));
  made.writes();
  return made;
}

const declare = (list: object, model: a.Class<a.AnyModel> = Order) =>
  table(model, { name: 'orders', children: { lines: { ...children.lines, ...list } } } as never);

test.each<[string, () => unknown]>([
  ['expected the result of table()', () => declare({ table: 'lines' })],
  ['expected a column for each attribute of the key', () => declare({ parent: ['a', 'b'] })],
  ['but item is taken', () => declare({ parent: 'item' })],
  ['unknown name "order"', () => declare({ order: 'place' })],
  ['children need a list of one model', () => declare({}, a.model({ id, lines: a.list(id) }))],
  [
    'use default: () => []',
    () => declare({}, a.model({ id, lines: a.list(Line, { optional: true }) })),
  ],
  [
    'Line, which their table has',
    () => declare({}, a.model({ id, lines: a.list(Line.extend({ more: id })) })),
  ],
  ['a table with children needs a key', () => declare({}, a.model({ lines: a.list(Line) }))],
  ['cannot have children of their own', () => declare({ table: orders })],
  [
    'children have no version',
    () => declare({ table: table(Line, { name: 'l', version: 'count' }) }),
  ],
  [
    'need the option position',
    () => declare({ table: table(Line, { name: 'l', key: null }), position: undefined }),
  ],
  ['needs a repository', () => liveRows(new Sqlite(':memory:'), orders)],
])('a declaration is refused: %s', (message, make) => {
  expect(make).toThrow(message);
});

inEachDatabase((dialect) => {
  test('an order is inserted with its lines, which get their keys, and loads as it was', async () => {
    const { stored, load, run, writes } = await shop(dialect);
    const order = await stored.insert(orderOf('xy'));
    expect(writes()).toEqual(['INSERT orders', 'INSERT lines']);
    expect(order.lines.map((line) => line.id)).toEqual([6, 7]);
    expect(await load(4)).toStrictEqual(order);
    const rows = await run(
      'SELECT item, CAST(place AS TEXT) AS place FROM lines WHERE order_id = 4 ORDER BY id',
    );
    expect(rows).toEqual([
      { item: 'x', place: '0' },
      { item: 'y', place: '1' },
    ]);
    expect([await stored.verify(), await stored.audit()]).toEqual([[], []]);
  });

  test('find and stream keep order and limit, and do not query for each parent', async () => {
    const { stored, log } = await shop(dialect);
    const joined = await stored.find((query) =>
      query
        .innerJoin('lines', 'order_id', 'orders.id')
        .distinct()
        .orderBy('orders.id', 'desc')
        .limit(1),
    );
    expect(joined.map(itemsOf)).toEqual(['de']);
    await stored.insertMany(Array.from({ length: 1100 }, (_, n) => orderOf(`${n}`)));
    log.length = 0;
    const found = await stored.find((query) => query.orderBy('id', 'desc'));
    const streamed = [];
    for await (const order of stored.stream((query) => query.orderBy('id', 'desc')))
      streamed.push(order);
    expect(log.length).toBeLessThan(10);
    expect([found.length, ...[0, -2, -1].map((at) => itemsOf(found.at(at)))]).toEqual([
      1103,
      '1099',
      '',
      'abc',
    ]);
    expect(streamed.map(itemsOf)).toEqual(found.map(itemsOf));
  });

  test.each<[string, (lines: Line[]) => unknown, string[]]>([
    ['a changed line', (all) => all[1] && a.assign(all[1], { item: 'z' }), ['UPDATE lines']],
    [
      'new lines',
      (all) => all.push(new Line({ item: 'y' }), new Line({ item: 'z' })),
      ['INSERT lines'],
    ],
    ['a removed line', (all) => all.pop(), ['DELETE lines']],
    ['two lines that swap', (all) => all.reverse(), ['UPDATE lines', 'UPDATE lines']],
    [
      'a line with another key',
      (all) => all[0] && (all[0].id = 50),
      ['DELETE lines', 'INSERT lines'],
    ],
  ])('save writes only %s, and counts the version up', async (_name, change, expected) => {
    const { stored, load, writes } = await shop(dialect);
    const order = await stored.save(await load(1));
    await stored.save(order.edit(change));
    await stored.save(order);
    expect([writes(), order.version]).toEqual([['UPDATE orders', ...expected], 1]);
    expect(await load(1)).toEqual(order);
  });

  test('a stale order writes nothing, and cannot be removed', async () => {
    const { stored, load } = await shop(dialect);
    const [first, second] = [await load(1), await load(1)];
    await stored.save(first.edit((all) => all.reverse()));
    await expect(stored.save(second.edit((all) => all.pop()))).rejects.toThrow(ConflictError);
    await expect(stored.remove(second)).rejects.toThrow(ConflictError);
    expect(await load(1)).toEqual(first);
  });

  test('without a version, two saves cannot add up to an order that breaks the invariant', async () => {
    const { stored, load } = await shop(
      dialect,
      table(Order, { name: 'orders', children }) as never,
    );
    const [first, second, third] = [await load(1), await load(1), await load(1)];
    await stored.save(first.edit((all) => all.pop()));
    const adding = second.edit((all) => all.push(new Line({ item: 'z' })));
    await expect(stored.save(adding)).rejects.toThrow(ConflictError);
    await expect(stored.save(third.edit((all) => all.reverse()))).rejects.toThrow(ConflictError);
    expect(await load(1)).toEqual(first);
  });

  describe('lines without keys, in an order without a version', () => {
    const Item = a.model({ item: a.string(), count: a.integer({ default: 1 }) });
    type Items = InstanceType<typeof Item>[];
    const baskets = table(a.model({ id, lines: a.list(Item) }), {
      name: 'orders',
      children: { lines: { ...children.lines, table: table(Item, { name: 'lines' }) } },
    });
    const edits = {
      reverse: (all: Items) => all.reverse(),
      pop: (all: Items) => all.pop(),
      push: (all: Items) => all.push(new Item({ item: 'z' })),
      count: (all: Items) => all[0] && all[0].count++,
    };
    const basket = { id: 1, lines: [{ item: 'a' }, { item: 'b' }] };

    test.each([
      ['reverse', 'count'],
      ['reverse', 'pop'],
      ['count', 'reverse'],
      ['push', 'push'],
    ] as const)('after one writer has saved %s, %s by another conflicts', async (one, other) => {
      const { stored, load } = await repositoryOf(dialect, baskets);
      const [second, first] = [await stored.insert(basket), await load(1)];
      edits[one](first.lines);
      edits[other](second.lines);
      await stored.save(first);
      await expect(stored.save(second)).rejects.toThrow(ConflictError);
      expect(await load(1)).toEqual(first);
    });

    test('edits of different lines add up, though the column pads its text', async () => {
      const { stored, load } = await repositoryOf(
        dialect,
        baskets,
        'CREATE TABLE orders (id INTEGER PRIMARY KEY)',
        'CREATE TABLE lines (item CHAR(3), count INTEGER, order_id INTEGER, place INTEGER)',
      );
      const [second, first] = [await stored.insert(basket), await load(1)];
      edits.push(first.lines);
      await stored.save(first);
      for (const _ of [2, 3]) {
        edits.count(second.lines);
        await stored.save(second);
      }
      expect((await load(1)).lines.map(({ count }) => count)).toEqual([3, 1, 1]);
    });
  });

  test('a refused line undoes the whole save, and leaves the instance as it was', async () => {
    const { stored, load } = await shop(dialect);
    const order = (await load(1)).edit((all) => all.push(new Line({ id: 4, item: 'z' })));
    await expect(stored.save(order)).rejects.toThrow(/unique/i);
    expect([order.version, (await stored.find()).map(itemsOf).sort()]).toEqual([
      0,
      ['', 'abc', 'de'],
    ]);
    order.edit((all) => all[3] && (all[3].id = 1));
    expect(await rejectedIssues(stored.save(order))).toEqual(['lines.3.id unique']);
  });

  test('remove takes the lines too, whether or not a foreign key cascades', async () => {
    const { stored, load, run } = await shop(dialect);
    await run(
      dialect === 'sqlite'
        ? 'PRAGMA foreign_keys = OFF'
        : 'ALTER TABLE lines DROP CONSTRAINT lines_order_id_fkey',
    );
    expect([
      await stored.remove(await load(1)),
      await stored.remove(3),
      await stored.remove(3),
    ]).toEqual([true, true, false]);
    expect(await run('SELECT * FROM lines')).toEqual([]);
  });

  test('an order from elsewhere, saved or upserted, replaces the stored lines', async () => {
    const { stored, load } = await shop(dialect);
    const parsed = Order.parse({ id: 1, lines: [{ item: 'z' }, { id: 2, item: 'y' }], total: 2 });
    expect(await stored.save(parsed)).toEqual(await load(1));
    expect(parsed.lines.map((line) => line.id)).toEqual([6, 2]);
    const upserted = await stored.upsert({ id: 3, ...orderOf('q') });
    expect([itemsOf(upserted), upserted.version, await load(3)]).toEqual(['q', 1, upserted]);
  });

  test('lines from a save that was rolled back are inserted anew', async () => {
    const { db, stored, load } = await shop(dialect);
    const order = (await load(1)).edit((all) => all.splice(0, 1, new Line({ item: 'z' })));
    const trx = await db.startTransaction().execute();
    await repository(trx, orders).save(order);
    await trx.rollback().execute();
    await stored.insert(orderOf('q'));
    await stored.save(order);
    expect([await load(1), itemsOf(await load(4)), order.version]).toEqual([order, 'q', 1]);
  });

  test('a bad line is named by the order, its place and its column', async () => {
    const { stored, run } = await shop(dialect);
    await run("UPDATE lines SET item = '?' WHERE item = 'b'");
    await run("DELETE FROM lines WHERE item = 'e'");
    expect((await rejection(stored.get(1))).message).toMatch(
      /^orders\[id = 1\]\.lines\[1\]\.item: /,
    );
    const findings = await stored.audit();
    expect(findings.map(({ key, issues }) => [key, issues[0]?.code])).toEqual([
      [1, 'pattern'],
      [3, 'invariant'],
    ]);
  });

  test('without a position, lines load in the order of their keys, and fromRow takes them', async () => {
    const unordered = table(Order, {
      name: 'orders',
      children: { lines: { table: lines, parent: 'order_id' } },
    });
    const { db, stored, load, writes } = await repositoryOf(dialect, unordered);
    await stored.insert({
      lines: [10, 9, 100].map((key) => ({ id: key, item: `${key} ` })),
      total: 3,
    });
    const row = await db.selectFrom('orders').selectAll().executeTakeFirstOrThrow();
    const order = stored.fromRow({
      ...row,
      lines: await db.selectFrom('lines').selectAll().execute(),
    });
    writes();
    expect([itemsOf(order), await stored.save(order), writes()]).toEqual([
      '9 10 100 ',
      await load(1),
      [],
    ]);
    expect(() => stored.fromRow(row)).toThrow('expected the rows of lines as lines');
  });

  test('frozen models come back as copies with their keys', async () => {
    const Part = a.model({ id: a.integer({ optional: true }) }, { frozen: true });
    const Kit = a.model(
      { id: a.integer({ optional: true }), parts: a.list(Part) },
      { frozen: true },
    );
    const parts = { table: table(Part, { name: 'parts' }), parent: 'kit' };
    const { stored, load, writes } = await repositoryOf(
      dialect,
      table(Kit, { name: 'kits', children: { parts } }),
    );
    const kit = await stored.insert({ parts: [{}, {}] });
    writes();
    expect([kit.toJSON(), await load(1)]).toEqual([
      { id: 1, parts: [{ id: 1 }, { id: 2 }] },
      await stored.save(kit),
    ]);
    expect(writes()).toEqual([]);
  });

  test('every type of column travels exactly, under a composite key and in two lists', async () => {
    const cipher = aesGcm({ keys: { k: new Uint8Array(32) }, current: 'k' });
    const Value = a.model(
      {
        text: a.string({ path: 'words.text' }),
        ratio: a.number(),
        big: a.bigint(),
        price: a.decimal(),
        on: a.boolean(),
        day: a.date(),
        at: a.datetime(),
        data: a.bytes({ optional: true }),
        json: a.json(),
        token: secret(a.string(), { cipher }),
      },
      { unknown: 'keep' },
    );
    const Holder = a.model({
      at: a.datetime(),
      big: a.bigint(),
      values: a.list(Value),
      lines: a.list(Line),
    });
    const parent = ['holder_at', 'holder_big'];
    const values = { table: table(Value, { name: 'vals' }), parent, position: 'place' };
    const holders = table(Holder, {
      name: 'holders',
      key: ['at', 'big'],
      children: { values, lines: { table: lines, parent } },
    });
    const { stored, writes } = await repositoryOf(dialect, holders);
    const big = '9007199254740993';
    const value = {
      words: { text: '["a"]', more: 1 },
      ratio: 0.1 + 0.2,
      big,
      price: '12345678901234567890.10',
      on: true,
      day: '2031-03-04',
      at: '2031-03-04T09:00:00.000001Z',
      json: 'text',
      token: 'sesame',
    };
    const given = {
      at: '2031-03-04T10:00:00+01:00',
      big,
      values: [value, { ...value, ratio: 1e21, data: 'AP8=' }],
      lines: [{ item: 'a' }],
    };
    const made = await stored.insert(Holder.parse(given));
    const [found] = await stored.find();
    expect(a.equals(found, made)).toBe(true);
    expect(found?.values[1]?.toJSON()).toMatchObject({ words: { more: 1 }, data: 'AP8=' });
    writes();
    await stored.save(found ?? expect.unreachable());
    expect([writes(), await stored.audit()]).toEqual([[], []]);
    // Each row is recognized by what it holds, whether that was written or loaded.
    made.values.reverse();
    await stored.save(made);
    const [again = expect.unreachable()] = await stored.find();
    again.values.reverse();
    await stored.save(again);
    expect((await stored.find())[0]?.values.map(({ ratio }) => ratio)).toEqual([0.1 + 0.2, 1e21]);
  });

  test.each([
    ['with keys and unique positions that count from 10', 'id', 'UNIQUE (order_id, place)'],
    ['without keys', null, 'PRIMARY KEY (order_id, place)'],
  ] as const)('any edit of lines %s is saved', async (_name, key, constraint) => {
    const Item = a.model({ id, item: a.string() });
    const items = { ...children.lines, table: table(Item, { name: 'lines', key }) };
    const lists = table(a.model({ id, lines: a.list(Item) }), {
      name: 'orders',
      children: { lines: items },
    });
    const { stored, load, run } = await repositoryOf(
      dialect,
      lists,
      'CREATE TABLE orders (id INTEGER PRIMARY KEY)',
      `CREATE TABLE lines (id INTEGER, item TEXT, order_id INTEGER, place INTEGER, ${constraint})`,
      'INSERT INTO orders VALUES (1)',
      "INSERT INTO lines VALUES (1, 'a', 1, 10), (2, 'a', 1, 20)",
    );
    const edits = fc.tuple(
      fc.shuffledSubarray([1, 2, 3, 4, 5], { minLength: 1 }),
      fc.nat(5),
      fc.nat(2),
    );
    let order = await load(1);
    for (const [keys, odd, origin] of fc.sample(edits, { seed: 14, numRuns: 40 })) {
      order = origin ? (origin === 1 ? order : await load(1)) : a.copy(order);
      a.assign(order, { lines: keys.map((one) => ({ id: one, item: one === odd ? 'b' : 'a' })) });
      expect(await stored.save(order)).toEqual(await load(1));
    }
    expect(await run('SELECT min(place) AS least FROM lines')).toEqual([{ least: 10 }]);
  });

  testIf(dialect === 'postgres')(
    'a query that waits for a lock gets the lines from after it',
    async () => {
      const { db, load } = await shop(dialect);
      const trx = await db.startTransaction().execute();
      await repository(trx, orders).save((await load(1)).edit((all) => all.pop()));
      const waiting = db
        .transaction()
        .execute((other) =>
          repository(other, orders).find((query) => query.where('id', '=', 1).forUpdate()),
        );
      await new Promise((resolve) => setTimeout(resolve, 100));
      await trx.commit().execute();
      expect((await waiting).map(itemsOf)).toEqual(['ab']);
    },
  );
});
