import { foldName, qualified } from '../dialect.js';
import { type ActualTable, describeTable } from '../schema/catalog.js';
import { declaredType } from '../schema/create-sql.js';
import { type Database, identityOf, schemaOf } from '../session/kysely.js';
import type { Session } from '../session/session.js';
import type { Column } from '../table/column.js';
import { allColumns } from '../table/plan.js';
import type { ChildMapping, Mapping } from '../value/mapping.js';
import { Statements } from '../value/statements.js';

/** For how many milliseconds PostgreSQL's description of a table is used. Asking costs a round trip. */
const DESCRIPTION_LIFE = 5000;

/** A table as it is in the database, and the statements that fit it. */
export interface Description {
  readonly table: ActualTable;
  readonly statements: Statements;
  /** Whether the database may give a column a value if an insert leaves it out. */
  fills(column: Column): boolean;
  /** Whether a row holds just what is written to it: no trigger has a say, and each column has its own type. */
  readonly isExact: boolean;
  /** In SQLite, a column's default as an expression, if it can be written so. */
  defaultOf(column: Column): string | undefined;
}

/** A list of children, with the home of their table. */
export interface ChildHome extends ChildMapping {
  readonly home: Home;
}

/** One table in one database. What is known of a row there says nothing of a row elsewhere. */
export class Home {
  readonly mapping: Mapping;
  readonly schema: string | undefined;
  /** The table's name in SQL. */
  readonly target: string;
  readonly children: readonly ChildHome[];
  /** Statements that know nothing of the actual table, which is enough for SQLite. */
  readonly statements: Statements;
  #known: { description: Description; stamp: unknown } | undefined;

  constructor(mapping: Mapping, schema: string | undefined) {
    this.mapping = mapping;
    this.schema = schema;
    this.target = qualified(schema, mapping.plan.name);
    this.children = mapping.children.map((list) => ({
      ...list,
      home: new Home(list.mapping, schema),
    }));
    this.statements = new Statements(mapping, this.target);
  }

  /** What the table was like when that was last asked. */
  get lastDescription(): Description | undefined {
    return this.#known?.description;
  }

  /** What the table is like. */
  async describe(session: Session): Promise<Description> {
    const { mapping, schema, target } = this;
    const stamp =
      session.dialect === 'sqlite'
        ? await session.value(`PRAGMA ${qualified(schema, 'schema_version')}`)
        : Math.floor(Date.now() / DESCRIPTION_LIFE);
    if (this.#known && this.#known.stamp === stamp) return this.#known.description;
    const table = await describeTable(session, schema, mapping.plan.name);
    const description = {
      table,
      statements: new Statements(mapping, target, table.columns),
      // SQLite finds a table in an attached or temporary database, where the catalogue is not asked.
      isExact:
        !table.indirect &&
        allColumns(mapping.plan).every(
          (column) =>
            table.columns.get(foldName(column.name, mapping.dialect))?.type ===
            declaredType(column, mapping.dialect),
        ),
      defaultOf: ({ name }: Column) => table.columns.get(foldName(name, mapping.dialect))?.preset,
      fills: ({ name }: Column) =>
        table.columns.get(foldName(name, mapping.dialect))?.filled ?? true,
    };
    this.#known = table.columns.size ? { description, stamp } : undefined;
    return description;
  }

  /**
   * The description, where it can be had before a write. A transaction of SQLite that reads first
   * does not wait for another writer, but fails.
   */
  async describeAhead(session: Session): Promise<Description | undefined> {
    return session.dialect === 'postgres' ? this.describe(session) : undefined;
  }

  /** Drops the descriptions, after a sign that a table may have changed. */
  forget(): void {
    this.#known = undefined;
    for (const { home } of this.children) home.forget();
  }
}

const homes = /* @__PURE__ */ new WeakMap<
  object,
  WeakMap<Mapping, Map<string | undefined, Home>>
>();

/** The home that a table has for a Kysely instance and all its transactions, in its present schema. */
export function homeOf(db: Database, mapping: Mapping): Home {
  const ofDatabase = homes.get(identityOf(db)) ?? new WeakMap();
  homes.set(identityOf(db), ofDatabase);
  const ofTable = ofDatabase.get(mapping) ?? new Map();
  ofDatabase.set(mapping, ofTable);
  const schema = schemaOf(db, mapping.plan.name);
  if (!ofTable.has(schema)) ofTable.set(schema, new Home(mapping, schema));
  return ofTable.get(schema);
}
