// Writes JSON, a SQLite file and a PostgreSQL dump into a folder, with what each loads as.
// freeze.ts bundles it with the source of the release.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';
import { contentOf } from './content.js';

const [version, folder] = process.argv.slice(2);
const { tables } = await import(`./${version}/models.ts`);
const connectionString = process.env.ATTRIUM_TEST_POSTGRES;
const write = (name, data) =>
  writeFileSync(join(folder, name), `${JSON.stringify(data, null, 2)}\n`);

async function fill(dialect) {
  const db = new Kysely({ dialect });
  const loaded = [];
  for (const { table, instances, keys } of tables) {
    const rows = repository(db, table);
    await rows.createTable();
    await rows.insertMany(instances());
    for (const key of keys) loaded.push(await rows.get(key));
  }
  await db.destroy();
  return loaded.map(contentOf);
}

const samples = tables[0].instances();
write('samples.json', samples);
write('contents.json', {
  json: samples.map(contentOf),
  sqlite: await fill(new SqliteDialect({ database: new Sqlite(join(folder, 'sqlite.db')) })),
  postgres: await fill(new PostgresDialect({ pool: new pg.Pool({ connectionString }) })),
});
const file = join(folder, 'postgres.sql');
execFileSync('pg_dump', ['--inserts', '--no-owner', '--file', file, connectionString]);
