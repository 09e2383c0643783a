import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import type { Dialect, Statement } from '../dialect.js';
import { assertArgument } from '../errors.js';
import { type Database, dialectOf, identityOf, rawNode } from './kysely.js';

type Row = Record<string, unknown>;

const plain = /* @__PURE__ */ new WeakMap<Database, Database>();

function withoutPlugins(db: Database): Database {
  if (!plain.has(db)) plain.set(db, db.withoutPlugins());
  return plain.get(db) as Database;
}

/** Runs statements. Kysely's plugins see neither them nor their results. */
export class Session {
  readonly dialect: Dialect;
  /** Where they run: on one connection, or on whichever Kysely provides. */
  readonly connection: { executeQuery(query: CompiledQuery): Promise<unknown> };

  constructor(db: Database, connection?: DatabaseConnection) {
    this.dialect = dialectOf(db);
    this.connection = connection ?? withoutPlugins(db);
  }

  run({ sql, parameters }: Statement): Promise<QueryResult<Row>> {
    const compiled = { sql, parameters, query: rawNode([sql]), queryId: { queryId: 'attrium' } };
    return this.connection.executeQuery(compiled as CompiledQuery) as Promise<QueryResult<Row>>;
  }

  async rows(sql: string, parameters: readonly unknown[] = []): Promise<Row[]> {
    return (await this.run({ sql, parameters })).rows;
  }

  /** The first column of the first row. */
  async value(sql: string, parameters: readonly unknown[] = []): Promise<unknown> {
    const [row = {}] = await this.rows(sql, parameters);
    return Object.values(row)[0];
  }
}

/**
 * Runs `steps` on one connection, on which nobody else's statement runs in between. Kysely has no
 * public way to do that inside a transaction.
 */
export async function exclusively<Result>(
  db: Database,
  steps: (session: Session) => Promise<Result>,
): Promise<Result> {
  return db.getExecutor().provideConnection((connection) => steps(new Session(db, connection)));
}

const versions = /* @__PURE__ */ new WeakMap<object, string>();

/**
 * The version of the database, which is asked for once. Some dialects return rows only for Kysely's
 * own queries, or for text that starts with SELECT. To them every table would look empty, so this throws.
 */
export async function checkedVersion(db: Database): Promise<string> {
  let version: unknown = versions.get(identityOf(db));
  if (!version) {
    const session = new Session(db);
    const call = session.dialect === 'sqlite' ? 'sqlite_version()' : 'version()';
    version = await session.value(`WITH asked AS (SELECT ${call} AS version) SELECT * FROM asked`);
  }
  const problem = 'this Kysely dialect cannot be used, as it returns no rows for raw SQL';
  assertArgument(typeof version === 'string', 'repository', problem);
  versions.set(identityOf(db), version);
  return version;
}

/** The Kysely instances that have been seen to use two connections. */
const pools = /* @__PURE__ */ new WeakSet<Database>();

/** A setting that is local to a transaction outlives its statement only inside one, which began before it. */
const MARK =
  "SELECT now() <> statement_timestamp() AS later, set_config('attrium.nested', 'on', true)";

/**
 * Whether a Kysely instance for PostgreSQL is inside a BEGIN that was sent past Kysely. The database
 * only warns of a second BEGIN, and its COMMIT would end the user's transaction.
 */
export async function isInRawTransaction(db: Database): Promise<boolean> {
  if (dialectOf(db) === 'sqlite' || pools.has(db)) return false;
  return exclusively(db, async (session) => {
    // Nothing tells a pool from a `connection()` that is busy, but only a pool can give a second connection.
    exclusively(
      db,
      async ({ connection }) => connection !== session.connection && pools.add(db),
    ).catch(() => {});
    if (!(await session.value(MARK))) return false;
    return (await session.value("SELECT current_setting('attrium.nested', true)")) === 'on';
  });
}

/** Whether all statements of a Kysely instance for PostgreSQL run in one session, and not on a pool. */
export async function hasOneSession(db: Database): Promise<boolean> {
  if (/pglite|emscripten|emcc|wasm/i.test(await checkedVersion(db))) return true;
  // Only what comes from `connection()` provides its connection without waiting.
  let isProvided = false;
  exclusively(db, async () => {
    isProvided = true;
  }).catch(() => {});
  return isProvided || isInRawTransaction(db);
}
