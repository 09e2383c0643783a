// Uses the entry point that needs Kysely.
import assert from 'node:assert/strict';
import * as a from 'attrium';
import { table } from 'attrium/sql';

export class Book extends a.model({ isbn: a.string(), price: a.number({ min: 0 }) }) {}

export const books = table(Book, { name: 'books', key: 'isbn' });

assert.match(books.createSql('sqlite'), /CREATE TABLE.*"books".*"price" >= 0/s);
// @ts-expect-error the published types know the fields
assert.throws(() => table(Book, { name: 'books', key: 'title' }), /title/);
