import * as a from 'attrium';
import { liveRows, repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { testIf } from '../../../test/support/applies.js';
import { inEachDatabase, rejectedIssues, repositoryOf } from '../testing/databases.js';
import { children, itemsOf, Line, orderOf, orders } from '../testing/orders.js';

const id = a.integer({ optional: true });

inEachDatabase((dialect) => {
  const postgresTest = testIf(dialect === 'postgres');

  test('onDelete goes into the table, and verify misses it in another', async () => {
    const authors = table(a.model({ id }), { name: 'authors' });
    const Book = a.model({ id, owner: a.integer(), editor: a.integer({ nullable: true }) });
    const booksWith = (owner, editor) =>
      table(Book, {
        name: 'books',
        columns: {
          owner: { references: authors, onDelete: owner },
          editor: { references: authors, onDelete: editor },
        },
      });
    const { db, stored } = await repositoryOf(dialect, authors);
    const books = repository(db, booksWith('cascade', 'set null'));
    await books.createTable();
    await stored.insertMany([{ id: 1 }, { id: 2 }]);
    await books.insertMany([
      { owner: 1, editor: 2 },
      { owner: 2, editor: 1 },
    ]);
    await stored.remove(1);
    expect((await books.find()).map((book) => book.toJSON())).toEqual([
      { id: 2, owner: 2, editor: null },
    ]);
    expect(await books.verify()).toEqual([]);
    expect(await repository(db, booksWith('restrict', 'set null')).verify()).toMatchObject([
      { code: 'reference', column: 'owner' },
    ]);
    expect(() => booksWith('set null')).toThrow('needs a field that is optional or nullable');
    expect(() =>
      table(Book, { name: 'books', columns: { owner: { onDelete: 'cascade' } } }),
    ).toThrow('beside references');
  });

  test('onUpdate is written when the row or its children change, and only then', async () => {
    let time = 0;
    const columns = { stamp: { onUpdate: () => ++time } };
    const stamp = a.integer({ default: 0, max: 5 });
    const Part = a.model({ id, name: a.string(), stamp });
    const Doc = a.model({ id, title: a.string(), stamp, parts: a.list(Part) });
    const parts = { table: table(Part, { name: 'parts', columns }), parent: 'doc' };
    const { stored, load } = await repositoryOf(
      dialect,
      table(Doc, { name: 'docs', columns, children: { parts } }),
    );
    const doc = await stored.insert({ title: 'a', parts: [{ name: 'a' }] });
    const stamps = async () =>
      [doc, await load(1)].flatMap((one) => [one.stamp, one.parts[0].stamp]).join('');
    await stored.save(doc);
    expect(await stamps()).toBe('0000');
    await stored.save(a.assign(doc, { title: 'b' }));
    await stored.save(doc);
    expect(await stamps()).toBe('1010');
    doc.parts[0].name = 'b';
    await stored.save(doc);
    expect(await stamps()).toBe('2323');
    expect((await stored.upsert({ id: 1, title: 'c', parts: [] })).stamp).toBe(4);
    time = 5;
    expect(await rejectedIssues(stored.save(a.assign(await load(1), { title: 'd' })))).toEqual([
      'stamp max',
    ]);
    expect((await load(1)).title).toBe('c');
  });

  test.each(['place', undefined])(
    'a list of simple values has a row for each; position %s',
    async (position) => {
      const Post = a.model({
        id,
        tags: a.list(a.string({ maxLength: 5 })),
        days: a.list(a.datetime()),
      });
      const lists = Object.fromEntries(
        ['tags', 'days'].map((name) => [
          name,
          { table: name, parent: 'post', value: 'value', position },
        ]),
      );
      const { stored, load, run, writes } = await repositoryOf(
        dialect,
        table(Post, { name: 'posts', children: lists }),
      );
      const [post] = await stored.insertMany(
        [1, 2].map(() => ({ tags: ['b', 'c'], days: [new Date(0)] })),
      );
      writes();
      post.tags.push('a');
      await stored.save(post);
      expect(writes()).toEqual(['INSERT tags']);
      post.tags.shift();
      await stored.save(post);
      expect((await load(1)).toJSON()).toEqual({
        id: 1,
        tags: position ? ['c', 'a'] : ['a', 'c'],
        days: ['1970-01-01T00:00:00.000Z'],
      });
      expect(await run('SELECT value FROM tags WHERE post = 2 ORDER BY 1')).toEqual([
        { value: 'b' },
        { value: 'c' },
      ]);
      expect([await stored.verify(), await stored.audit()]).toEqual([[], []]);
      post.tags.push('a');
      if (position)
        expect([...(await load((await stored.save(post)).id)).tags]).toEqual(['c', 'a', 'a']);
      else await expect(stored.save(post)).rejects.toThrow('must be unique');
    },
  );

  test('a part of a key can be generated', async () => {
    const Ticket = a.model({ tenant: a.string(), id, lines: a.list(Line) });
    const lines = { ...children.lines, parent: ['tenant', 'ticket'] };
    const { stored, load } = await repositoryOf(
      dialect,
      table(Ticket, { name: 'tickets', key: ['tenant', 'id'], children: { lines } }),
    );
    const made = await stored.insertMany(
      ['a', 'b'].map((tenant) => ({ tenant, ...orderOf(tenant) })),
    );
    expect(made.map((ticket) => ticket.id)).toEqual([1, 2]);
    made[1].lines.push(new Line({ item: 'x' }));
    await stored.save(made[1]);
    expect([itemsOf(await load(['b', 2])), await stored.verify()]).toEqual(['bx', []]);
  });

  test("a generated column that a child's trigger keeps is fresh after a write", async () => {
    const Bag = a.model({ id, size: a.integer({ optional: true }), lines: a.list(Line) });
    const { stored, run } = await repositoryOf(
      dialect,
      table(Bag, { name: 'bags', columns: { size: { generated: true } }, children }),
    );
    const count =
      'UPDATE bags SET size = (SELECT count(*) FROM lines WHERE order_id = NEW.order_id) WHERE id = NEW.order_id;';
    if (dialect === 'postgres')
      await run(
        `CREATE FUNCTION keep() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${count} RETURN NEW; END $$`,
      );
    await run(
      `CREATE TRIGGER keep AFTER INSERT ON lines FOR EACH ROW ${dialect === 'postgres' ? 'EXECUTE FUNCTION keep()' : `BEGIN ${count} END`}`,
    );
    const bag = await stored.insert(orderOf('ab'));
    expect(bag.size).toBe(2);
    bag.lines.push(new Line({ item: 'c' }));
    expect((await stored.save(bag)).size).toBe(3);
  });

  test('children with 250 columns load', async () => {
    const names = Array.from({ length: 250 }, (_, at) => `c${at}`);
    const Wide = a.model(
      Object.fromEntries(names.map((name, at) => [name, a.integer({ default: at })])),
    );
    const rows = { table: table(Wide, { name: 'wide' }), parent: 'holder', position: 'place' };
    const { stored, load } = await repositoryOf(
      dialect,
      table(a.model({ id, rows: a.list(Wide) }), { name: 'holders', children: { rows } }),
    );
    const made = await stored.insert({ rows: [{}, { c249: 1 }] });
    expect((await load(1)).toJSON()).toEqual(made.toJSON());
  });

  testIf(dialect === 'sqlite')("audit reports a BLOB in a child's column of text", async () => {
    const { stored, run } = await repositoryOf(dialect, orders);
    await stored.insert(orderOf('a'));
    await run('PRAGMA ignore_check_constraints = ON');
    await run("UPDATE lines SET item = x'ff00'");
    expect(await stored.audit()).toMatchObject([
      { key: 1, issues: [{ path: ['lines', 0, 'item'] }] },
    ]);
  });

  postgresTest('an own key advances a sequence that the column does not own', async () => {
    const { stored } = await repositoryOf(
      dialect,
      table(a.model({ id }), { name: 't' }),
      'CREATE SEQUENCE free',
      "CREATE TABLE t (id int PRIMARY KEY DEFAULT nextval('free'))",
    );
    await stored.insert({ id: 7 });
    expect((await stored.insert({})).id).toBe(8);
  });

  postgresTest('verify names the cure for a narrow integer', async () => {
    const { stored } = await repositoryOf(
      dialect,
      table(a.model({ n: a.integer() }), { name: 't' }),
      'CREATE TABLE t (n int NOT NULL)',
    );
    expect((await stored.verify())[0].message).toContain(
      'a min and a max from -2147483648 to 2147483647',
    );
  });

  const times = ['2020-01-01T10:00:00.123456Z', '1900-01-01T00:00:00.000Z'];
  for (const [type, item, values] of [
    ['timestamp', a.datetime(), times],
    ['timestamptz', a.datetime(), times],
    ['bytea', a.bytes(), ['AP8iXA==', '']],
    ['bigint', a.bigint(), ['9007199254740993']],
    ['numeric', a.decimal(), ['0.10000000000000000001', '1.50']],
    ['float8', a.number({ nullable: true }), [0.1, null, 1e300]],
    ['date', a.date(), ['2020-02-29']],
    ['text', a.string(), ['1', '{"digits":"1"}', 'NULL']],
    ['bigint[]', a.list(a.bigint()), [['9007199254740993'], ['1']]],
  ]) {
    postgresTest(`an item of ${type}[] is treated as a column of its type is`, async () => {
      const Holder = a.model({ id: a.integer(), values: a.list(item) });
      const { stored, load } = await repositoryOf(
        dialect,
        table(Holder, { name: 't' }),
        `CREATE TABLE t (id bigint PRIMARY KEY, "values" ${type}[] NOT NULL)`,
      );
      await stored.insert(Holder.parse({ id: 1, values }));
      expect([
        (await load(1)).toJSON().values,
        await stored.verify(),
        await stored.audit(),
      ]).toEqual([values, [], []]);
    });
  }

  postgresTest('an array that would round its items is reported, or refuses them', async () => {
    const Holder = a.model({ reals: a.list(a.number()), prices: a.list(a.decimal()) });
    const { stored } = await repositoryOf(
      dialect,
      table(Holder, { name: 't' }),
      'CREATE TABLE t (reals real[] NOT NULL, prices numeric(5,2)[] NOT NULL)',
    );
    expect((await stored.verify()).map(({ column }) => column)).toEqual(['reals', 'prices']);
    await expect(stored.insert({ reals: [], prices: ['1.125'] })).rejects.toThrow(
      'at most 2 digits after the point',
    );
  });
});

test('a live row writes onUpdate, and cannot be removed while it is held', () => {
  const Doc = a.model({ id, title: a.string(), stamp: a.integer({ default: 0 }) });
  const docs = table(Doc, { name: 'docs', columns: { stamp: { onUpdate: () => 7 } } });
  const database = new Sqlite(':memory:');
  database.exec(`${docs.createSql('sqlite')}; CREATE TABLE pins (doc REFERENCES docs (id))`);
  const rows = liveRows(database, docs);
  const doc = rows.insert({ title: 'a' });
  doc.title = 'b';
  expect(doc.toJSON()).toEqual({ id: 1, title: 'b', stamp: 7 });
  database.exec('INSERT INTO pins VALUES (1)');
  expect(() => rows.remove(doc)).toThrow('other rows refer to it');
});
