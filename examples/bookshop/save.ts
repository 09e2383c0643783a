import { repository, table } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';
import { Book } from './book.js';

const books = table(Book, { name: 'books', key: 'id' });

const contentOf = (book: Book): string => JSON.stringify({ ...book.toJSON(), id: undefined });

/** Adds the books that are not there yet: to PostgreSQL at DATABASE_URL, or else to `file`. */
export async function saveBooks(accepted: Book[], file: string): Promise<void> {
  const connectionString = process.env.DATABASE_URL;
  const place = connectionString ? 'PostgreSQL' : file;
  const db = new Kysely({
    dialect: connectionString
      ? new PostgresDialect({ pool: new pg.Pool({ connectionString }) })
      : new SqliteDialect({ database: new Sqlite(file) }),
  });
  try {
    const stored = repository(db, books);
    await stored.createTable();
    const differences = await stored.verify();
    if (differences.length) throw new Error(differences.map(({ message }) => message).join('\n'));

    const known = new Set<string>();
    for await (const book of stored.stream()) known.add(contentOf(book));
    const added = await stored.insertMany(accepted.filter((book) => !known.has(contentOf(book))));
    console.log(
      `\n${added.length} saved to ${place}, ${accepted.length - added.length} already there`,
    );
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`nothing was saved to ${place}: ${message || code}`, { cause: error });
  } finally {
    await db.destroy();
  }
}
