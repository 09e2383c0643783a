import { type Issue, ValidationError } from '../index.js';

/** A row, as an error names it. */
export interface RowName {
  readonly table: string;
  readonly key: unknown;
  /** Table, key columns and their values: `books[id = 7]`. */
  readonly label: string;
}

/** A stored row breaks its model. The path of each issue starts with the name of a column. */
export class InvalidRowError extends ValidationError {
  override name = 'InvalidRowError';
  readonly table: string;
  readonly key: unknown;

  constructor(row: RowName, issues: readonly Issue[]) {
    super(row.label, issues);
    this.table = row.table;
    this.key = row.key;
  }
}

/** The row that an instance stands for is not in its table. */
export class MissingRowError extends Error {
  override name = 'MissingRowError';
  readonly table: string;
  readonly key: unknown;

  constructor(row: RowName, cause = 'it is gone, or was never inserted') {
    super(`${row.label}: no such row; ${cause}`);
    this.table = row.table;
    this.key = row.key;
  }
}

/** A row is no longer what its instance takes it for, as another writer has changed it. Nothing was written. */
export class ConflictError extends Error {
  override name = 'ConflictError';
  readonly table: string;
  readonly key: unknown;

  /** `cause` is the version that was expected, or else what has happened. */
  constructor(row: RowName, cause: number | string) {
    const problem = typeof cause === 'number' ? `changed or removed since version ${cause}` : cause;
    super(`${row.label}: ${problem}; load it again and retry`);
    this.table = row.table;
    this.key = row.key;
  }
}

/** The error for a write that the database accepted and did not carry out. */
export function ignoredWrite(row: RowName, write: 'insert' | 'update'): Error {
  const cause = 'a trigger, a rule, a policy or an ON CONFLICT clause';
  return new Error(`${row.label}: the database ignored the ${write}; look for ${cause}`);
}

/** Refuses a declaration or an argument unless `holds`. */
export function assertArgument(holds: unknown, subject: string, problem: string): asserts holds {
  if (!holds) throw new TypeError(`${subject}: ${problem}`);
}

/** An error that stands for one of the driver's: it has that as its `cause`, and keeps its `code`. */
export function causedBy<Own extends Error>(error: Own, cause: unknown): Own {
  const { code } = Object(cause);
  if (code !== undefined) Object.assign(error, { code });
  return Object.defineProperty(error, 'cause', { value: cause });
}
