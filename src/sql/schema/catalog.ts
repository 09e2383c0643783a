import { type Dialect, foldName, qualified } from '../dialect.js';
import type { Session } from '../session/session.js';
import type { Column } from '../table/column.js';

/** A column as the database describes it. */
export interface ActualColumn {
  readonly name: string;
  /** As it was declared; for a domain, its base type. */
  readonly type: string;
  readonly nullable: boolean;
  readonly isKey: boolean;
  /** Whether a row that is inserted without it gets a value. */
  readonly filled: boolean;
  /** In SQLite, its default as an expression. */
  readonly preset?: string | undefined;
  /** The values of a PostgreSQL enum, or of the enum that it is an array of. */
  readonly labels?: readonly string[] | null;
}

/** An index or a foreign key as the database describes it. */
interface ActualConstraint {
  readonly kind: 'index' | 'unique' | 'reference';
  readonly name: string;
  /** An expression has `null` in its place. */
  readonly columns: readonly (string | null)[];
  /** What a foreign key does when its target is deleted, in lower case. */
  readonly onDelete?: string | null;
}

/** A table as the database describes it. One that does not exist has no columns. */
export interface ActualTable {
  /** By name, as `foldName` gives it. */
  readonly columns: ReadonlyMap<string, ActualColumn>;
  readonly constraints: readonly ActualConstraint[];
  /** The names of its CHECK constraints. */
  readonly checks: readonly string[];
  /** `'other'` is a partitioned or a foreign table. */
  readonly kind: 'table' | 'view' | 'other';
  /** Whether a write may do something else than it says: it is a view, or has triggers or rules. */
  readonly indirect: boolean;
}

type Description = Omit<ActualTable, 'columns'> & { readonly columns: readonly ActualColumn[] };
type Describe = (
  session: Session,
  schema: string | undefined,
  name: string,
) => Promise<Description>;

const SQLITE_CONSTRAINTS = `SELECT iif("unique" AND NOT partial, 'unique', 'index') AS kind, name, NULL AS onDelete,
  (SELECT json_group_array(name) FROM pragma_index_info(list.name, ?)) AS columns
FROM pragma_index_list(?, ?) AS list
UNION ALL
SELECT 'reference', '', lower(on_delete), json_group_array("from") FROM pragma_foreign_key_list(?, ?) GROUP BY id`;

const sqlite: Describe = async (session, schema = 'main', name) => {
  const rows = await session.rows('SELECT * FROM pragma_table_xinfo(?, ?)', [name, schema]);
  const objects = await session.rows(
    `SELECT type, sql FROM ${qualified(schema, 'sqlite_master')}
    WHERE tbl_name = ? COLLATE NOCASE AND type <> 'index'`,
    [name],
  );
  const constraints = await session.rows(SQLITE_CONSTRAINTS, [schema, name, schema, name, schema]);
  const definition = String(objects.find(({ type }) => type === 'table')?.sql);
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
      // After DEFAULT, and only there, a name is text.
      preset: /^('|[-+.\d]|\w+ *\(|x'|(null|true|false|current_\w+)$)/i.test(
        `${row.dflt_value ?? ''}`,
      )
        ? `(${row.dflt_value}\n)`
        : undefined,
      isKey: !!row.pk,
      filled: isRowid || row.dflt_value !== null || !!row.hidden,
    };
  });
  const names = definition.matchAll(/CONSTRAINT "([^"]*(?:""[^"]*)*)"/g);
  return {
    columns,
    constraints: constraints.map(
      (row) => ({ ...row, columns: JSON.parse(String(row.columns)) }) as never,
    ),
    checks: Array.from(names, ([, one = '']) => one.replaceAll('""', '"')),
    kind: objects.some(({ type }) => type === 'view') ? 'view' : 'table',
    indirect: objects.some(({ type }) => type !== 'table'),
  };
};

const namesOf = (numbers: string, table: string): string => `ARRAY(SELECT attname
  FROM unnest(${numbers}) WITH ORDINALITY AS listed (number, place)
  LEFT JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY place)`;

const POSTGRES = `SELECT json_build_object(
  'columns', ARRAY(SELECT json_build_object(
      'name', attname,
      'type', CASE typtype WHEN 'd' THEN format_type(typbasetype, typtypmod)
        ELSE format_type(atttypid, atttypmod) END,
      'nullable', NOT (attnotnull OR typnotnull),
      'filled', atthasdef OR attidentity <> '' OR typdefault IS NOT NULL,
      'isKey', EXISTS (SELECT FROM pg_constraint
        WHERE conrelid = attrelid AND contype = 'p' AND attnum = ANY (conkey)),
      'labels', (SELECT json_agg(enumlabel) FROM pg_enum WHERE enumtypid IN (atttypid, typbasetype, typelem)))
    FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
    WHERE attrelid = own.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum),
  'constraints', ARRAY(
    SELECT json_build_object(
      'kind', CASE WHEN indisunique THEN 'unique' ELSE 'index' END,
      'name', (SELECT relname FROM pg_class WHERE oid = indexrelid),
      'columns', ${namesOf('(indkey::int2[])[:indnkeyatts - 1]', 'indrelid')})
    FROM pg_index WHERE indrelid = own.oid OR indrelid IN (SELECT relid FROM pg_partition_tree(own.oid))
    UNION ALL
    SELECT json_build_object('kind', 'reference', 'name', conname, 'columns', ${namesOf('conkey', 'own.oid')},
      'onDelete', CASE confdeltype WHEN 'c' THEN 'cascade' WHEN 'n' THEN 'set null' WHEN 'r' THEN 'restrict' END)
    FROM pg_constraint WHERE conrelid = own.oid AND contype = 'f'),
  'checks', ARRAY(SELECT conname FROM pg_constraint WHERE conrelid = own.oid AND contype = 'c'),
  'kind', CASE relkind WHEN 'r' THEN 'table' WHEN 'v' THEN 'view' ELSE 'other' END,
  'indirect', relhasrules OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = own.oid AND NOT tgisinternal)
)::text AS description FROM pg_class AS own WHERE own.oid = to_regclass($1)`;

const MISSING: Description = {
  columns: [],
  constraints: [],
  checks: [],
  kind: 'table',
  indirect: false,
};

const postgres: Describe = async (session, schema, name) => {
  const [row] = await session.rows(POSTGRES, [qualified(schema, name)]);
  return row ? JSON.parse(String(row.description)) : MISSING;
};

/** Asks a database what a table looks like. */
export async function describeTable(
  session: Session,
  schema: string | undefined,
  name: string,
): Promise<ActualTable> {
  const { dialect } = session;
  const found = await (dialect === 'sqlite' ? sqlite : postgres)(session, schema, name);
  const columns = new Map(found.columns.map((column) => [foldName(column.name, dialect), column]));
  return { ...found, columns };
}

/** Whether the columns of a constraint are exactly these, in any order. */
export function covers(
  names: readonly (string | null)[],
  columns: readonly Column[],
  dialect: Dialect,
): boolean {
  const folded = names.map((name) => name && foldName(name, dialect));
  return (
    names.length === columns.length &&
    columns.every(({ name }) => folded.includes(foldName(name, dialect)))
  );
}
