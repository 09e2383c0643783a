import type { CompiledQuery, Kysely, QueryResult, SelectQueryBuilder, TableNode } from 'kysely';
import { type Dialect, quote, type Statement } from '../dialect.js';
import { demand } from '../errors.js';
import type { Row } from '../value/mapping.js';

// Kysely is imported for its types alone, so that `liveRows` works where it is not installed. What
// its `sql` tag would build is written here as the operation nodes that plugins see too.

type Tables = Record<string, Row>;

/** A Kysely instance or transaction, whatever its tables. */
export type Database = Kysely<Tables>;

/** A query for rows of one table. */
export type Select = SelectQueryBuilder<Tables, string, Row>;

const DIALECTS: Record<string, Dialect> = {
  'select * from "t" where "c" = ?': 'sqlite',
  'select * from "t" where "c" = $1': 'postgres',
};

/** The kind of database behind a Kysely instance, told by the SQL that it writes. */
export function dialectOf(db: Database): Dialect {
  demand(typeof db?.withoutPlugins === 'function', 'repository', 'expected a Kysely instance');
  const { sql } = db.withoutPlugins().selectFrom('t').selectAll().where('c', '=', 0).compile();
  const dialect = DIALECTS[sql];
  demand(dialect, 'repository', 'expected Kysely with a dialect for SQLite or PostgreSQL');
  return dialect;
}

/** An object that a Kysely instance shares with its transactions and variants, and with no other. */
export function identityOf(db: Database): object {
  return db.getExecutor().adapter;
}

function rawNode(sqlFragments: readonly string[], values: readonly unknown[] = []): object {
  const parameters = values.map((value) => ({ kind: 'ValueNode', value }));
  return { kind: 'RawNode', sqlFragments, parameters };
}

/** SQL for a place in a Kysely query, with a value bound between each two fragments. */
export function raw(fragments: readonly string[], values?: readonly unknown[]): never {
  return { expressionType: undefined, toOperationNode: () => rawNode(fragments, values) } as never;
}

/** Runs a statement. Plugins see neither it nor its result. */
export function run(db: Database, { sql, parameters }: Statement): Promise<QueryResult<Row>> {
  const compiled = { sql, parameters, query: rawNode([sql]), queryId: { queryId: 'attrium' } };
  return db.withoutPlugins().executeQuery(compiled as CompiledQuery<Row>);
}

/** Runs a statement that binds nothing. */
export function command(db: Database, sql: string): Promise<QueryResult<Row>> {
  return run(db, { sql, parameters: [] });
}

/** A query for a table. Given as text, a name with a dot or " as " would be taken apart. */
export function selectFrom(db: Database, name: string): Select {
  const table = { kind: 'SchemableIdentifierNode', identifier: { kind: 'IdentifierNode', name } };
  const source = { toOperationNode: () => ({ kind: 'TableNode', table }) };
  return db.selectFrom(source as never) as never;
}

/** The schema that `withSchema` has chosen, if any. */
export function schemaOf(db: Database, name: string): string | undefined {
  const from = selectFrom(db, name).toOperationNode().from?.froms[0] as TableNode;
  return from.table.schema?.name;
}

/** A name in SQL, in a schema if there is one. */
export function qualified(schema: string | undefined, name: string): string {
  return schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
}

/** A query as a statement. A `Date` or a boolean in it is bound in the form that columns have. */
export function compile(query: Select, dialect: Dialect): Statement {
  const { sql, parameters } = query.compile();
  const toBound = (value: unknown): unknown => {
    if (value instanceof Date) return value.toISOString();
    return typeof value === 'boolean' && dialect === 'sqlite' ? Number(value) : value;
  };
  return { sql, parameters: parameters.map(toBound) };
}

/**
 * Runs `steps` all or nothing: in a transaction of their own, or under a savepoint of the user's.
 * That savepoint would undo any other write that overlaps with it.
 */
export async function atomically(
  db: Database,
  steps: (db: Database) => Promise<void>,
): Promise<void> {
  if (!db.isTransaction) return db.transaction().execute(steps);
  await command(db, 'SAVEPOINT attrium');
  try {
    await steps(db);
    await command(db, 'RELEASE SAVEPOINT attrium');
  } catch (error) {
    // If these fail, the database has ended the whole transaction, and `error` says why.
    await command(db, 'ROLLBACK TO SAVEPOINT attrium')
      .then(() => command(db, 'RELEASE SAVEPOINT attrium'))
      .catch(() => {});
    throw error;
  }
}
