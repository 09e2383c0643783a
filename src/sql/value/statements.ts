import { type Bind, quote, type Statement, statement } from '../dialect.js';
import type { ActualColumn } from '../schema/catalog.js';
import { columnList } from '../schema/create-sql.js';
import type { Column } from '../table/column.js';
import { allColumns } from '../table/plan.js';
import { fingerprint } from './fingerprint.js';
import type { Binding, Mapping } from './mapping.js';
import { compared, written } from './parameter.js';

/** The bound values of a row. The database fills the columns that it lacks. */
export type Values = ReadonlyMap<Column, unknown>;

/** What may follow the values of an INSERT or an UPDATE. */
interface Clauses {
  /** A select list. */
  readonly returning?: string;
  /** The columns that an UPDATE sets only where they are still NULL. */
  readonly ifNull?: readonly Column[];
  /** What an INSERT does in place of adding a row that exists. */
  readonly conflict?: Conflict | undefined;
  /** In SQLite, the expression for a column's default, for the rows of an INSERT that lack it. */
  readonly defaultOf?: ((column: Column) => string | undefined) | undefined;
}

/** How an upsert finds a row that exists, and what it does to that. */
export interface Conflict {
  /** Unique columns. */
  readonly on: readonly Column[];
  /** The columns to overwrite. By default all that can be written again. */
  readonly update: readonly Column[] | undefined;
  /** The lists of children to replace. */
  readonly lists: readonly string[];
  /** The bound values of the columns with `onUpdate`. */
  readonly stamps: Values;
}

