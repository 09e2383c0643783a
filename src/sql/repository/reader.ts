import { type AnyModel, type Issue, ValidationError } from '../../index.js';
import type { Statement } from '../dialect.js';
import { assertArgument, InvalidRowError } from '../errors.js';
import { cursor } from '../session/cursor.js';
import { type Database, hasPlugins, raw, type Select, selectFrom } from '../session/kysely.js';
import type { Receipt } from '../session/receipt.js';
import { checkedVersion, Session } from '../session/session.js';
import { fromDriverRow } from '../value/driver-row.js';
import { nameRow, readKey } from '../value/key.js';
import type { Row } from '../value/mapping.js';
import { ambiguityOf, type Baseline, baselineOf } from './baseline.js';
import { comparingValues, timeAsText } from './comparisons.js';
import { Histories } from './history.js';
import type { Home } from './home.js';
import { withEachRowOnce } from './joins.js';
import { selectWhole, wholeSelection, withChildren } from './select.js';
import { receiptFor, receiptsFor } from './uncommitted.js';

/** Adds conditions, joins, order and limits to a query. */
export type Refine = (query: Select) => Select;

/** A computed attribute is checked when it is read, and writing JSON reads them all. */
function issuesOfComputed(instance: AnyModel): readonly Issue[] {
  try {
    instance.toJSON();
    return [];
  } catch (error) {
    // Any other error is the program's, and no fault of the row.
    return error instanceof ValidationError ? error.issues : [];
  }
}

/** The reading methods of a repository. */
export class Reader {
  readonly #db: Database;
  readonly #home: Home;
  readonly #hasSecret: boolean;

  constructor(db: Database, home: Home) {
    this.#db = db;
    this.#home = home;
    const columns = [home.mapping, ...home.children].flatMap(({ plan }) => plan.columns);
    this.#hasSecret = columns.some(({ sensitive }) => sensitive);
  }

  #query(caller: string, refine: Refine = (all) => all): Select {
    const query =
      typeof refine === 'function'
        ? refine(selectFrom(this.#db, this.#home.mapping.plan.name))
        : undefined;
    // A query that was run has no columns yet, and nobody else waits for its failure.
    if (query instanceof Promise) query.catch(() => {});
    const expected = 'expected a function that returns the query, without running it';
    assertArgument(query?.isSelectQueryBuilder, caller, expected);
    return query;
  }

  /** A query as a statement that selects a list. A time or a boolean in it is bound as columns hold it. */
  #compile(query: Select, list: string): Statement {
    const { mapping } = this.#home;
    const plugin = comparingValues(mapping);
    const picked = query.clearSelect().select(raw([list]));
    const { sql, parameters } = withEachRowOnce(
      plugin ? picked.withPlugin(plugin) : picked,
      mapping,
    );
    const toBound = (value: unknown): unknown =>
      typeof value === 'boolean' && mapping.dialect === 'sqlite'
        ? Number(value)
        : timeAsText(value);
    return { sql, parameters: parameters.map(toBound) };
  }

  async #rows(statement: Statement): Promise<Row[]> {
    const { rows } = await new Session(this.#db).run(statement);
    if (!rows.length) await checkedVersion(this.#db);
    return rows;
  }

  /** The statement that reads the instances of a query. */
  async #whole(query: Select, forAudit = false): Promise<Statement> {
    const home = this.#home;
    const parents = this.#compile(query, wholeSelection(home.mapping, forAudit));
    // A query that waits for a lock gets its parents from after the wait, and would get children from before.
    if (home.children.length && query.toOperationNode().endModifiers?.length)
      await this.#rows(parents);
    return withChildren(home, parents, forAudit);
  }

  /** Makes a row an instance that `save` knows. With a receipt, the row is true only if that write stands. */
  load(row: Row, receipt?: Receipt): AnyModel {
    const home = this.#home;
    const instance = home.mapping.load(row);
    // A secret that is opened twice gives two marks, so its mark cannot wait.
    if (this.#hasSecret || receipt) {
      const baseline = baselineOf(home.mapping, row, instance);
      Histories.set(instance, home, {
        baseline,
        pending: receipt && { receipt, before: undefined },
      });
    } else Histories.set(instance, home, undefined, row);
    return instance;
  }

