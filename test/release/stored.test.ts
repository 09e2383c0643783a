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
import { contentOf } from './content.js';
import { VERSIONS } from './releases.js';

const stored = (version, name) => new URL(`${version}/stored/${name}`, import.meta.url);
const read = (version, name) => readFileSync(stored(version, name), 'utf8');
const server = process.env.ATTRIUM_TEST_POSTGRES;

test('the envelope in the manual of 0.1 opens', () => {
  const keys = { k1: Uint8Array.from({ length: 32 }, (_, index) => index) };
  const Login = a.model({ token: secret(a.string(), { cipher: aesGcm({ keys, current: 'k1' }) }) });
  const token = 'attrium-secret:v1:k1:AAECAwQFBgcICQoL:ZW2mfqvFsX7-IPrukxTn9EVC1VUAXdsg4WDPEj0';
  expect(Login.parse({ token }).token.reveal()).toBe('open sesame');
});

function copyOfSqliteFile(version) {
  const folder = mkdtempSync(join(tmpdir(), 'attrium-'));
  copyFileSync(stored(version, 'sqlite.db'), join(folder, 'sqlite.db'));
  const database = new Sqlite(join(folder, 'sqlite.db'));
  onTestFinished(() => {
    database.close();
    rmSync(folder, { recursive: true });
  });
  return database;
}

async function restoredDump(version) {
  const schema = `release_${randomUUID().replaceAll('-', '')}`;
  // Lines that start with a backslash are for psql, and the settings are those of one version.
  const dump = read(version, 'postgres.sql')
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
  sqlite: (version) => new SqliteDialect({ database: copyOfSqliteFile(version) }),
  postgres: restoredDump,
};

describe.each(VERSIONS)('what %s stored', async (version) => {
  const { Sample, tables } = await import(`./${version}/models.ts`);
  const contents = JSON.parse(read(version, 'contents.json'));

  test('JSON opens whole', () => {
    const loaded = JSON.parse(read(version, 'samples.json')).map((data) => Sample.parse(data));
    expect(loaded.map(contentOf)).toEqual(contents.json);
  });

  for (const [name, dialect] of Object.entries(dialects)) {
    describe.skipIf(name === 'postgres' && !server)(`a database of ${name}`, () => {
      async function open() {
        const db = new Kysely({ dialect: await dialect(version) });
        return tables.map((entry) => ({ ...entry, rows: repository(db, entry.table) }));
      }

      test('opens whole', async () => {
        const loaded = [];
        for (const { rows, keys } of await open()) {
          expect(await rows.find()).toHaveLength(keys.length);
          for (const key of keys) loaded.push(await rows.get(key));
        }
        expect(loaded.map(contentOf)).toEqual(contents[name]);
      });

      test('has the tables that the models ask for', async () => {
        for (const { rows } of await open()) {
          expect(await rows.verify()).toEqual([]);
          expect(await rows.audit()).toEqual([]);
        }
      });

      test('takes further writes', async () => {
        const opened = await open();
        for (const { rows, keys, change } of opened) {
          const instance = await rows.get(keys[0]);
          change(instance);
          await rows.save(instance);
          expect(contentOf(await rows.get(keys[0]))).toEqual(contentOf(instance));
        }
        const [{ rows: samples }] = opened;
        const sample = await samples.get(1);
        expect(sample.version).toBe(1);
        expect((await samples.insert(a.copy(sample, { id: undefined }))).id).toBe(3);
      });
    });
  }

  test('the SQLite file opens as live rows', () => {
    const [{ table, keys }] = tables;
    const rows = liveRows(copyOfSqliteFile(version), table);
    const reads = keys.map((key) => contentOf(rows.get(key)).reads);
    expect(reads).toEqual(contents.sqlite.slice(0, keys.length).map((content) => content.reads));
  });
});