/** The one place at which some sets of bindings differ, so that IN can pick them all; or else -1. */
export function varyingPlace(wheres: readonly (readonly Binding[])[]): number {
  const [first = []] = wheres;
  const places = [...first.keys()].filter((at) =>
    wheres.some((where) => where[at]?.[1] !== first[at]?.[1]),
  );
  return places.length === 1 ? (places[0] as number) : -1;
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
    if (actual) return written(column, actual, value, bind);
    return this.#isRespelled(column) && typeof value === 'string'
      ? this.#respelled(column, value, bind)
      : bind(value);
  }

  /** Whether UNIQUE would take `1.5` and `1.50` in a column for two values, as SQLite compares their text. */
  #isRespelled(column: Column): boolean {
    const { plan, dialect } = this.#mapping;
    if (dialect !== 'sqlite' || column.type !== 'decimal' || column.digits.scale !== undefined)
      return false;
    return !plan.key.includes(column) && plan.unique.some((columns) => columns.includes(column));
  }

  /** A decimal as the table spells it already, or else as it is given. */
  #respelled(column: Column, value: string, bind: Bind): string {
    const name = `spelled.${quote(column.name)}`;
    const open = value.includes('.') ? value.replace(/0+$/, '') : `${value}.`;
    const range = `${name} >= ${bind(open.replace(/\.$/, ''))} AND ${name} < ${bind(`${open}1`)}`;
    const isSame = `(${name} = ${bind(open.replace(/\.$/, ''))} OR rtrim(${name}, '0') = ${bind(open)})`;
    return `coalesce((SELECT ${name} FROM ${this.#target} AS spelled WHERE ${range} AND ${isSame} LIMIT 1), ${bind(value)})`;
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

  /** A condition for the rows that any of some sets of bindings picks. */
  anyOf(wheres: readonly (readonly Binding[])[], bind: Bind): string {
    const place = wheres.length > 1 ? varyingPlace(wheres) : -1;
    if (place < 0) return wheres.map((where) => this.condition(where, bind)).join(' OR ');
    const [first] = wheres as [Binding[]];
    const common =
      first.length > 1 ? `${this.condition(first.toSpliced(place, 1), bind)} AND ` : '';
    const values = wheres.map((where) => this.#compared(where[place] as Binding, bind));
    return `${common}${this.#mapping.reference(first[place]?.[0] as Column)} IN (${values})`;
  }

  #statement(write: (bind: Bind) => string): Statement {
    return statement(this.#mapping.dialect, write);
  }

  /** Reads the rows that any of some sets of bindings picks. */
  select(columns: readonly Column[], wheres: readonly (readonly Binding[])[]): Statement {
    return this.#statement((bind) => {
      const condition = this.anyOf(wheres, bind);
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
      const condition = this.anyOf(wheres, bind);
      return `DELETE FROM ${this.#target} WHERE ${condition}${returningClause(clauses)}`;
    });
  }

  /** What an upsert sets a column to. One that is left to its default, or can be set only once, keeps a value that it has. */
  #upserted(column: Column, given: Values, isNamed: boolean): string {
    const sent = `excluded.${quote(column.name)}`;
    const kept = `coalesce(${this.#mapping.reference(column)}, ${sent})`;
    if (column.attribute.shape.options.once && !isNamed) return kept;
    return isNamed || given.has(column) ? sent : `CASE WHEN ${sent} IS NOT NULL THEN ${kept} END`;
  }

  #onConflict({ on, update, lists, stamps }: Conflict, given: Values, bind: Bind): string {
    const mapping = this.#mapping;
    const { columns, key, version } = mapping.plan;
    const isFixed = (column: Column): boolean =>
      !!column.generated ||
      column === version ||
      key.includes(column) ||
      on.includes(column) ||
      stamps.has(column);
    const sets = (update ?? columns)
      .filter((column) => !isFixed(column))
      .map((column) => `${quote(column.name)} = ${this.#upserted(column, given, !!update)}`);
    if (!update || update.length || lists.length) {
      for (const binding of stamps)
        sets.push(`${quote(binding[0].name)} = ${this.#written(binding, bind)}`);
      sets.push(...this.#countUp());
    }
    // DO NOTHING would return no row.
    const [first] = on as [Column];
    const list = sets.join(', ') || `${quote(first.name)} = ${mapping.reference(first)}`;
    return ` ON CONFLICT (${columnList(on)}) DO UPDATE SET ${list}`;
  }

  /** Inserts rows. A column that only some of them have gets its default in the others. */
  insert(rows: readonly Values[], clauses: Clauses = {}): Statement {
    const { plan, dialect } = this.#mapping;
    const columns = allColumns(plan).filter((column) => rows.some((row) => row.has(column)));
    // The table has no spelling yet for a decimal that comes twice in one statement.
    const spellings = new Map<string, unknown>();
    const bindingIn = (row: Values, column: Column): Binding => {
      if (rows.length === 1 || !this.#isRespelled(column)) return [column, row.get(column)];
      const print = fingerprint(column, row.get(column));
      if (!spellings.has(print)) spellings.set(print, row.get(column));
      return [column, spellings.get(print)];
    };
    return this.#statement((bind) => {
      function absent(column: Column): string {
        return dialect === 'postgres' ? 'DEFAULT' : (clauses.defaultOf?.(column) ?? 'NULL');
      }
      const cell = (row: Values, column: Column): string =>
        row.has(column) ? this.#written(bindingIn(row, column), bind) : absent(column);
      const tuples = rows.map((row) => `(${columns.map((column) => cell(row, column))})`);
      const values = columns.length
        ? `(${columnList(columns)}) VALUES ${tuples.join(', ')}`
        : 'DEFAULT VALUES';
      const conflict = clauses.conflict
        ? this.#onConflict(clauses.conflict, rows[0] as Values, bind)
        : '';
      return `INSERT INTO ${this.#target} ${values}${conflict}${returningClause(clauses)}`;
    });
  }

  /** How many values one row of an INSERT may bind. */
  get parametersOfRow(): number {
    return allColumns(this.#mapping.plan).reduce(
      (sum, column) => sum + (this.#isRespelled(column) ? 5 : 1),
      0,
    );
  }

  /** Gives the children of one parent other positions, each a pair of the old one and the new. */
  reposition(parent: readonly Binding[], moves: readonly (readonly [number, number])[]): Statement {
    const position = this.#mapping.plan.link?.position as Column;
    const pairs = moves.map(([from, to]) => `(${Number(from)}, ${Number(to)})`);
    return this.#statement((bind) => {
      const where = `${this.condition(parent, bind)} AND ${this.#mapping.reference(position)} = "attrium moves".column1`;
      return `UPDATE ${this.#target} SET ${quote(position.name)} = "attrium moves".column2 FROM (VALUES ${pairs}) AS "attrium moves" WHERE ${where}`;
    });
  }

  /**
   * Makes other writers of a row wait. SQLite has one lock, which an insert of nothing takes. In
   * PostgreSQL, a writer under repeatable read notices only one that `isSeen`, which has updated the row.
   */
  lock(where: readonly Binding[], isSeen: boolean): Statement {
    const { plan, dialect } = this.#mapping;
    if (dialect === 'sqlite') {
      const sql = `REPLACE INTO ${this.#target} (${columnList(plan.key.slice(0, 1))}) SELECT NULL WHERE 0`;
      return { sql, parameters: [] };
    }
    const writable = plan.columns.filter(({ generated }) => !generated);
    const column = writable.find((one) => !plan.key.includes(one)) ?? writable[0];
    if (isSeen && column) {
      const name = quote(column.name);
      return this.#statement(
        (bind) =>
          `UPDATE ${this.#target} SET ${name} = ${name} WHERE ${this.condition(where, bind)}`,
      );
    }
    const select = this.select(plan.key, [where]);
    return { ...select, sql: `${select.sql} FOR NO KEY UPDATE` };
  }
}