  /** The instance for a row of the user's own query. */
  fromRow(given: unknown): AnyModel {
    const row = fromDriverRow(this.#home.mapping, given);
    return this.load(
      row,
      this.#db.isTransaction ? receiptFor(this.#db, this.#home, row) : undefined,
    );
  }

  async #receipts(rows: readonly Row[]): Promise<Map<Row, Receipt> | undefined> {
    return this.#db.isTransaction ? receiptsFor(this.#db, this.#home, rows) : undefined;
  }

  async #instances(statement: Statement): Promise<AnyModel[]> {
    const rows = await this.#rows(statement);
    const receipts = this.#db.isTransaction ? await this.#receipts(rows) : undefined;
    return rows.map((row) => this.load(row, receipts?.get(row)));
  }

  async find(caller: string, refine?: Refine): Promise<AnyModel[]> {
    return this.#instances(await this.#whole(this.#query(caller, refine)));
  }

  async get(key: unknown): Promise<AnyModel | undefined> {
    const home = this.#home;
    const where = home.mapping.byKey(readKey(home.mapping.plan, 'get', key));
    const { statements } = (await home.describeAhead(new Session(this.#db))) ?? home;
    if (!hasPlugins(this.#db))
      return (await this.#instances(selectWhole(home, statements, [where])))[0];
    const values: unknown[] = [];
    // No name has a NUL in it.
    const condition = statements.condition(where, (value) => {
      values.push(value);
      return '\0';
    });
    const [found] = await this.find('get', (all) => all.where(raw(condition.split('\0'), values)));
    return found;
  }

  async *stream(refine?: Refine): AsyncGenerator<AnyModel> {
    for await (const batch of cursor(this.#db, await this.#whole(this.#query('stream', refine)))) {
      // Inside a transaction a batch is an array, and can be read twice.
      const receipts = await this.#receipts(batch as Row[]);
      for (const row of batch) yield this.load(row, receipts?.get(row));
    }
  }

  async count(refine?: Refine): Promise<number> {
    const { mapping } = this.#home;
    const { key, columns } = mapping.plan;
    // With `distinct`, it takes these to tell rows apart.
    const query = this.#compile(
      this.#query('count', refine),
      mapping.selection(key.length ? key : columns),
    );
    const [row] = await this.#rows({
      ...query,
      sql: `SELECT count(*) AS count FROM (${query.sql}) AS counted`,
    });
    return Number(row?.count);
  }

  /** The mismatches of a row and its children, as issues. */
  #issuesOf({ mismatches, children }: Baseline): Issue[] {
    const issuesIn = (found: Baseline['mismatches'], path: Issue['path']): Issue[] =>
      found.flatMap(({ column, error }) =>
        error.issues.map((issue) => ({
          ...issue,
          path: [...path, column.name, ...issue.path.slice(1)],
        })),
      );
    const ofChildren = this.#home.children.flatMap(({ attribute }, list) =>
      (children[list] ?? []).flatMap((child, index) =>
        issuesIn(child.mismatches, [attribute.name, index]),
      ),
    );
    const ofLists = this.#home.children.flatMap(
      (list, index) => ambiguityOf(list, children[index] ?? []) ?? [],
    );
    return [...issuesIn(mismatches, []), ...ofLists, ...ofChildren];
  }

  /** The error for each row that breaks the model, or that does not load as what it holds. */
  async *faults(): AsyncGenerator<InvalidRowError> {
    const { mapping } = this.#home;
    const inOrder: Refine = (all) =>
      mapping.plan.key.reduce(
        (query, column) => query.orderBy(raw([mapping.reference(column)])),
        all,
      );
    for await (const batch of cursor(
      this.#db,
      await this.#whole(this.#query('audit', inOrder), true),
    )) {
      for (const row of batch) {
        try {
          const instance = mapping.load(row);
          const issues = [
            ...this.#issuesOf(baselineOf(mapping, row, instance)),
            ...issuesOfComputed(instance),
          ];
          if (issues.length)
            yield new InvalidRowError(nameRow(mapping.plan, mapping.keyIn(row)), issues);
        } catch (error) {
          if (!(error instanceof InvalidRowError)) throw error;
          yield error;
        }
      }
    }
  }
}
