import type { Dialect } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';

/** Where a test database is: a file, or a schema of the server in ATTRIUM_TEST_POSTGRES. */
export interface Place {
  dialect: Dialect;
  location: string;
}

// biome-ignore lint/suspicious/noExplicitAny: each test has its own tables
export type AnyDatabase = Kysely<any>;

/** Opens a test database. `log` hears each statement. */
export function connect({ dialect, location }: Place, log = (_sql: string) => {}): AnyDatabase {
  // A session whose zone and date style are odd shows any result that depends on them.
  const options = `-c search_path=${location} -c TimeZone=Asia/Kathmandu -c DateStyle=German`;
  return new Kysely({
    dialect:
      dialect === 'sqlite'
        ? new SqliteDialect({ database: new Sqlite(location, { timeout: 60_000 }) })
        : new PostgresDialect({
            pool: new pg.Pool({ connectionString: process.env.ATTRIUM_TEST_POSTGRES, options }),
          }),
    log: (event) => log(event.query.sql),
  });
}
