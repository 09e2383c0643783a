import type { Dialect } from '../dialect.js';
import { type Database, qualified, run } from '../session/session.js';

/** A column as the database describes it. */
export interface ActualColumn {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly isKey: boolean;
  /** Whether a row that is inserted without it gets a value. */
  readonly filled: boolean;
}

/** A table as the database describes it. One that does not exist has no columns. */
export interface ActualTable {
  readonly columns: readonly ActualColumn[];
  /** The names of its constraints. */
  readonly constraints: readonly string[];
}

type Describe = (db: Database, schema: string | undefined, name: string) => Promise<ActualTable>;

const sqlite: Describe = async (db, schema, name) => {
  const { rows } = await run(db, {
    sql: 'SELECT * FROM pragma_table_xinfo(?, ?)',
    parameters: [name, schema ?? 'main'],
  });
  const source = await run(db, {
    sql: `SELECT sql FROM ${qualified(schema, 'sqlite_master')} WHERE name = ? COLLATE NOCASE`,
    parameters: [name],
  });
  const definition = String(source.rows[0]?.sql);
  const keys = rows.filter(({ pk }) => pk);
  const columns = rows.map((row) => {
    const type = String(row.type);
    const isRowid =
      !!row.pk &&
      keys.length === 1 &&
      /^integer$/i.test(type) &&
      !/WITHOUT\s+ROWID/i.test(definition);
    return {
      name: String(row.name),
      type,
      nullable: !row.notnull && !isRowid,
      isKey: !!row.pk,
      filled: isRowid || (!row.pk && (row.dflt_value !== null || !!row.hidden)),
    };
  });
  const names = definition.matchAll(/CONSTRAINT "([^"]*(?:""[^"]*)*)"/g);
  return { columns, constraints: Array.from(names, ([, one = '']) => one.replaceAll('""', '"')) };
};

const POSTGRES_COLUMNS = `SELECT attname::text AS name, format_type(atttypid, atttypmod) AS type,
  NOT attnotnull AS nullable, atthasdef OR attidentity <> '' AS filled,
  EXISTS (SELECT FROM pg_constraint
    WHERE conrelid = attrelid AND contype = 'p' AND attnum = ANY (conkey)) AS "isKey"
FROM pg_attribute WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
ORDER BY attnum`;

const postgres: Describe = async (db, schema, name) => {
  const parameters = [qualified(schema, name)];
  const columns = await run(db, { sql: POSTGRES_COLUMNS, parameters });
  const constraints = await run(db, {
    sql: 'SELECT conname::text AS name FROM pg_constraint WHERE conrelid = to_regclass($1)',
    parameters,
  });
  return {
    columns: columns.rows as unknown as ActualColumn[],
    constraints: constraints.rows.map((row) => String(row.name)),
  };
};

/** Asks a database what a table looks like. */
export const describeTable: Record<Dialect, Describe> = { sqlite, postgres };
