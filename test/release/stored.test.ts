import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as a from 'attrium';
import { aesGcm, secret } from 'attrium/secret';
import { liveRows, repository } from 'attrium/sql';
import Sqlite from 'better-sqlite3';
import { Kysely, PostgresDialect, SqliteDialect } from 'kysely';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { contentOf, Sample, samples, seats } from './models.js';

const stored = (name) => new URL(`c6be53b/stored/${name}`, import.meta.url);
const read = (name) => readFileSync(stored(name), 'utf8');
const contents = JSON.parse(read('contents.json'));
const server = process.env.ATTRIUM_TEST_POSTGRES;

test('JSON opens whole', () => {
  const loaded = JSON.parse(read('samples.json')).map((data) => Sample.parse(data));
  expect(loaded.map(contentOf)).toEqual(contents.json);
});

test("the envelope in the release's manual opens", () => {
  const keys = { k1: Uint8Array.from({ length: 32 }, (_, index) => index) };
  const Login = a.model({ token: secret(a.string(), { cipher: aesGcm({ keys, current: 'k1' }) }) });
  const token = 'attrium-secret:v1:k1:AAECAwQFBgcICQoL:ZW2mfqvFsX7-IPrukxTn9EVC1VUAXdsg4WDPEj0';
  expect(Login.parse({ token }).token.reveal()).toBe('open sesame');
});

function copyOfSqliteFile() {
  const folder = mkdtempSync(join(tmpdir(), 'attrium-'));
  copyFileSync(stored('sqlite.db'), join(folder, 'sqlite.db'));
  const database = new Sqlite(join(folder, 'sqlite.db'));
  onTestFinished(() => {
    database.close();
    rmSync(folder, { recursive: true });
  });
  return database;
}

async function restoredDump() {
  const schema = `release_${randomUUID().replaceAll('-', '')}`;
  // Lines that start with a backslash are for psql, and the settings are those of one version.
  const dump = read('postgres.sql')
    .replaceAll(/^(\\|SET |SELECT pg_catalog.set_config).*$/gm, '')
    .replaceAll('public.', `${schema}.`);
  const pool = new pg.Pool({ connectionString: server, options: `-c search_path=${schema}` });
  await pool.query(`CREATE SCHEMA ${schema}; ${dump}`);
  onTestFinished(async () => {
    await pool.query(`DROP SCHEMA ${schema} CASCADE`);
    await pool.end();
  });
  return new PostgresDialect({ pool });
}

const dialects = {
  sqlite: () => new SqliteDialect({ database: copyOfSqliteFile() }),
  postgres: restoredDump,
};

for (const [name, dialect] of Object.entries(dialects)) {
  describe.skipIf(name === 'postgres' && !server)(`a database of ${name}`, () => {
    async function open() {
      const db = new Kysely({ dialect: await dialect() });
      return [repository(db, samples), repository(db, seats)];
    }

    test('opens whole', async () => {
      const [ofSamples, ofSeats] = await open();
      const seat = await ofSeats.get({ at: '2030-05-01T20:00:00+02:00', seat: 'A1' });
      const loaded = [...(await ofSamples.find((rows) => rows.orderBy('id'))), seat];
      expect(loaded.map(contentOf)).toEqual(contents[name]);
    });

    test('has the tables that the models ask for', async () => {
      for (const rows of await open()) {
        expect(await rows.verify()).toEqual([]);
        expect(await rows.audit()).toEqual([]);
      }
    });

    test('takes further writes', async () => {
      const [ofSamples] = await open();
      const sample = await ofSamples.get(1);
      sample.tags.push('c');
      await ofSamples.save(sample);
      expect(sample.version).toBe(1);
      expect(contentOf(await ofSamples.get(1))).toEqual(contentOf(sample));
      expect((await ofSamples.insert(a.copy(sample, { id: undefined }))).id).toBe(3);
    });
  });
}

test('the SQLite file opens as live rows', () => {
  const rows = liveRows(copyOfSqliteFile(), samples);
  const reads = [1, 2].map((id) => contentOf(rows.get(id)).reads);
  expect(reads).toEqual(contents.sqlite.slice(0, 2).map((content) => content.reads));
});
