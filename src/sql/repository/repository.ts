import type { DynamicModule, SelectQueryBuilder } from 'kysely';
import type { AnyModel, Issue } from '../../index.js';
import type { Statement } from '../dialect.js';
import { demand, InvalidRowError } from '../errors.js';
import { describeTable } from '../schema/catalog.js';
import { createSql } from '../schema/create-sql.js';
import { compare, type Difference } from '../schema/verify.js';
import { cursor } from '../session/cursor.js';
import {
  command,
  compile,
  type Database,
  dialectOf,
  identityOf,
  qualified,
  raw,
  run,
  type Select,
  schemaOf,
  selectFrom,
} from '../session/session.js';
import type { InstanceOf, KeyOf, NewOf, RowOf } from '../table/row-types.js';
import { mappingOf, type Table } from '../table/table.js';
import { readKey } from '../value/key.js';
import type { Row } from '../value/mapping.js';
import { Statements } from '../value/statements.js';
import { Baselines, type Home } from './baseline.js';
import { Writer } from './writer.js';

/** The tables that a query can name: those of the Kysely instance, and the repository's own. */
type Tables<Of extends Table, Others> = {
  [Name in Exclude<keyof Others, Of['name']> | Of['name']]: Name extends Of['name']
    ? RowOf<Of>
    : Others[Name & keyof Others];
};

/** Adds conditions, joins, order and limits to a Kysely query. The repository picks the columns. */
export type Query<Of extends Table, Others = unknown> = (
  query: SelectQueryBuilder<Tables<Of, Others>, Of['name'], Record<never, never>>,
) => { readonly isSelectQueryBuilder: true };

/** A stored row that breaks the model, as `audit` lists it. */
export interface Finding<Key = unknown> {
  readonly key: Key;
  /** The path of each starts with the name of a column. */
  readonly issues: readonly Issue[];
  /** Names the table, the key and each column. */
  readonly message: string;
}

/** Loads and saves the instances of one table. `Others` are the tables that Kysely knows. */
export interface Repository<Of extends Table, Others = unknown> {
  /** Makes the table unless it exists. It never changes one that does. */
  createTable(): Promise<void>;
  /** Inserts an instance, or one made from values, and returns it with its generated key. */
  insert(values: NewOf<Of>): Promise<InstanceOf<Of['model']>>;
  /** Inserts any number of rows, all or none. */
  insertMany(values: Iterable<NewOf<Of>>): Promise<InstanceOf<Of['model']>[]>;
  /** The instance with a key, or `undefined`. */
  get(key: KeyOf<Of>): Promise<InstanceOf<Of['model']> | undefined>;
  /** The instances that a query picks; without one, all. */
  find(query?: Query<Of, Others>): Promise<InstanceOf<Of['model']>[]>;
  /** The same, a few at a time. The loop may write to the table. */
  stream(query?: Query<Of, Others>): AsyncGenerator<InstanceOf<Of['model']>, void, undefined>;
  /** Writes the columns that have changed. With a version, a lost update throws `ConflictError`. */
  save(instance: InstanceOf<Of['model']>): Promise<InstanceOf<Of['model']>>;
  /** Deletes a row, and tells whether it was there. An instance's version must be the row's. */
  remove(row: KeyOf<Of> | InstanceOf<Of['model']>): Promise<boolean>;
  /** How the table differs from the model. It changes nothing. */
  verify(): Promise<Difference[]>;
  /** Every stored row that breaks the model, in the order of their keys. It changes nothing. */
  audit(): Promise<Finding<KeyOf<Of>>[]>;
}

/** A Kysely instance or transaction. From `Kysely<Others>`, a transaction's tables are not inferred. */
interface KyselyOf<Others> {
  readonly dynamic: DynamicModule<Others>;
  readonly isTransaction: boolean;
}

type Refine = (query: Select) => Select;

/**
 * Loads and saves a table's instances through a Kysely instance or transaction.
 *
 * @example
 * const cheap = await repository(db, books).find((query) => query.where('price', '<', 10));
 */
export function repository<Of extends Table, Others>(
  kysely: KyselyOf<Others>,
  table: Of,
): Repository<Of, Others> {
  const db = kysely as unknown as Database;
  const dialect = dialectOf(db);
  const mapping = mappingOf('repository', table, dialect);
  const { plan } = mapping;
  const schema = schemaOf(db, plan.name);
  const target = qualified(schema, plan.name);
  const statements = new Statements(mapping, target);
  const hasSecret = plan.columns.some(({ sensitive }) => sensitive);
  const home: Home = { mapping, database: identityOf(db), target };
  const writer = new Writer(db, home, statements);

  function select(caller: string, refine: Refine = (all) => all): Statement {
    const query = typeof refine === 'function' ? refine(selectFrom(db, plan.name)) : undefined;
    // A query that was run has no columns yet, and nobody else waits for its failure.
    if (query instanceof Promise) query.catch(() => {});
    const expected = 'expected a function that returns the query, without running it';
    demand(query?.isSelectQueryBuilder, caller, expected);
    return compile(query.clearSelect().select(raw([mapping.selections.join(', ')])), dialect);
  }

  function load(row: Row): AnyModel {
    const instance = mapping.load(row, plan.storage.load);
    // A secret that is opened twice gives two marks, so its mark cannot wait.
    if (hasSecret) Baselines.set(instance, home, plan.storage.marks(instance));
    else Baselines.set(instance, home, undefined, row);
    return instance;
  }

  const made = {
    async createTable(): Promise<void> {
      await command(db, createSql(plan, dialect, target));
    },

    insert: async (values: unknown) => (await writer.insert('insert', [values]))[0],

    async insertMany(values: Iterable<unknown>): Promise<AnyModel[]> {
      demand(Symbol.iterator in Object(values), 'insertMany', 'expected an array or an iterable');
      return writer.insert('insertMany', values);
    },

    async get(key: unknown): Promise<AnyModel | undefined> {
      const byKey: Refine = (all) =>
        statements
          .byKey(readKey(plan, 'get', key))
          .reduce(
            (query, [column, value]) =>
              query.where(raw([`${mapping.reference(column)} = `, ''], [value])),
            all,
          );
      const [row] = (await run(db, select('get', byKey))).rows;
      return row && load(row);
    },

    find: async (refine?: Refine) => (await run(db, select('find', refine))).rows.map(load),

    async *stream(refine?: Refine): AsyncGenerator<AnyModel> {
      for await (const rows of cursor(db, dialect, select('stream', refine))) {
        for (const row of rows) yield load(row);
      }
    },

    save: (instance: unknown) => writer.save(instance),

    remove: (row: unknown) => writer.remove(row),

    verify: async () => compare(mapping, await describeTable[dialect](db, schema, plan.name)),

    async audit(): Promise<Finding[]> {
      const findings: Finding[] = [];
      const inOrder: Refine = (all) =>
        plan.key.reduce((query, column) => query.orderBy(raw([mapping.reference(column)])), all);
      for await (const rows of cursor(db, dialect, select('audit', inOrder))) {
        for (const row of rows) {
          try {
            mapping.load(row, plan.storage.load);
          } catch (error) {
            if (!(error instanceof InvalidRowError)) throw error;
            findings.push({ key: error.key, issues: error.issues, message: error.message });
          }
        }
      }
      return findings;
    },
  };
  return made as unknown as Repository<Of, Others>;
}
