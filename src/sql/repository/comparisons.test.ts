import * as a from 'attrium';
import { type Query, table } from 'attrium/sql';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inEachDatabase, repositoryOf } from '../testing/databases.js';

const id = a.integer();
const Event = a.model({ id, at: a.datetime({ assumeUtc: true }) });
const events = table(Event, { name: 'events', indexes: [['at']] });
const nine = new Date('2031-03-04T09:00:00Z');

const keysFor = async (
  stored: { find(query: never): Promise<{ id: number }[]> },
  query: Query<typeof events>,
) => (await stored.find(query as never)).map((found) => found.id);

test('SQLite compares and orders times as instants, whatever their spelling', async () => {
  const { stored } = await repositoryOf('sqlite', events);
  const spelling = fc.tuple(
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(0, 0, 60, -510, 1439, -1439),
    fc.constantFrom(...'Tt '),
    fc.constantFrom('', '.000', '.5', '.0004'),
    fc.constantFrom('Z', 'z', ''),
  );
  const times = fc
    .sample(spelling, { seed: 14, numRuns: 200 })
    .map(([hours, offset, gap, fraction, utc], key) => {
      const instant = +nine + hours * 8 * 3_600_000;
      const local = new Date(instant + offset * 60_000).toJSON().slice(0, 19).replace('T', gap);
      const zone = offset
        ? (offset < 0 ? '-' : '+') + new Date(Math.abs(offset) * 60_000).toJSON().slice(11, 16)
        : utc;
      return {
        id: key,
        at: local + fraction + zone,
        exact: instant + Number(`0${fraction}`) * 1000,
      };
    });
  await stored.insertMany(times.map(({ exact, ...values }) => values));
  const inOrder = times.toSorted((left, right) => left.exact - right.exact);
  const later = new Date(+nine + 500);
  const cases: [Query<typeof events>, (exact: number) => boolean][] = [
    [(query) => query.where('at', '=', nine), (exact) => exact === +nine],
    [(query) => query.where('events.at', '>', nine), (exact) => exact > +nine],
    [(query) => query.where('at', '<=', '2031-03-05T08:00:00+23:00'), (exact) => exact <= +nine],
    [
      (query) => query.where('at', 'not in', [nine, later]),
      (exact) => exact !== +nine && exact !== +later,
    ],
    [
      (query) => query.where((it) => it.between('at', nine, later)),
      (exact) => exact >= +nine && exact <= +later,
    ],
    [
      (query) => query.where((it) => it.not(it(it.val(nine), '<', it.ref('at')))),
      (exact) => exact <= +nine,
    ],
    [(query) => query.where('at', '>', '2031'), () => true],
  ];
  for (const [query, holds] of cases) {
    const expected = inOrder.filter(({ exact }) => holds(exact)).map((time) => time.id);
    const ordered = (all: never) =>
      (query(all) as never as { orderBy: CallableFunction }).orderBy('at').orderBy('id');
    expect([expected.length > 0, await keysFor(stored, ordered as never)]).toEqual([
      true,
      expected,
    ]);
  }
});

test.each([
  ['a declared index', [], /SEARCH events USING INDEX events_at_index_\w+ \(<expr>>\?\)$/],
  [
    'a plain index of an old file',
    ['CREATE TABLE events (id INTEGER PRIMARY KEY, at TEXT)', 'CREATE INDEX old ON events (at)'],
    /SEARCH events USING .*INDEX old/,
  ],
])('SQLite can use %s for times', async (_name, setUp, expected) => {
  const { stored, run, log } = await repositoryOf('sqlite', events, ...setUp);
  await stored.insert({ id: 1, at: nine });
  await stored.find((query) => query.where('at', '>=', nine).orderBy('at'));
  const sql = log.at(-1) as string;
  const plan = await run(
    `EXPLAIN QUERY PLAN ${sql}`,
    ...sql
      .split('?')
      .slice(1)
      .map(() => nine.toJSON()),
  );
  expect(plan[0]?.detail).toMatch(expected);
  if (!setUp.length) expect(JSON.stringify(plan)).not.toContain('TEMP B-TREE');
});

inEachDatabase((dialect) => {
  test.each([
    ['sqlite-time', '2031-03-04 09:00:00', '2031-03-04T09:00:00.1234567Z'],
    ['unix', '1930381200', '2031-03-04T09:00:00.5Z'],
    ['unix-ms', '1930381200000', '2031-03-04T09:00:00.0005Z'],
  ] as const)('a column of the type %s holds %s', async (type, held, tooFine) => {
    const Strict = a.model({ id, at: a.datetime() });
    const { stored, load, run } = await repositoryOf(
      dialect,
      table(Strict, { name: 'events', columns: { at: { type } } }),
    );
    await stored.insertMany([
      { id: 1, at: '2031-03-04T10:00:00+01:00' },
      { id: 2, at: new Date(-1000) },
    ]);
    const [row] = await run('SELECT CAST(at AS TEXT) AS at FROM events WHERE id = 1');
    if (dialect === 'sqlite' || type !== 'sqlite-time') expect(row?.at).toBe(held);
    expect([(await load(1)).at, (await load(2)).at, await stored.verify()]).toEqual([
      nine,
      new Date(-1000),
      [],
    ]);
    expect(await keysFor(stored, (query) => query.where('at', 'in', [nine]))).toEqual([1]);
    expect(await keysFor(stored, (query) => query.where('at', '<', new Date(-999)))).toEqual([2]);
    await expect(stored.insert({ id: 3, at: tooFine })).rejects.toThrow('cannot be stored');
  });

  test('decimals compare and sort as numbers', async () => {
    const Price = a.model({ id, amount: a.decimal({ scale: 2, min: -5 }) });
    const { stored, run } = await repositoryOf(
      dialect,
      table(Price, { name: 'prices', indexes: [['amount']] }),
    );
    await stored.insertMany([10, 9.5, -5, 100].map((amount, key) => ({ id: key, amount })));
    const found = await stored.find((query) => query.where('amount', '<', '20').orderBy('amount'));
    expect(found.map(({ amount }) => amount)).toEqual(['-5.00', '9.50', '10.00']);
    expect([
      await stored.count((query) => query.where('amount', '=', '9.5')),
      await stored.verify(),
    ]).toEqual([1, []]);
    for (const bad of ['-5.01', 'NaN'])
      await expect(run(`INSERT INTO prices VALUES (9, '${bad}')`)).rejects.toThrow(/check/i);
  });
});
