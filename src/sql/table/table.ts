import type { AnyModel, Class } from '../../index.js';
import type { Dialect } from '../dialect.js';
import { demand } from '../errors.js';
import { createSql } from '../schema/create-sql.js';
import { Mapping } from '../value/mapping.js';
import { planOf } from './plan.js';
import type { AttributeName } from './row-types.js';

/** The options of `table`. `Name` is the name of an attribute. */
export interface TableOptions<Name extends string = string> {
  /** The table's name. */
  name: string;
  /** The attribute or attributes of its key; by default `id`. An optional integer is generated. */
  key?: Name | readonly Name[];
  /** Other names for columns, or another type. `'...'` is the column for `unknown: 'keep'`. */
  columns?: { [Attribute in Name | '...']?: string | { name?: string; type?: 'text' | 'json' } };
  /** An integer attribute that counts a row's updates, so that a lost update is noticed. */
  version?: Name;
}

/** How a model is stored. It belongs to no database: give it to `repository` or `liveRows`. */
export interface Table<
  Model extends Class<AnyModel> = Class<AnyModel>,
  Options extends TableOptions = TableOptions,
> {
  readonly name: Options['name'];
  readonly model: Model;
  /** The statement that makes the table, with its constraints, unless it exists. */
  createSql(dialect: Dialect): string;
  /** For the type checker only. */
  readonly '~options'?: Options;
}

/** An error on each attribute in `columns` that the model lacks. */
type KnownColumns<Options, Name> = Options extends { columns: infer Columns }
  ? { columns: { [Key in keyof Columns]: Key extends Name | '...' ? unknown : never } }
  : unknown;

const mappings = /* @__PURE__ */ new WeakMap<object, Record<Dialect, Mapping>>();

/**
 * Declares the table for a model: one column for each field.
 *
 * @example
 * const books = table(Book, { name: 'books', key: 'isbn', columns: { addedAt: 'added_at' } });
 */
export function table<
  Model extends Class<AnyModel>,
  const Options extends TableOptions<AttributeName<Model>>,
>(
  model: Model,
  options: Options & NoInfer<KnownColumns<Options, AttributeName<Model>>>,
): Table<Model, Options> {
  const plan = planOf(model, options);
  const made = Object.freeze({
    name: plan.name,
    model,
    createSql(dialect: Dialect): string {
      const known = dialect === 'sqlite' || dialect === 'postgres';
      demand(known, 'createSql', "expected 'sqlite' or 'postgres'");
      return createSql(plan, dialect);
    },
  });
  mappings.set(made, {
    sqlite: new Mapping(plan, 'sqlite'),
    postgres: new Mapping(plan, 'postgres'),
  });
  return made;
}

/** The workings of a table in one kind of database. */
export function mappingOf(caller: string, given: object, dialect: Dialect): Mapping {
  const mapping = mappings.get(given)?.[dialect];
  demand(mapping, caller, 'expected the result of table() as the second argument');
  return mapping;
}
