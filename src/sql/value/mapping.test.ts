import * as a from 'attrium';
import { aesGcm, secret } from 'attrium/secret';
import { type Dialect, InvalidRowError, repository, table } from 'attrium/sql';
import { duration, instant, plainDate } from 'attrium/temporal';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emptyDatabase, inEachDatabase, rejection } from '../testing/databases.js';

const id = a.integer();
const keys = { old: new Uint8Array(32).fill(1), new: new Uint8Array(32).fill(2) };

/** A table with one field under test, in a database of its own. */
async function holding(dialect: Dialect, value: a.FieldLike, type?: 'text' | 'json') {
  class Holder extends a.model({ id, value: value as a.Field }) {}
  const database = await emptyDatabase(dialect);
  const stored = repository(
    database.db,
    table(Holder, { name: 't', columns: { value: { type } } }),
  );
  await stored.createTable();
  let count = 0;
  /** The JSON form of a value after its way through the table. */
  async function through(given: unknown) {
    const made = await stored.insert({ id: ++count, value: given });
    return (await stored.get(made.id))?.toJSON().value;
  }
  return { ...database, stored, through };
}

class Tree extends a.model({ children: a.list(a.ref((): a.Class<Tree> => Tree)) }) {}

const NamedTree = Tree.extend({ name: a.string() });

const doubled = a.number({ convert: (value: number) => value * 2 });
const lengthOf = (text: string) => text.length;
const measuring: a.StandardSchema<string, number> = {
  '~standard': {
    version: 1,
    vendor: 'test',
    validate: (value) =>
      typeof value === 'string' ? { value: value.length } : { issues: [{ message: 'no text' }] },
  },
};

const cents = a.defineField<number, number, number>({
  kind: 'cents',
  parse: (input, { refuse }) => (typeof input === 'number' ? input : refuse('cents', input)),
  sql: 'integer',
});

