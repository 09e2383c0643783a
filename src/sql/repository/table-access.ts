import type { Issue } from '../../index.js';
import type { Statement } from '../dialect.js';
import { RETURNED_IDS } from '../session/receipt.js';
import type { Column } from '../table/column.js';
import type { Binding, Mapping, Row } from '../value/mapping.js';
import type { Statements, Values } from '../value/statements.js';
import { varyingPlace } from '../value/statements.js';
import {
  postgresViolation,
  removalViolation,
  sqliteViolation,
  type Violation,
  violationError,
} from '../value/violation.js';
import type { Draft } from './draft.js';
import type { Description, Home } from './home.js';
import type { Unit } from './unit.js';

/** Splits rows so that one condition can pick each part. SQLite nests ORs at most 1,000 deep. */
export function inBatches<Item>(
  items: readonly Item[],
  whereOf: (item: Item) => readonly Binding[],
): Item[][] {
  const size = items.length > 1 && varyingPlace(items.map(whereOf)) >= 0 ? 10_000 : 200;
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Whether a column's values are small, so that it costs little to see what was stored. */
export function isSmall({ type, sensitive }: Column): boolean {
  return type !== 'json' && type !== 'bytes' && !sensitive;
}

/** One table during one unit of writes. */
export class TableAccess {
  readonly unit: Unit;
  readonly home: Home;
  readonly mapping: Mapping;
  /** In SQLite it is known only after the first write. */
  description: Description | undefined;

  /** What SQLite's table is taken to be until then, if that spares reading back what was written. */
  readonly assumed: Description | undefined;

  private constructor(unit: Unit, home: Home, description: Description | undefined) {
    this.unit = unit;
    this.home = home;
    this.mapping = home.mapping;
    this.description = description;
    this.assumed = !description && home.lastDescription?.isExact ? home.lastDescription : undefined;
  }

  static async open(unit: Unit, home: Home): Promise<TableAccess> {
    return new TableAccess(unit, home, await home.describeAhead(unit.session));
  }

  get statements(): Statements {
    return (this.description ?? this.home).statements;
  }

  /** What the table is like. In SQLite, call it only after a write. */
  async describe(): Promise<Description> {
    this.description ??= await this.home.describe(this.unit.session);
    return this.description;
  }

  /** Whether what was written has to be read again: the table is indirect, or not as it was assumed to be. */
  async mayDiffer(): Promise<boolean> {
    const description = await this.describe();
    return description.table.indirect || (!!this.assumed && this.assumed !== description);
  }

  /** Describes the table again, as it did not do what was expected of it. */
  describeAgain(): Promise<Description> {
    this.home.forget();
    this.description = undefined;
    return this.describe();
  }

  async #violation(error: unknown, rows: readonly Values[]): Promise<Violation | undefined> {
    const { mapping, description, home, unit } = this;
    if (mapping.dialect === 'postgres')
      return description && postgresViolation(error, mapping, description.table, rows);
    const inquiry = sqliteViolation(error, mapping, home.schema, rows);
    let step = inquiry.next(false);
    while (!step.done) step = inquiry.next((await unit.session.run(step.value)).rows.length > 0);
    return step.value;
  }

  /** Runs a write, and gives what it returned and how many rows it says that it has reached. */
  async send(
    statement: Statement,
    drafts: readonly Draft[] = [],
  ): Promise<{ rows: Row[]; count: number }> {
    try {
      const { rows, numAffectedRows } = await this.unit.session.run(statement);
      this.unit.returnedIds ??= rows[0]?.['#ids'];
      return { rows, count: rows.length || Number(numAffectedRows ?? 0) };
    } catch (error) {
      const rows = drafts.map(({ values }) => values);
      // The database's own error is better than one from looking for its cause.
      const violation = await this.#violation(error, rows).catch(() => undefined);
      const [first] = drafts;
      if (!violation || !first) throw error;
      const culprit = drafts.length > 1 ? drafts[violation.row] : first;
      // The columns that tie a child to its parent are no attributes of it.
      const columns = violation.columns.filter((one) => this.mapping.plan.columns.includes(one));
      throw violationError(
        { ...violation, columns },
        this.unit.model,
        culprit?.path ?? first.path.slice(0, 1),
        error,
      );
    }
  }

  /** The list for RETURNING. In PostgreSQL it stays empty if it can, as it takes the right to read. */
  returning(columns: readonly Column[]): string {
    const isSqlite = this.mapping.dialect === 'sqlite';
    // SQLite counts no change through a view, but it returns rows.
    if (!columns.length) return isSqlite && !this.assumed ? '1' : '';
    const hasIds = this.unit.nested && !isSqlite && this.description?.table.kind === 'table';
    return this.mapping.selection(columns) + (hasIds ? `, ${RETURNED_IDS}` : '');
  }

  /** Shows a draft what its write returned. A decimal that its column has rounded is refused. */
  compare(draft: Draft, row: Row, columns: readonly Column[]): void {
    for (const column of columns) {
      if (draft.values.has(column))
        this.mapping.assertUnrounded(row, [column, draft.values.get(column)]);
    }
    draft.compareWith(row, columns);
  }

  /** The rows that any of some sets of bindings picks. */
  async select(columns: readonly Column[], wheres: readonly Binding[][]): Promise<Row[]> {
    const found: Row[][] = [];
    for (const batch of inBatches(wheres, (where) => where)) {
      found.push((await this.unit.session.run(this.statements.select(columns, batch))).rows);
    }
    return found.flat();
  }

  /** Makes other writers of a row wait until the unit has ended. With `isSeen`, one with an older snapshot fails. */
  async lock(where: Binding[], isSeen = false): Promise<void> {
    await this.unit.session.run(this.statements.lock(where, isSeen));
  }

  /** Deletes the rows that any of some sets of bindings picks, and tells whether there was one. */
  async delete(wheres: readonly Binding[][], path: Issue['path'] = []): Promise<boolean> {
    let found = false;
    for (const batch of inBatches(wheres, (where) => where)) {
      const statement = this.statements.delete(batch, { returning: this.returning([]) });
      const { count } = await this.send(statement).catch((error) => {
        const violation = removalViolation(error, this.mapping);
        throw violation ? violationError(violation, this.unit.model, path, error) : error;
      });
      found ||= count > 0;
    }
    return found;
  }
}
