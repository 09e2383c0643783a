// Run by Jest, from jest.test.ts, in a project with no configuration.
const a = require('attrium');
const { bbox } = require('attrium/geo');
const { de } = require('attrium/locales');
const { repository, table } = require('attrium/sql');
const Sqlite = require('better-sqlite3');
const { Kysely, SqliteDialect } = require('kysely');

class Book extends a.model({
  id: a.integer({ optional: true }),
  price: a.number({ min: 0 }),
  tags: a.list(a.string(), { default: () => [] }),
}) {}

test('a model checks its writes', () => {
  const book = Book.parse({ price: 12, tags: ['classic'] });
  expect(() => (book.price = -1)).toThrow(a.ValidationError);
  expect(() => book.tags.push(1)).toThrow('Book.tags[1]: expected a string, got 1');
  expect(book).toStrictEqual(new Book({ price: 12, tags: ['classic'] }));
  expect(book).not.toEqual(new Book({ price: 13, tags: ['classic'] }));
});

test('a repository saves and loads', async () => {
  const db = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(':memory:') }) });
  const shelf = repository(db, table(Book, { name: 'books' }));
  await shelf.createTable();
  await shelf.insert({ price: 8, tags: ['novel'] });
  expect(await shelf.find()).toEqual([new Book({ id: 1, price: 8, tags: ['novel'] })]);
});

test('a field of an add-on stands in a model', () => {
  const Area = a.model({ bounds: bbox() });
  expect(new Area({ bounds: [0, 0, 1, 1] }).toJSON()).toEqual({ bounds: [0, 0, 1, 1] });
  expect(() => new Area({ bounds: [0, 0, 1] })).toThrow(a.ValidationError);
});

test('a language of attrium/locales words the messages', () => {
  a.configure({ messages: de });
  const { error } = Book.safeParse({ price: -1 });
  a.configure({ messages: {} });
  expect(error.message).toBe('Book.price: Muss mindestens 0 sein');
});

test("what Node's own modules make, outside Jest's realm, is what it is", async () => {
  const { mtime } = require('node:fs').statSync('.');
  const File = a.model({
    id: a.integer(),
    changed: a.datetime(),
    head: a.bytes(),
    parts: a.json(),
  });
  const parts = require('node:path').parse('/a/b.txt');
  const file = new File({ id: 1, changed: mtime, head: Buffer.from('hi'), parts });
  expect(file.toJSON()).toEqual({ id: 1, changed: mtime.toJSON(), head: 'aGk=', parts });

  const db = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(':memory:') }) });
  const files = repository(db, table(File, { name: 'files' }));
  await files.createTable();
  await files.insert(file);
  expect(await files.find((query) => query.where('changed', '=', mtime))).toEqual([file]);
});

test('a snapshot of an enumerable model leaves out what a matcher stands for', () => {
  const Ticket = a.model({ id: a.string(), seats: a.list(a.integer()) }, { enumerable: true });
  const ticket = new Ticket({ id: `${Math.random()}`, seats: [4] });
  expect(ticket).toMatchInlineSnapshot(
    { id: expect.any(String) },
    `
{
  "id": Any<String>,
  "seats": [
    4,
  ],
}
`,
  );
});
