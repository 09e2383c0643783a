// Run by Jest, from jest.test.ts, in a project with no configuration.
const a = require('attrium');
const { bbox } = require('attrium/geo');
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
