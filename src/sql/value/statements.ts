import { quote, type Statement, statement } from '../dialect.js';
import { demand } from '../errors.js';
import type { Column } from '../table/column.js';
import type { Key } from './key.js';
import type { Mapping, Row } from './mapping.js';

/** A column and the value that is bound for it. */
export type Binding = readonly [column: Column, value: unknown];

type Bind = (value: unknown) => string;

// A sequence that has given no key yet has no last value, so it is asked for its first.
const ADVANCE_SEQUENCE = `SELECT CASE
  WHEN NOT has_sequence_privilege(seqrelid, 'UPDATE') THEN NULL
  WHEN NOT has_sequence_privilege(seqrelid, 'USAGE, SELECT') THEN NULL
  WHEN coalesce(pg_sequence_last_value(seqrelid), nextval(seqrelid)) < $3 THEN setval(seqrelid, $3)
END FROM pg_sequence
WHERE seqrelid = pg_get_serial_sequence($1, $2)::regclass
  AND seqincrement > 0 AND $3 BETWEEN seqmin AND seqmax`;

/** Writes the statements that reach rows by their key. Values are bound in the order of the text. */
export class Statements {
  readonly #mapping: Mapping;
  readonly #target: string;

  /** `target` is the table's name in SQL. */
  constructor(mapping: Mapping, target: string) {
    this.#mapping = mapping;
    this.#target = target;
  }

  /** The bindings that pick the row with a key. */
  byKey(key: Key): Binding[] {
    const mapping = this.#mapping;
    return mapping.plan.key.map((column, index) => [column, mapping.encode(column, key[index])]);
  }

  /** Stands for a key in a statement that is prepared for its text, and gets its values later. */
  get anyKey(): Binding[] {
    return this.#mapping.plan.key.map((column) => [column, 0]);
  }

  /** A condition that holds where each column has its value. */
  condition(bindings: readonly Binding[], bind: Bind): string {
    const tests = bindings.map(([column, value]) => {
      const name = this.#mapping.reference(column);
      if (value === null) return `${name} IS NULL`;
      // PostgreSQL's json has no equality.
      const cast = column.type === 'json' && this.#mapping.dialect === 'postgres' ? '::jsonb' : '';
      return `${name}${cast} = ${bind(value)}${cast}`;
    });
    return tests.join(' AND ');
  }

  #where(head: (bind: Bind) => string, where: readonly Binding[]): Statement {
    return statement(
      this.#mapping.dialect,
      (bind) => `${head(bind)} WHERE ${this.condition(where, bind)}`,
    );
  }

  select(columns: readonly Column[], where: readonly Binding[]): Statement {
    const list = columns.map(({ index }) => this.#mapping.selections[index]).join(', ');
    return this.#where(() => `SELECT ${list} FROM ${this.#target}`, where);
  }

  /** Sets columns, and counts the version up unless it is one of them. */
  update(values: readonly Binding[], where: readonly Binding[]): Statement {
    const { version } = this.#mapping.plan;
    return this.#where((bind) => {
      const sets = values.map(([{ name }, value]) => `${quote(name)} = ${bind(value)}`);
      if (version && !values.some(([column]) => column === version)) {
        sets.push(`${quote(version.name)} = ${this.#mapping.reference(version)} + 1`);
      }
      return `UPDATE ${this.#target} SET ${sets.join(', ')}`;
    }, where);
  }

  delete(where: readonly Binding[]): Statement {
    return this.#where(() => `DELETE FROM ${this.#target}`, where);
  }

  /** Whether a row of bound values leaves its key to the database. */
  needsKey(row: readonly unknown[]): boolean {
    const { generated } = this.#mapping.plan;
    return !!generated && row[generated.index] === null;
  }

  /** Inserts rows that all have keys, or that all need one, which it then returns. */
  insert(rows: readonly (readonly unknown[])[]): Statement {
    const { plan, dialect, selections } = this.#mapping;
    const keyIndex = this.needsKey(rows[0] ?? []) ? (plan.generated as Column).index : -1;
    const fresh = dialect === 'postgres' ? 'DEFAULT' : 'NULL';
    return statement(dialect, (bind) => {
      const names = plan.columns.map(({ name }) => quote(name)).join(', ');
      const tuples = rows.map(
        (row) => `(${row.map((value, index) => (index === keyIndex ? fresh : bind(value)))})`,
      );
      const returning = keyIndex < 0 ? '' : ` RETURNING ${selections[keyIndex]}`;
      return `INSERT INTO ${this.#target} (${names}) VALUES ${tuples.join(', ')}${returning}`;
    });
  }

  /** Makes generated keys go on after those of some rows, unless the database does so itself. */
  reserveKeys(rows: readonly (readonly unknown[])[]): Statement | undefined {
    const { generated } = this.#mapping.plan;
    if (!generated || !rows.length || this.#mapping.dialect === 'sqlite') return undefined;
    const highest = rows
      .map((row) => row[generated.index] as number | bigint)
      // biome-ignore lint/complexity/useMathMinMax: Math.max takes no bigint
      .reduce((left, right) => (left > right ? left : right));
    return { sql: ADVANCE_SEQUENCE, parameters: [this.#target, generated.name, highest] };
  }

  /** The JSON forms of the keys that `insert` returned, in the order of its rows. */
  generatedKeys(returned: readonly Row[], expected: number): unknown[] {
    const { plan, dialect } = this.#mapping;
    const column = plan.generated as Column;
    const keys = returned.map((row) => this.#mapping.formOf(row, column));
    const complete = keys.length === expected && keys.every((key) => key != null);
    demand(complete, plan.name, `the table generated no ${column.name}: give one, or see verify()`);
    if (dialect === 'postgres') return keys;
    // SQLite returns rows in no promised order, but it counts its keys up.
    return keys.sort((left, right) => (BigInt(left as string) < BigInt(right as string) ? -1 : 1));
  }
}
