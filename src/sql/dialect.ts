/** The databases that a table can live in. */
export type Dialect = 'sqlite' | 'postgres';

/** A statement and the values that are bound to it. */
export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

/** How many values one statement can bind. */
export const MAX_PARAMETERS = { sqlite: 32_766, postgres: 65_535 };

/** PostgreSQL cuts a longer name short without an error. */
export const MAX_NAME_BYTES = 63;

/** Whether a database gives a text back as it got it: it has no NUL and no lone surrogate. */
export function isStorable(text: string): boolean {
  return !text.includes('\0') && !/\p{Cs}/u.test(text);
}

export function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** A name in SQL. */
export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** A text in DDL, where nothing can be bound. */
export function literal(text: string, dialect: Dialect): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  // Only in an escape string does a backslash mean the same under every setting of the server.
  return dialect === 'postgres' && text.includes('\\')
    ? `E${quoted.replaceAll('\\', '\\\\')}`
    : quoted;
}

/** The statement that `write` returns. Its argument binds a value and gives the placeholder. */
export function statement(
  dialect: Dialect,
  write: (bind: (value: unknown) => string) => string,
): Statement {
  const parameters: unknown[] = [];
  const sql = write((value) => {
    const position = parameters.push(value);
    return dialect === 'postgres' ? `$${position}` : '?';
  });
  return { sql, parameters };
}
