import { type Bind, quote, type Statement, statement } from '../dialect.js';
import type { ActualColumn } from '../schema/catalog.js';
import { columnList } from '../schema/create-sql.js';
import type { Column } from '../table/column.js';
import { allColumns } from '../table/plan.js';
import type { Binding, Mapping } from './mapping.js';
import { compared, written } from './parameter.js';

/** The bound values of a row. The database fills the columns that it lacks. */
export type Values = ReadonlyMap<Column, unknown>;

/** What may follow the values of an INSERT or an UPDATE. */
export interface Clauses {
  /** A select list. */
  readonly returning?: string;
  /** The columns that an UPDATE sets only where they are still NULL. */
  readonly ifNull?: readonly Column[];
  /** The unique columns by which an INSERT finds a row to update in its place. */
  readonly conflict?: readonly Column[] | undefined;
}

const returningClause = ({ returning }: Clauses): string =>
  returning ? ` RETURNING ${returning}` : '';

/** Writes the statements that reach rows by their key. Values are bound in the order of the text. */
export class Statements {
  readonly #mapping: Mapping;
  readonly #target: string;
  readonly #actual: ReadonlyMap<string, ActualColumn> | undefined;

  /** `target` is the table's name in SQL. In PostgreSQL, values are fitted to the `actual` columns. */
  constructor(mapping: Mapping, target: string, actual?: ReadonlyMap<string, ActualColumn>) {
    this.#mapping = mapping;
    this.#target = target;
    this.#actual = mapping.dialect === 'postgres' ? actual : undefined;
  }

  /** Stands for a key in a statement that is prepared for its text, and gets its values later. */
  get anyKey(): Binding[] {
    return this.#mapping.plan.key.map((column) => [column, 0]);
  }

  #written([column, value]: Binding, bind: Bind): string {
    const actual = this.#actual?.get(column.name);
    return actual ? written(column, actual, value, bind) : bind(value);
  }

  #compared([column, value]: Binding, bind: Bind): string {
    const actual = this.#actual?.get(column.name);
    return actual ? compared(actual, value, bind) : bind(value);
  }

  /** The version of a row, where NULL counts as the model's default. */
  #version(column: Column): string {
    const { firstVersion } = this.#mapping;
    const name = this.#mapping.reference(column);
    return firstVersion === undefined ? name : `coalesce(${name}, ${firstVersion})`;
  }

  #countUp(): string[] {
    const { version } = this.#mapping.plan;
    return version ? [`${quote(version.name)} = ${this.#version(version)} + 1`] : [];
  }

  /** A condition that holds where each column has its value. */
  condition(bindings: readonly Binding[], bind: Bind): string {
    const mapping = this.#mapping;
    const tests = bindings.map((binding) => {
      const [column] = binding;
      const name =
        column === mapping.plan.version ? this.#version(column) : mapping.reference(column);
      return `${name} = ${this.#compared(binding, bind)}`;
    });
    return tests.join(' AND ');
  }

  #statement(write: (bind: Bind) => string): Statement {
    return statement(this.#mapping.dialect, write);
  }

  /** Reads the rows that any of some sets of bindings picks. */
  select(columns: readonly Column[], ...wheres: (readonly Binding[])[]): Statement {
    return this.#statement((bind) => {
      const condition = wheres.map((where) => this.condition(where, bind)).join(' OR ');
      return `SELECT ${this.#mapping.selection(columns)} FROM ${this.#target} WHERE ${condition}`;
    });
  }

  /** Sets columns, and counts the version up unless it is one of them. */
  update(values: Values, where: readonly Binding[], clauses: Clauses = {}): Statement {
    const mapping = this.#mapping;
    return this.#statement((bind) => {
      const sets = Array.from(values, (binding) => {
        const [column] = binding;
        const value = this.#written(binding, bind);
        const keeps = clauses.ifNull?.includes(column);
        return `${quote(column.name)} = ${keeps ? `coalesce(${mapping.reference(column)}, ${value})` : value}`;
      });
      if (!values.has(mapping.plan.version as Column)) sets.push(...this.#countUp());
      const condition = this.condition(where, bind);
      return `UPDATE ${this.#target} SET ${sets.join(', ')} WHERE ${condition}${returningClause(clauses)}`;
    });
  }

  /** Deletes the rows that any of some sets of bindings picks. */
  delete(wheres: readonly (readonly Binding[])[], clauses: Clauses = {}): Statement {
    return this.#statement((bind) => {
      const condition = wheres.map((where) => this.condition(where, bind)).join(' OR ');
      return `DELETE FROM ${this.#target} WHERE ${condition}${returningClause(clauses)}`;
    });
  }

  /** Replaces all but the key. A column that is left to its default keeps the value that it has. */
  #onConflict(conflict: readonly Column[], given: Values): string {
    const mapping = this.#mapping;
    const { columns, key, version } = mapping.plan;
    const replaced = columns.filter(
      (column) =>
        !column.generated &&
        column !== version &&
        !key.includes(column) &&
        !conflict.includes(column),
    );
    const sets = replaced.map((column) => {
      const name = quote(column.name);
      const sent = `excluded.${name}`;
      const filled = `CASE WHEN ${sent} IS NOT NULL THEN coalesce(${mapping.reference(column)}, ${sent}) END`;
      return `${name} = ${given.has(column) ? sent : filled}`;
    });
    sets.push(...this.#countUp());
    // DO NOTHING would return no row.
    const [first] = conflict as [Column];
    const list = sets.join(', ') || `${quote(first.name)} = ${mapping.reference(first)}`;
    return ` ON CONFLICT (${columnList(conflict)}) DO UPDATE SET ${list}`;
  }

  /** Inserts rows. In SQLite, a column that only some of them have is NULL in the others. */
  insert(rows: readonly Values[], clauses: Clauses = {}): Statement {
    const { plan, dialect } = this.#mapping;
    const columns = allColumns(plan).filter((column) => rows.some((row) => row.has(column)));
    const absent = dialect === 'postgres' ? 'DEFAULT' : 'NULL';
    return this.#statement((bind) => {
      const cell = (row: Values, column: Column): string =>
        row.has(column) ? this.#written([column, row.get(column)], bind) : absent;
      const tuples = rows.map((row) => `(${columns.map((column) => cell(row, column))})`);
      const values = columns.length
        ? `(${columnList(columns)}) VALUES ${tuples.join(', ')}`
        : 'DEFAULT VALUES';
      const conflict = clauses.conflict
        ? this.#onConflict(clauses.conflict, rows[0] as Values)
        : '';
      return `INSERT INTO ${this.#target} ${values}${conflict}${returningClause(clauses)}`;
    });
  }

  /** Makes other writers of a row wait. SQLite has one lock, which an insert of nothing takes. */
  lock(where: readonly Binding[]): Statement {
    const { plan, dialect } = this.#mapping;
    if (dialect === 'sqlite') {
      const sql = `REPLACE INTO ${this.#target} (${columnList(plan.key.slice(0, 1))}) SELECT NULL WHERE 0`;
      return { sql, parameters: [] };
    }
    const select = this.select(plan.key, where);
    return { ...select, sql: `${select.sql} FOR NO KEY UPDATE` };
  }
}