inEachDatabase((dialect) => {
  test.each<[string, a.FieldLike, unknown[]]>([
    ['text', a.string(), ['', ' a ', '007', '1.0', '[1]', 'null', '😀\r\n\\', '\uFEFF']],
    ['a UUID', a.uuid(), ['0A1B2C3D-0000-4000-8000-00000000000f']],
    ['integers', a.integer(), [0, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER]],
    ['numbers', a.number(), [0.1 + 0.2, 1e21, 5e-324, Number.MAX_VALUE, 3]],
    ['booleans', a.boolean(), [true, false]],
    ['days', a.date(), ['0001-01-01', '1582-10-10', '9999-12-31']],
    ['times', a.datetime(), ['1969-12-31T23:59:59.999999Z', '0001-01-01T00:00:00.000Z']],
    ['JSON', a.json(), [null, 1, '1', 'null', [1.5, { b: 1, a: [] }], false]],
    ['anything', a.unknown(), [undefined, null, { a: 1 }]],
    ['an optional value', a.string({ optional: true }), [undefined, '']],
    ['a nullable value', a.list(id, { nullable: true }), [null, []]],
    ['a fallback', a.integer({ fallback: () => 7 }), [undefined, 7]],
    ['both blanks in JSON', a.list(id, { optional: true, nullable: true }), [undefined, null]],
    ['a union', a.union([a.string(), a.number()]), ['1', 1]],
    ['a tuple', a.tuple([id, a.string()]), [[1, 'a']]],
    ['a recursive model', Tree, [{ children: [{ children: [] }] }]],
    ['a kind of its own', cents(), [250]],
    ['plain dates', plainDate(), ['2024-02-29']],
    ['instants', instant(), ['2024-02-29T01:02:03.000004Z']],
    ['durations', duration(), ['PT90M']],
  ])('%s comes back unchanged, and is not written again', async (_name, field, values) => {
    const { through, stored, updates } = await holding(dialect, field);
    for (const value of values) expect(await through(value)).toEqual(value);
    for (const loaded of await stored.find()) await stored.save(loaded);
    expect(updates()).toEqual([]);
  });

  test.each<[string, a.FieldLike, unknown]>([
    ['a convert that changes its own result', doubled, 1],
    ['the same in a list', a.list(doubled), [1]],
    ['a convert that cannot take its own result', a.integer({ convert: lengthOf }), 'abc'],
    ['a schema that cannot take its own result', measuring, 'abc'],
    ['a union whose options look alike in JSON', a.union([a.string(), a.bigint()]), 5n],
    ['a subclass with more fields', Tree, new NamedTree({ children: [], name: 'oak' })],
  ])('%s is refused, as it would load as another value', async (_name, field, value) => {
    const { through, run } = await holding(dialect, field);
    await expect(through(value)).rejects.toThrow(/^Holder.value: .* not load as the same value/);
    expect(await run('SELECT id FROM t')).toEqual([]);
  });

  test('what loads as it was is not refused for a convert, a secret or kept keys', async () => {
    const cipher = aesGcm({ keys, current: 'new' });
    const lower = a.string({ convert: (text: string) => text.toLowerCase() });
    const Account = a.model(
      {
        name: lower,
        token: secret(lower, { cipher }),
        since: a.datetime(),
        seen: a.dict(a.json()),
      },
      { unknown: 'keep' },
    );
    const { through } = await holding(dialect, a.list(a.union([Account, a.bigint()])));
    const given = { name: 'ANN', token: 'T', since: '2024-05-01T12:00:00+02:00', seen: { a: [1] } };
    const accounts = [Account.parse({ ...given, extra: 1 }), Account.parse(given), 5n];
    expect(await through(accounts)).toMatchObject([
      { name: 'ann', extra: 1 },
      { name: 'ann' },
      '5',
    ]);
  });

  test('configured messages reword what a column refuses and what it cannot read', async () => {
    const { through, run, db } = await holding(dialect, a.string());
    a.configure({ messages: { format: ({ limit }) => `kein ${limit}` } });
    onTestFinished(() => a.configure({ messages: {} }));
    await expect(through('\0')).rejects.toThrow('Holder.value: kein text');
    await run("INSERT INTO t VALUES (1, '[oops')");
    const asJson = repository(db, table(a.model({ id, value: a.json() }), { name: 't' }));
    await expect(asJson.get(1)).rejects.toThrow('t[id = 1].value: kein json');
  });

  test('random JSON comes back as the same text', async () => {
    const { through } = await holding(dialect, a.json());
    for (const value of fc.sample(fc.jsonValue(), { seed: 6, numRuns: 100 })) {
      expect(JSON.stringify(await through(value))).toBe(JSON.stringify(value));
    }
  });

  test('9007199254740993 is exact in bigint, and refused by integer', async () => {
    const { through, db } = await holding(dialect, a.bigint());
    expect(await through(9007199254740993n)).toBe('9007199254740993');
    const asIntegers = repository(db, table(a.model({ id, value: id }), { name: 't' }));
    await expect(asIntegers.get(1)).rejects.toThrow(/^t\[id = 1\]\.value: expected a safe integer/);
  });

  test('a query sorts a bigint as a number', async () => {
    const { through, stored } = await holding(dialect, a.bigint());
    for (const value of [10n, 9n, -(2n ** 63n)]) await through(value);
    const sorted = await stored.find((query) => query.orderBy('value'));
    expect(sorted.map(({ value }) => value)).toEqual([-(2n ** 63n), 9n, 10n]);
  });

  test.each<[string, a.FieldLike, unknown, string]>([
    ['a NUL', a.string(), 'a\0b', 'Holder.value: cannot be stored in column value'],
    ['a lone surrogate', a.string(), 'a\ud800', 'without a NUL or a lone surrogate'],
    ['a NUL in a list', a.list(a.string()), ['a', '\0'], 'Holder.value[1]: cannot be stored'],
    ['a surrogate in a key', a.json(), { '\udc00': 1 }, 'lone surrogate'],
    ['65 bits', a.bigint(), 2n ** 63n, 'at most 64 bits'],
    ['a Date in unknown', a.unknown(), { at: new Date(0) }, 'Holder.value.at: cannot be stored'],
    ['NaN in unknown', a.unknown(), Number.NaN, 'a value that JSON can hold'],
    ['a gap in a list', a.list(a.integer({ optional: true })), [undefined], 'JSON can hold'],
    ['a form that its kind disowns', cents(), 0.5, 'expected a safe integer'],
  ])('%s is refused, not altered', async (_name, field, value, message) => {
    const { through, stored } = await holding(dialect, field);
    const error = await rejection(through(value));
    expect(error).toBeInstanceOf(a.ValidationError);
    expect(error.message).toContain(message);
    expect(await stored.find()).toEqual([]);
  });

  test.each([
    '2020-01-01T00:00:00.123456789Z',
    '2016-12-31T23:59:60Z',
    '0000-01-01T00:00:00Z',
    '9999-12-31T23:59:59-01:00',
  ])('%s is kept or refused, and a text column keeps it', async (text) => {
    const native = (await holding(dialect, a.datetime())).through(text);
    if (dialect === 'sqlite') expect(await native).toBe(text);
    else await expect(native).rejects.toThrow("type: 'text'");
    expect(await (await holding(dialect, a.datetime(), 'text')).through(text)).toBe(text);
  });

  test('another type of column holds a huge bigint, and tells null from no value', async () => {
    const huge = await holding(dialect, a.bigint({ min: 9n }), 'text');
    expect(await huge.through(10n ** 40n)).toBe(String(10n ** 40n));
    const either = a.string({ optional: true, nullable: true });
    expect(await (await holding(dialect, either)).through(undefined)).toBe(null);
    const { through } = await holding(dialect, either, 'json');
    expect([await through(undefined), await through(null)]).toEqual([undefined, null]);
  });

  test.each(['Pacific/Kiritimati', 'America/St_Johns'])('time is the same in %s', async (zone) => {
    vi.stubEnv('TZ', zone);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(new Date(0).getTimezoneOffset()).not.toBe(0);
    expect(await (await holding(dialect, a.date())).through('2021-03-14')).toBe('2021-03-14');
    const { through, stored } = await holding(dialect, a.datetime({ assumeUtc: true }));
    const given = ['2021-03-14 02:30:00', '1880-01-01T00:00:00.1234560+23:00', new Date(-1)];
    const texts = [];
    for (const time of given) texts.push(await through(time));
    const last = '1969-12-31T23:59:59.999Z';
    expect(texts).toEqual(
      dialect === 'sqlite'
        ? [given[0], given[1], last]
        : ['2021-03-14T02:30:00.000Z', '1879-12-31T01:00:00.123456Z', last],
    );
    const found = await stored.find((query) => query.where('value', '=', new Date(-1)));
    expect(found.map((one) => one.id)).toEqual([3]);
  });

  test('paths, and what unknown: keep kept, are not lost', async () => {
    const Item = a.model(
      {
        id,
        title: a.string({ path: 'properties.title' }),
        licence: a.string({ path: 'legal.licence', optional: true }),
      },
      { unknown: 'keep' },
    );
    const { db, run } = await emptyDatabase(dialect);
    const stored = repository(db, table(Item, { name: 't' }));
    await stored.createTable();
    const document = { id: 1, properties: { title: 'a', gsd: [1] }, legal: null, links: [{}] };
    await stored.insert(Item.parse(document));
    const item = await stored.get(1);
    expect(item?.toJSON()).toEqual(document);
    await stored.save(Item.parse({ ...document, links: [] }));
    expect(await run('SELECT title, CAST(_rest AS TEXT) AS rest FROM t')).toEqual([
      { title: 'a', rest: '{"properties":{"gsd":[1]},"legal":null,"links":[]}' },
    ]);
  });

  test('a secret is stored as its envelope, and written only when it is assigned', async () => {
    const declare = (current: string) => {
      const token = secret(a.string(), { cipher: aesGcm({ keys, current }) });
      return table(a.model({ id, token, spares: a.list(a.model({ token })) }), { name: 't' });
    };
    const { db, run, updates } = await emptyDatabase(dialect);
    const before = repository(db, declare('old'));
    await before.createTable();
    await before.insert({ id: 1, token: 'swordfish', spares: [{ token: 'marlin' }] });
    const [row] = await run('SELECT * FROM t');
    expect(JSON.stringify(row)).not.toMatch(/swordfish|marlin/);

    const stored = repository(db, declare('new'));
    const account = (await stored.find())[0] ?? expect.unreachable();
    expect([account.token.reveal(), account.spares[0]?.token.reveal()]).toEqual([
      'swordfish',
      'marlin',
    ]);
    await stored.save(account);
    expect(updates()).toEqual([]);
    a.assign(account, { token: account.token.reveal() });
    await stored.save(account);
    expect(updates()).toEqual([expect.not.stringContaining('spares')]);
    expect((await run('SELECT token FROM t'))[0]?.token).toContain('new');

    await run("UPDATE t SET token = replace(token, 'new', 'old')");
    await expect(stored.get(1)).rejects.toThrow(InvalidRowError);
  });
});

