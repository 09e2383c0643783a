import type { Kysely, OperationNode, SelectQueryBuilder, TableNode } from 'kysely';
import type { Dialect } from '../dialect.js';
import { assertArgument } from '../errors.js';

// Kysely is imported for its types alone, so that `liveRows` works where it is not installed. What
// its `sql` tag would build is written here as the operation nodes that plugins see too.

type Tables = Record<string, Record<string, unknown>>;

/** A Kysely instance or transaction, whatever its tables. */
export type Database = Kysely<Tables>;

/** A query for rows of one table. */
export type Select = SelectQueryBuilder<Tables, string, Record<string, unknown>>;

const DIALECTS: Record<string, Dialect> = {
  'select * from "t" where "c" = ?': 'sqlite',
  'select * from "t" where "c" = $1': 'postgres',
};

const dialects = /* @__PURE__ */ new WeakMap<object, Dialect>();

/** An object that a Kysely instance shares with its transactions and variants, and with no other. None is public. */
export function identityOf(db: Database): object {
  return db.getExecutor().adapter;
}

/** The kind of database behind a Kysely instance, told by the SQL that it writes. */
export function dialectOf(db: Database): Dialect {
  assertArgument(
    typeof db?.withoutPlugins === 'function',
    'repository',
    'expected a Kysely instance',
  );
  const dialect =
    dialects.get(identityOf(db)) ??
    DIALECTS[db.withoutPlugins().selectFrom('t').selectAll().where('c', '=', 0).compile().sql];
  assertArgument(dialect, 'repository', 'expected Kysely with a dialect for SQLite or PostgreSQL');
  dialects.set(identityOf(db), dialect);
  return dialect;
}

/** A node for a value that is bound. */
export function valueNode(value: unknown): OperationNode {
  return { kind: 'ValueNode', value } as OperationNode;
}

/** A node for SQL, with another node between each two fragments. */
export function rawNode(
  sqlFragments: readonly string[],
  parameters: readonly OperationNode[] = [],
): OperationNode {
  return { kind: 'RawNode', sqlFragments, parameters } as OperationNode;
}

/** SQL for a place in a Kysely query, with a value bound between each two fragments. */
export function raw(fragments: readonly string[], values: readonly unknown[] = []): never {
  const toOperationNode = (): OperationNode => rawNode(fragments, values.map(valueNode));
  return { expressionType: undefined, toOperationNode } as never;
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

/** Whether a plugin may change a query, as one that hides deleted rows does. Kysely has no public way to tell. */
export function hasPlugins(db: Database): boolean {
  return db.getExecutor().plugins.length > 0;
}
