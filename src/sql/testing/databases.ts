import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ValidationError } from 'attrium';
import { type Dialect, type KeyOf, repository, type Table } from 'attrium/sql';
import { CompiledQuery } from 'kysely';
import { describe, expect, onTestFinished } from 'vitest';
import { connect } from './connect.js';

export const hasPostgres = !!process.env.ATTRIUM_TEST_POSTGRES;

/** A folder that lasts as long as the running test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'attrium-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** An empty database that lasts as long as the running test. */
export async function emptyDatabase(dialect: Dialect) {
  const isFile = dialect === 'sqlite';
  const location = isFile
    ? join(scratchFolder(), 'test.sqlite')
    : `test_${randomUUID().replaceAll('-', '')}`;
  const place = { dialect, location };
  const log: string[] = [];
  const db = connect(place, (sql) => log.push(sql));
  const run = async (sql: string, ...values: unknown[]) =>
    (await db.executeQuery<Record<string, unknown>>(CompiledQuery.raw(sql, values))).rows;
  await run(isFile ? 'PRAGMA journal_mode = WAL' : `CREATE SCHEMA ${location}`);
  if (isFile) await run('PRAGMA synchronous = OFF');
  onTestFinished(async () => {
    if (!isFile) await run(`DROP SCHEMA ${location} CASCADE`);
    await db.destroy();
  });
  /** The UPDATE statements since the last call. */
  const updates = () => log.splice(0).filter((sql) => sql.startsWith('UPDATE'));
  /** The writes since the last call, each as its verb and table. */
  const writes = () =>
    log.splice(0).flatMap((sql) => {
      const [, verb, name] = /^(INSERT|UPDATE|DELETE)(?: INTO| FROM)? "(\w+)"/.exec(sql) ?? [];
      return verb ? `${verb} ${name}` : [];
    });
  return { db, run, place, log, updates, writes };
}

/** A repository for a table in an empty database. The statements in `setUp` make the table, or else it does. */
export async function repositoryOf<Of extends Table>(
  dialect: Dialect,
  declared: Of,
  ...setUp: string[]
) {
  const database = await emptyDatabase(dialect);
  const stored = repository(database.db, declared);
  for (const sql of setUp) await database.run(sql);
  if (!setUp.length) await stored.createTable();
  const load = async (key: KeyOf<Of>) => (await stored.get(key)) ?? expect.unreachable();
  return { ...database, stored, load };
}

/** The path and code of each issue that a promise rejects with. */
export async function rejectedIssues(promise: Promise<unknown>) {
  const error = await rejection(promise);
  if (!(error instanceof ValidationError)) throw error;
  return error.issues.map(({ path, code }) => `${path.join('.')} ${code}`);
}

/** Declares one suite for SQLite and for PostgreSQL. */
export function inEachDatabase(suite: (dialect: Dialect) => void) {
  describe('on SQLite', () => suite('sqlite'));
  describe.skipIf(!hasPostgres)('on PostgreSQL', () => suite('postgres'));
}

/** The error that a promise rejects with. The test fails if it resolves. */
export function rejection(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error('expected a rejection')),
    (error: Error & Record<string, unknown>) => error,
  );
}
