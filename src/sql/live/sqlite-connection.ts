import type { Transactional } from '../../index.js';
import { assertArgument } from '../errors.js';

/** A prepared statement of better-sqlite3 or `node:sqlite`. */
export interface Prepared {
  get(...values: unknown[]): unknown;
  run(...values: unknown[]): { changes: number | bigint };
  pluck?(): unknown;
  safeIntegers?(on: boolean): unknown;
  setReadBigInts?(on: boolean): unknown;
}

/** An open database of better-sqlite3, or a `DatabaseSync` of `node:sqlite`. */
export interface SqliteDatabase {
  prepare(sql: string): unknown;
  readonly inTransaction?: boolean;
  readonly isTransaction?: boolean;
}

const connections = /* @__PURE__ */ new WeakMap<SqliteDatabase, Connection>();

/** One database with its prepared statements, and its transactions as nested ones. */
export class Connection implements Transactional {
  readonly #database: SqliteDatabase;
  readonly #prepared = new Map<string, Prepared>();
  /** For each open level, whether it is a savepoint. The first is one inside a user's BEGIN. */
  readonly #levels: boolean[] = [];

  private constructor(database: SqliteDatabase) {
    this.#database = database;
  }

  /** The connection that all tables of a database share. */
  static of(database: SqliteDatabase): Connection {
    assertArgument(
      typeof database?.prepare === 'function' &&
        typeof (database.inTransaction ?? database.isTransaction) === 'boolean',
      'liveRows',
      'expected a database of better-sqlite3, or of node:sqlite from Node 22.16 on',
    );
    const connection = connections.get(database) ?? new Connection(database);
    connections.set(database, connection);
    return connection;
  }

  get #inTransaction(): boolean {
    return !!(this.#database.inTransaction ?? this.#database.isTransaction);
  }

  /** A new statement that reads integers exactly. */
  prepare(sql: string): Prepared {
    const prepared = this.#database.prepare(sql) as Prepared;
    (prepared.safeIntegers ?? prepared.setReadBigInts)?.call(prepared, true);
    return prepared;
  }

  /** A statement that is prepared once. */
  shared(sql: string): Prepared {
    const prepared = this.#prepared.get(sql) ?? this.prepare(sql);
    this.#prepared.set(sql, prepared);
    return prepared;
  }

  /** After some errors SQLite rolls back by itself, and the rest must not be written alone. */
  #assertIntact(): void {
    if (this.#levels.length && !this.#inTransaction) {
      throw new Error('SQLite has rolled this transaction back after an error');
    }
  }

  begin(): void {
    this.#assertIntact();
    const nested = this.#inTransaction;
    // With the write lock from the start, what is read stays true until the commit.
    this.shared(nested ? 'SAVEPOINT attrium' : 'BEGIN IMMEDIATE').run();
    this.#levels.push(nested);
  }

  commit(): void {
    this.#assertIntact();
    this.shared(this.#levels.at(-1) ? 'RELEASE attrium' : 'COMMIT').run();
    this.#levels.pop();
  }

  rollback(): void {
    const nested = this.#levels.pop();
    if (!this.#inTransaction) return;
    this.shared(nested ? 'ROLLBACK TO attrium' : 'ROLLBACK').run();
    if (nested) this.shared('RELEASE attrium').run();
  }
}
