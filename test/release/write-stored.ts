// Writes JSON, a SQLite file and a PostgreSQL dump into a folder, with what each loads as.
//   .ci/postgres.sh npx tsx test/release/write-stored.ts FOLDER
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';
import { contentOf, Sample, samples, seats } from './models.js';

const folder = process.argv[2];
const connectionString = process.env.ATTRIUM_TEST_POSTGRES;
const write = (name, data) =>
  writeFileSync(join(folder, name), `${JSON.stringify(data, null, 2)}\n`);

const full = {
  rev: { kept: [1, null, {}] },
  id: 1,
  meta: { before: true, title: 'Zoë\'s "map" \\ 🗺', after: null },
  email: 'zoë@example.com',
  uuid: '123E4567-e89b-12d3-a456-426614174000',
  url: 'https://example.com/a%20b?q=1#top',
  ratio: 0.1 + 0.2,
  big: '-9223372036854775808',
  huge: '123456789012345678901234567890',
  active: true,
  size: 'm',
  mixed: 1,
  day: '2024-02-29',
  at: '2024-05-17 22:31:08.123456+05:45',
  data: { z: 1, a: [null, 'x', 1e-7] },
  anything: ['a', { b: false }],
  note: '',
  closed: '2020-01-01T00:00:00Z',
  either: null,
  label: 'named',
  tags: ['b', 'a'],
  stock: { z: ['1', '9007199254740993'], a: [] },
  pair: ['1999-12-31', -2.5],
  code: '7',
  paid: { by: 'card', pin: 1234 },
  root: { colour: 'red', name: 'top', folders: [{ name: 'sub', folders: [], hidden: true }] },
  price: '12.50',
  born: '1815-12-10',
  seen: '2024-05-17T22:31:08.123456-03:00',
  takes: '90m',
  valid: '2024-01-01/..',
  shape: { type: 'Point', coordinates: [179.5, -16.6], title: 'foreign' },
  box: [179.5, -16.6, 179.5, -16.6],
  type: '>f4',
  token: 'open sesame',
  codes: ['2001-02-03T04:05:06+01:00'],
};
const { rev, note, either, label, box, ...required } = full;
const sparse = {
  ...required,
  ...{ id: 2, meta: { title: 'x' }, active: false, mixed: 'one', data: null, closed: null },
  ...{ tags: [], stock: {}, code: 7, paid: { by: 'cash' }, codes: [] },
};
const instances = () => [full, sparse].map((data) => Sample.parse(data));

async function fill(dialect) {
  const db = new Kysely({ dialect });
  const [ofSamples, ofSeats] = [repository(db, samples), repository(db, seats)];
  await ofSamples.createTable();
  await ofSeats.createTable();
  await ofSamples.insertMany(instances());
  await ofSeats.insert({ at: '2030-05-01T20:00:00+02:00', seat: 'A1', taken: true });
  const loaded = [
    ...(await ofSamples.find((rows) => rows.orderBy('id'))),
    ...(await ofSeats.find()),
  ];
  await db.destroy();
  return loaded.map(contentOf);
}

write('samples.json', instances());
write('contents.json', {
  json: instances().map(contentOf),
  sqlite: await fill(new SqliteDialect({ database: new Sqlite(join(folder, 'sqlite.db')) })),
  postgres: await fill(new PostgresDialect({ pool: new pg.Pool({ connectionString }) })),
});
const file = join(folder, 'postgres.sql');
execFileSync('pg_dump', ['--inserts', '--no-owner', '--file', file, connectionString]);
