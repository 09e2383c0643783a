/** The databases that a table can live in. */
export type Dialect = 'sqlite' | 'postgres';

/** A statement and the values that are bound to it. */
export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

/** Binds a value, and gives its placeholder. */
export type Bind = (value: unknown) => string;

/** How many values one statement can bind: SQLite's limit. PGlite fails silently just above it. */
export const MAX_PARAMETERS = 32_766;

/** PostgreSQL cuts a longer name short without an error. */
export const MAX_NAME_BYTES = 63;

/** Whether a database gives a text back as it got it: it has no NUL and no lone surrogate. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && !/\p{Cs}/u.test(text);
}

/** How many bytes a text takes in UTF-8. */
export function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** A name in SQL. */
export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A name in SQL, in a schema if there is one. */
export function qualified(schema: string | undefined, name: string): string {
  return schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
}

/** A name as a database compares it. SQLite ignores the case of ASCII letters. */
export function foldName(name: string, dialect: Dialect): string {
  return dialect === 'sqlite' ? name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : name;
}

/** A text in DDL, where nothing can be bound. */
export function literal(text: string, dialect: Dialect): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  // Only in an escape string does a backslash mean the same under every setting of the server.
  return dialect === 'postgres' && text.includes('\\')
    ? `E${quoted.replaceAll('\\', '\\\\')}`
    : quoted;
}

/** The statement that `write` returns. */
export function statement(dialect: Dialect, write: (bind: Bind) => string): Statement {
  const parameters: unknown[] = [];
  const sql = write((value) => {
    const position = parameters.push(value);
    return dialect === 'postgres' ? `$${position}` : '?';
  });
  return { sql, parameters };
}
