import { type Issue, ValidationError } from '../../index.js';
import { qualified, quote, type Statement } from '../dialect.js';
import { causedBy } from '../errors.js';
import { type ActualTable, covers } from '../schema/catalog.js';
import type { Column } from '../table/column.js';
import type { Plan } from '../table/plan.js';
import type { Mapping } from './mapping.js';
import type { Values } from './statements.js';

/** A declared constraint that a write has broken. */
export interface Violation {
  readonly code: 'unique' | 'reference';
  readonly columns: readonly Column[];
  /** Which of the written rows broke it; -1 if that is not known. */
  readonly row: number;
  /** It is the row itself that others refer to. */
  readonly isHeld?: boolean;
}

/** What the drivers of PostgreSQL put on an error. postgres.js has its own name for the constraint. */
interface PostgresError {
  code?: string;
  detail?: string;
  constraint?: string;
  constraint_name?: string;
}

/** The sets of columns in which no two rows are the same. */
function uniqueSets({ unique, key, generatedKey, link }: Plan): (readonly Column[])[] {
  return [
    ...unique,
    key,
    [...(link?.parent ?? []), ...key],
    generatedKey ? [generatedKey] : [],
  ].filter((set) => key.length || unique.includes(set));
}

/** The violation behind an error of a DELETE, if a foreign key has refused that. */
export function removalViolation(error: unknown, { plan }: Mapping): Violation | undefined {
  const { code, message } = Object(error);
  const isHeld =
    code === '23503' || code === '23001' || /FOREIGN KEY constraint failed/.test(message);
  return isHeld && plan.key.length
    ? { code: 'reference', columns: plan.key, row: 0, isHeld }
    : undefined;
}

/** The declared constraint behind an error of PostgreSQL, if there is one. */
export function postgresViolation(
  error: unknown,
  { plan }: Mapping,
  table: ActualTable,
  rows: readonly Values[],
): Violation | undefined {
  const { code, detail, constraint, constraint_name } = Object(error) as PostgresError;
  if (code !== '23505' && code !== '23503') return undefined;
  const isUnique = code === '23505';
  const actual = table.constraints.find(({ name }) => name === (constraint ?? constraint_name));
  const declared = isUnique
    ? uniqueSets(plan)
    : plan.columns.flatMap((one) => (one.references ? [[one]] : []));
  const columns = actual && declared.find((one) => covers(actual.columns, one, 'postgres'));
  if (!columns) return undefined;
  const inOrder = actual.columns.map(
    (name) => columns.find((column) => column.name === name) as Column,
  );
  const isNamed = (row: Values): boolean =>
    !!detail?.includes(`=(${inOrder.map((column) => row.get(column)).join(', ')})`);
  return isUnique
    ? { code: 'unique', columns, row: rows.findLastIndex(isNamed) }
    : { code: 'reference', columns, row: rows.findIndex(isNamed) };
}

/** Asks whether queries find a row, so that it serves synchronous and asynchronous drivers alike. */
type Inquiry<Result> = Generator<Statement, Result, boolean>;

function exists(table: string, names: readonly string[], parameters: unknown[]): Statement {
  const condition = names.map((name) => `found.${quote(name)} = ?`).join(' AND ');
  return { sql: `SELECT 1 FROM ${table} AS found WHERE ${condition} LIMIT 1`, parameters };
}

function* firstRepeat(
  table: string,
  columns: readonly Column[],
  rows: readonly Values[],
): Inquiry<number> {
  if (rows.length === 1) return 0;
  const names = columns.map(({ name }) => name);
  const seen = new Set<string>();
  for (const [index, row] of rows.entries()) {
    const values = columns.map((column) => row.get(column));
    if (values.some((value) => value == null)) continue;
    const text = JSON.stringify(values.map(String));
    if (seen.has(text) || (yield exists(table, names, values))) return index;
    seen.add(text);
  }
  return -1;
}

/** The same for SQLite, which names neither the row nor a foreign key, so that they are looked for. */
export function* sqliteViolation(
  error: unknown,
  { plan }: Mapping,
  schema: string | undefined,
  rows: readonly Values[],
): Inquiry<Violation | undefined> {
  const message = String(Object(error).message);
  const [, listed] = /UNIQUE constraint failed: (.*)/s.exec(message) ?? [];
  if (listed) {
    const names = listed.split(', ').map((name) => name.slice(plan.name.length + 1));
    const columns = uniqueSets(plan).find((one) => covers(names, one, 'sqlite'));
    const table = qualified(schema, plan.name);
    return columns && { code: 'unique', columns, row: yield* firstRepeat(table, columns, rows) };
  }
  if (!message.includes('FOREIGN KEY constraint failed')) return undefined;
  for (const [row, values] of rows.entries()) {
    for (const [column, value] of values) {
      const { references } = column;
      if (!references || value === null) continue;
      if (yield exists(qualified(schema, references.table), [references.column], [value])) continue;
      return { code: 'reference', columns: [column], row };
    }
  }
  return undefined;
}

/** A violation as an issue at each of its attributes. `path` leads from `model` to the row. */
export function violationError(
  { code, columns, isHeld }: Omit<Violation, 'row'>,
  model: { name: string },
  path: Issue['path'],
  cause?: unknown,
): ValidationError {
  const names = columns.map(({ attribute }) => attribute.name).join(' and ');
  const issues = columns.map((column) => {
    const message = isHeld
      ? 'cannot be removed, as other rows refer to it'
      : code === 'reference'
        ? `expected the ${column.references?.column} of a row in ${column.references?.table}`
        : `must be unique, but another row has the same ${names}`;
    return {
      ...column.attribute.issue(code, message),
      path: column.isItem ? path : [...path, column.attribute.name],
    };
  });
  return causedBy(new ValidationError(model.name, issues), cause);
}