inEachDatabase((dialect) => {
  test.each([
    ['hex', 'fbff00'],
    ['base64url', '-_8'],
  ])(
    'bytes with the encoding %s are stored as bytes, and serve as a key',
    async (encoding, text) => {
      const { db, run } = await emptyDatabase(dialect);
      const Part = a.model({ data: a.bytes({ encoding }) });
      const File = a.model({ hash: a.bytes({ encoding }), parts: a.list(Part) });
      const parts = { table: table(Part, { name: 'parts' }), parent: 'hash', position: 'place' };
      const files = repository(
        db,
        table(File, { name: 'files', key: 'hash', children: { parts } }),
      );
      await files.createTable();
      const json = { hash: text, parts: [{ data: text }] };
      const { hash } = await files.insert(File.parse(json));
      expect((await files.get(hash))?.toJSON()).toEqual(json);
      expect([...(await run('SELECT data FROM parts'))[0].data]).toEqual([...hash]);
    },
  );

  test('a union of two encodings keeps the text that each wrote', async () => {
    const either = a.union([a.bytes({ encoding: 'hex', maxLength: 1 }), a.bytes()]);
    const { through } = await holding(dialect, either);
    expect([await through(Uint8Array.of(255)), await through(Uint8Array.of(255, 0))]).toEqual([
      'ff',
      '/wA=',
    ]);
  });
});
