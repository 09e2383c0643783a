import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Dialect } from 'attrium/sql';
import { CompiledQuery } from 'kysely';
import { describe, onTestFinished } from 'vitest';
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
  return { db, run, place, log, updates };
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
