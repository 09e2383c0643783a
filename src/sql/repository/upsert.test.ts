import * as a from 'attrium';
import { table } from 'attrium/sql';
import { expect, test } from 'vitest';
import { inEachDatabase, rejectedIssues, repositoryOf } from '../testing/databases.js';

class User extends a.model({
  id: a.integer({ optional: true }),
  email: a.string({ nullable: true }),
  name: a.string(),
  token: a.uuid({ once: true, default: () => crypto.randomUUID() }),
  tags: a.list(a.string(), { default: () => [] }),
  version: a.integer({ default: 0 }),
}) {}
const users = table(User, {
  name: 'users',
  key: 'id',
  version: 'version',
  unique: [['email']],
  children: { tags: { table: 'tags', parent: 'user_id', position: 'place', value: 'tag' } },
});
const on = 'email';

inEachDatabase((dialect) => {
  test('a composite key with a generated part finds its row, and no other', async () => {
    const Note = a.model({ shop: a.string(), id: a.integer({ optional: true }), text: a.string() });
    const { stored } = await repositoryOf(
      dialect,
      table(Note, { name: 'notes', key: ['shop', 'id'] }),
    );
    const { id } = await stored.insert({ shop: 'a', text: 'x' });
    await stored.upsertMany([
      { shop: 'a', id, text: 'y' },
      { shop: 'a', text: 'new' },
    ]);
    const other = stored.upsert({ shop: 'b', id, text: 'z' });
    if (dialect === 'sqlite') expect(await rejectedIssues(other)).toEqual(['id unique']);
    else await other;
    const found = await stored.find((query) => query.where('shop', '=', 'a').orderBy('id'));
    expect(found.map(({ text }) => text)).toEqual(['y', 'new']);
  });

  test('a once list stays, and a default replaces only a value that update names', async () => {
    const Item = a.model({
      id: a.integer(),
      state: a.string({ optional: true }),
      tags: a.list(a.string(), { once: true }),
    });
    const { stored, load } = await repositoryOf(
      dialect,
      table(Item, {
        name: 'items',
        children: { tags: { table: 'tags', parent: 'item', value: 'tag' } },
      }),
      "CREATE TABLE items (id BIGINT PRIMARY KEY, state TEXT DEFAULT 'new')",
      'CREATE TABLE tags (item BIGINT, tag TEXT)',
    );
    await stored.insert({ id: 1, state: 'old', tags: ['a'] });
    const kept = await stored.upsert({ id: 1, tags: ['b'] });
    expect([kept.toJSON(), await load(1)]).toEqual([{ id: 1, state: 'old', tags: ['a'] }, kept]);
    await stored.upsert({ id: 1, tags: [] }, { update: ['state'] });
    expect((await load(1)).state).toBe('new');
  });

  test('two values that the column takes for one are refused', async () => {
    const Code = a.model({ id: a.integer({ optional: true }), code: a.string() });
    const columns = {
      sqlite: 'id INTEGER PRIMARY KEY, code TEXT COLLATE NOCASE UNIQUE',
      postgres: 'id SERIAL PRIMARY KEY, code CHAR(2) UNIQUE',
    };
    const { stored } = await repositoryOf(
      dialect,
      table(Code, { name: 'codes' }),
      `CREATE TABLE codes (${columns[dialect]})`,
    );
    for (const second of ['c', dialect === 'sqlite' ? 'C' : 'c ']) {
      const both = stored.upsertMany([{ code: 'c' }, { code: second }], { on: 'code' });
      expect(await rejectedIssues(both)).toEqual(['code unique']);
    }
    expect(await stored.count()).toBe(0);
  });

  test('a once attribute of the row stays, and null finds no row', async () => {
    const { stored, load } = await repositoryOf(dialect, users);
    const { token } = await stored.insert({ email: 'a', name: 'Ann' });
    const again = await stored.upsert({ email: 'a', name: 'Anna' }, { on });
    expect([again.token, (await load(1)).token, again.name]).toEqual([token, token, 'Anna']);
    await expect(stored.upsert({ email: null, name: 'Bo' }, { on })).rejects.toThrow(
      'expected a value for email',
    );
  });

  test('update names what is overwritten, and the instance shows the rest as it is stored', async () => {
    const { stored, load } = await repositoryOf(dialect, users);
    await stored.insert({ email: 'a', name: 'Ann', tags: ['x'] });
    const given = (email) => ({ email, name: 'New', tags: ['y'] });
    const shown = ({ name, tags, version }) => [name, ...tags, version].join();
    expect(
      (await stored.upsertMany([given('b'), given('a')], { on, update: [] })).map(shown),
    ).toEqual(['New,y,0', 'Ann,x,0']);
    expect(shown(await stored.upsert(given('a'), { on, update: ['tags'] }))).toBe('Ann,y,1');
    const last = await stored.upsert({ ...given('a'), tags: [] }, { on, update: ['name'] });
    last.tags.push('z');
    await stored.save(last);
    expect(shown(await load(1))).toBe('New,y,z,3');
    await expect(stored.upsert(given('a'), { update: ['id'] })).rejects.toThrow('id is a key');
  });

  test('upsertMany takes a handful of statements, gives each its row, and refuses a repeat', async () => {
    const { stored, log } = await repositoryOf(dialect, users);
    const many = (count) =>
      Array.from({ length: count }, (_, at) => ({
        email: `${count - at}`,
        name: `${count - at}`,
        tags: ['x'],
      }));
    await stored.insertMany(many(500));
    log.length = 0;
    const made = await stored.upsertMany(many(1000), { on });
    expect(log.length).toBeLessThan(20);
    const all = new Map((await stored.find()).map((user) => [user.id, user.toJSON()]));
    expect([all.size, made.map((user) => user.toJSON())]).toEqual([
      1000,
      made.map(({ id }) => all.get(id)),
    ]);
    await expect(stored.upsertMany([...many(1), ...many(1)], { on })).rejects.toThrow(
      'User.email: must be unique',
    );
  });

  test('two spellings of a unique decimal are one value', async () => {
    const Rate = a.model({
      id: a.integer({ optional: true }),
      rate: a.decimal(),
      note: a.string({ default: '' }),
    });
    const { stored } = await repositoryOf(
      dialect,
      table(Rate, { name: 'rates', unique: [['rate']] }),
    );
    await stored.insertMany(
      ['1.5', '15', '150', '10.0', '-1.5', '1.05', '1'].map((rate) => ({ rate })),
    );
    for (const rate of ['1.50', '15.000', '10', '-1.500', '1.0'])
      await stored.upsert({ rate, note: 'again' }, { on: 'rate' });
    expect([
      await stored.count(),
      await stored.count((query) => query.where('note', '=', 'again')),
    ]).toEqual([7, 5]);
    expect(await rejectedIssues(stored.insert({ rate: '1.500' }))).toEqual(['rate unique']);
    expect(await rejectedIssues(stored.insertMany([{ rate: '2' }, { rate: '2.0' }]))).toEqual([
      'rate unique',
    ]);
  });
});
