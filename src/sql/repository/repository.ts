import type { DynamicModule, SelectQueryBuilder } from 'kysely';
import type { Issue } from '../../index.js';
import { assertArgument } from '../errors.js';
import { describeTable } from '../schema/catalog.js';
import { createStatements } from '../schema/create-sql.js';
import { compare, type Difference } from '../schema/verify.js';
import { atomically } from '../session/atomically.js';
import { type Database, dialectOf } from '../session/kysely.js';
import { checkedVersion, Session } from '../session/session.js';
import type { Found, Inserted, KeyOf, NewOf, QueryRow } from '../table/row-types.js';
import type { AttributeName, InstanceOf, Table } from '../table/table.js';
import { mappingOf } from '../value/mapping.js';
import { type Home, homeOf } from './home.js';
import { Reader, type Refine } from './reader.js';
import { Writer } from './writer.js';

/** The tables that a query can name: those of the Kysely instance, and the repository's own. */
type Tables<Of extends Table, Others> = {
  [Name in Exclude<keyof Others, Of['name']> | Of['name']]: Name extends Of['name']
    ? QueryRow<Of>
    : Others[Name & keyof Others];
};

/** Adds conditions, joins, order and limits to a Kysely query. The repository picks the columns. */
export type Query<Of extends Table, Others = unknown> = (
  query: SelectQueryBuilder<Tables<Of, Others>, Of['name'], Record<never, never>>,
) => { readonly isSelectQueryBuilder: true };

/** A stored row that breaks the model or does not load as it is, as `audit` lists it. */
export interface Finding<Key = unknown> {
  readonly key: Key;
  /** The path of each starts with the name of a column. */
  readonly issues: readonly Issue[];
  /** Names the table, the key and each column. */
  readonly message: string;
}

/** The options of `upsert` and `upsertMany`. */
export interface UpsertOptions<Name extends string = string> {
  /** The unique attributes by which a row is found. By default the key. */
  on?: Name | readonly Name[] | undefined;
  /** The attributes to overwrite in a row that exists, `[]` for none. By default all but those with `once`. */
  update?: readonly Name[] | undefined;
}

function iterable(caller: string, values: Iterable<unknown>): Iterable<unknown> {
  assertArgument(Symbol.iterator in Object(values), caller, 'expected an array or an iterable');
  return values;
}

/** Loads and saves the instances of one table. `Others` are the tables that Kysely knows. */
export interface Repository<Of extends Table, Others = unknown> {
  /** Makes the table and those of its children, unless they exist. It never changes one that does. */
  createTable(): Promise<void>;
  /** Inserts an instance, or one made from values, and returns it with what the database filled in. */
  insert(values: NewOf<Of>): Promise<Inserted<Of>>;
  /** Inserts any number of rows, all or none. */
  insertMany(values: Iterable<NewOf<Of>>): Promise<Found<Of>[]>;
  /** Inserts a row, or overwrites the one that has the same key, or the same unique attributes `on`. */
  upsert(
    values: NewOf<Of>,
    options?: UpsertOptions<AttributeName<Of['model']>>,
  ): Promise<Inserted<Of>>;
  /** The same for any number of rows, in batches, all or none. */
  upsertMany(
    values: Iterable<NewOf<Of>>,
    options?: UpsertOptions<AttributeName<Of['model']>>,
  ): Promise<Inserted<Of>[]>;
  /** The instance with a key, or `undefined`. */
  get(key: KeyOf<Of>): Promise<Found<Of> | undefined>;
  /** The instances that a query picks; without one, all. */
  find(query?: Query<Of, Others>): Promise<Found<Of>[]>;
  /** The same, a few at a time. The loop may write to the table. */
  stream(query?: Query<Of, Others>): AsyncGenerator<Found<Of>, void, undefined>;
  /** How many instances `find` would give. */
  count(query?: Query<Of, Others>): Promise<number>;
  /** The instance for a row of your own query, which must have every column. `save` knows it. */
  fromRow(row: object): InstanceOf<Of['model']>;
  /** Writes the columns and children that have changed. With a version, a lost update throws `ConflictError`. */
  save(instance: InstanceOf<Of['model']>): Promise<InstanceOf<Of['model']>>;
  /** Deletes a row and its children, and tells whether it was there. An instance's version must be the row's. */
  remove(row: KeyOf<Of> | InstanceOf<Of['model']>): Promise<boolean>;
  /** How the table differs from the model. It changes nothing. */
  verify(): Promise<Difference[]>;
  /** Every stored row that breaks the model or does not load as it is, in the order of their keys. It changes nothing. */
  audit(): Promise<Finding<KeyOf<Of>>[]>;
}

/** A Kysely instance or transaction. From `Kysely<Others>`, a transaction's tables are not inferred. */
interface KyselyOf<Others> {
  readonly dynamic: DynamicModule<Others>;
  readonly isTransaction: boolean;
}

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
  const mapping = mappingOf('repository', table, dialectOf(db));
  const home = homeOf(db, mapping);
  const reader = new Reader(db, home);
  const writer = new Writer(db, home);

  const made = {
    createTable: () => createTables(db, home),

    insert: async (values: unknown) => (await writer.insert('insert', [values]))[0],

    insertMany: async (values: Iterable<unknown>) =>
      writer.insert('insertMany', iterable('insertMany', values)),
    upsert: async (values: unknown, options: unknown = {}) =>
      (await writer.upsert('upsert', [values], options))[0],
    upsertMany: async (values: Iterable<unknown>, options: unknown = {}) =>
      writer.upsert('upsertMany', iterable('upsertMany', values), options),
    get: (key: unknown) => reader.get(key),
    find: (refine?: Refine) => reader.find('find', refine),
    stream: (refine?: Refine) => reader.stream(refine),
    count: (refine?: Refine) => reader.count(refine),
    fromRow: (row: unknown) => reader.fromRow(row),
    save: (instance: unknown) => writer.save(instance),
    remove: (row: unknown) => writer.remove(row),

    async verify(): Promise<Difference[]> {
      await checkedVersion(db);
      home.forget();
      const differences: Difference[] = [];
      for (const one of [home, ...home.children.map((list) => list.home)]) {
        const { table: actual } = await one.describe(new Session(db));
        differences.push(...compare(one.mapping.plan, mapping.dialect, actual));
      }
      return differences;
    },

    async audit(): Promise<Finding[]> {
      const findings: Finding[] = [];
      for await (const { key, issues, message } of reader.faults())
        findings.push({ key, issues, message });
      return findings;
    },
  };
  return made as unknown as Repository<Of, Others>;
}

/** IF NOT EXISTS does not see a table that another transaction is still making. */
const ONE_AT_A_TIME = "SELECT pg_advisory_xact_lock(hashtext('attrium: createTable'))::text";

/** Makes a table and those of its children, with their indexes. One that exists stays as it is. */
async function createTables(db: Database, home: Home): Promise<void> {
  const { plan, dialect } = home.mapping;
  await checkedVersion(db);
  const missing: string[] = [];
  for (const { name, statements } of createStatements(plan, dialect, home.schema)) {
    const { columns } = await describeTable(new Session(db), home.schema, name);
    if (!columns.size) missing.push(...statements);
  }
  home.forget();
  if (!missing.length) return;
  await atomically(db, async (session) => {
    if (dialect === 'postgres') await session.rows(ONE_AT_A_TIME);
    for (const sql of missing) await session.rows(sql);
  });
}
