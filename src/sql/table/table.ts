import type { AnyModel, Class, FieldLike, InputOf, Model, Naming, ValueOf } from '../../index.js';
import type { Dialect } from '../dialect.js';
import { assertArgument } from '../errors.js';
import { createStatements } from '../schema/create-sql.js';
import type { OnDelete, TimeType } from './column.js';
import { readDeclaration } from './declaration.js';
import { registerPlan } from './plan.js';

/** What `table` can be told of one column. */
interface ColumnOptions {
  name?: string;
  /** Another form than its field's own: text, JSON, or for a time SQLite's spelling or Unix time. */
  type?: 'text' | 'json' | TimeType;
  /** It is read back and never written. A string is the SQL expression for a computed column. */
  generated?: boolean | string;
  /** A foreign key: to the key of a table, or to a column given as `'authors.id'`. */
  references?: Table | string;
  /** Beside `references`: what becomes of the row when the one that it refers to is deleted. */
  onDelete?: OnDelete;
  /** Gives the value that is written whenever the row or its children change, as for `updatedAt`. */
  onUpdate?(): unknown;
}

/** Where the items of a list are stored. */
interface ChildrenOptions {
  /** The table of the items' model. With `value`, the name of a table. */
  table: Table | string;
  /** For a list of simple values, the column that holds each. */
  value?: string;
  /** Its column for the parent's key; several for a composite key. */
  parent: string | readonly string[];
  /** Its column for an item's place in the list. Without one, items load in the order of their keys. */
  position?: string;
}

/** The options of `table`. `Name` is the name of an attribute. */
export interface TableOptions<Name extends string = string> {
  /** The table's name. */
  name: string;
  /** The attribute or attributes of its key; by default `id`, if there is one. An optional key is generated. */
  key?: Name | readonly Name[] | null;
  /** The convention for the names of columns, where `columns` gives none. */
  naming?: Naming;
  /** Other names for columns, or their options. `'...'` is the column for `unknown: 'keep'`. */
  columns?: { [Attribute in Name | '...']?: string | ColumnOptions };
  /** An integer attribute that counts a row's updates, so that a lost update is noticed. */
  version?: Name;
  /** Sets of attributes in which no two rows are the same. */
  unique?: readonly (readonly Name[])[];
  /** The attributes of each index. */
  indexes?: readonly (readonly Name[])[];
  /** Lists of models that are kept as rows of other tables, and loaded and saved with their parent. */
  children?: { [Attribute in Name]?: ChildrenOptions };
}

/** How a model is stored. It belongs to no database: give it to `repository` or `liveRows`. */
export interface Table<
  Model extends Class<AnyModel> = Class<AnyModel>,
  Options extends TableOptions = TableOptions,
> {
  readonly name: Options['name'];
  readonly model: Model;
  /** The SQL that makes the table, its indexes and the tables of its children, unless they exist. */
  createSql(dialect: Dialect): string;
  /** For the type checker only. */
  readonly '~options'?: Options;
}

/** A type that no value has, and whose name in an error says why. */
type Refused<Why extends string> = { readonly [Key in Why]: never };

/** An error on each key of an object of options that is not among the `Allowed`. */
type Only<Given, Allowed> = Given extends object
  ? { [Key in keyof Given]: Key extends Allowed ? unknown : Refused<'is no option'> }
  : unknown;

/** An error on each option of a column that does not fit its field, or the other options. */
type Fitting<Given, Field> = Only<Given, keyof ColumnOptions> &
  (Given extends { onUpdate: unknown }
    ? { onUpdate(): ValueOf<Field> | InputOf<Field> }
    : unknown) &
  (Given extends { onDelete: OnDelete } ? { references: unknown } : unknown) &
  ([Given, ValueOf<Field>] extends [
    { type: TimeType },
    number | bigint | boolean | null | undefined,
  ]
    ? { type: Refused<'needs a time'> }
    : unknown);

/** The same for the columns and the children of a table, and an error on each attribute that the model lacks. */
type KnownAttributes<Options, Model> = (Options extends { columns: infer Given }
  ? {
      columns: {
        [Key in keyof Given]: Key extends AttributeName<Model>
          ? Fitting<Given[Key], FieldsOf<Model>[Key]>
          : Key extends '...'
            ? Only<Given[Key], keyof ColumnOptions>
            : never;
      };
    }
  : unknown) &
  (Options extends { children: infer Given }
    ? {
        children: {
          [Key in keyof Given]: Key extends AttributeName<Model>
            ? Only<Given[Key], keyof ChildrenOptions>
            : never;
        };
      }
    : unknown);

/**
 * Declares the table for a model: one column for each field.
 *
 * @example
 * const books = table(Book, { name: 'books', key: 'title', columns: { price: 'list_price' } });
 */
export function table<
  Model extends Class<AnyModel>,
  const Options extends TableOptions<AttributeName<Model>>,
>(
  model: Model,
  options: Options & NoInfer<KnownAttributes<Options, Model>>,
): Table<Model, Options> {
  const plan = readDeclaration(model, options);
  const made = Object.freeze({
    name: plan.name,
    model,
    createSql(dialect: Dialect): string {
      const known = dialect === 'sqlite' || dialect === 'postgres';
      assertArgument(known, 'createSql', "expected 'sqlite' or 'postgres'");
      return createStatements(plan, dialect)
        .flatMap(({ statements }) => statements)
        .join(';\n');
    },
  });
  registerPlan(made, plan);
  return made;
}

/** The instances of a model class. */
export type InstanceOf<Type> =
  Type extends Class<infer Instance extends AnyModel> ? Instance : never;

/** The fields of a model class, by name. */
export type FieldsOf<Type> =
  InstanceOf<Type> extends Pick<Model<infer Fields>, symbol & keyof Model> ? Fields : never;

/** The names of a model's fields. */
export type AttributeName<Type> = {
  [Name in keyof FieldsOf<Type>]: FieldsOf<Type>[Name] extends FieldLike ? Name : never;
}[keyof FieldsOf<Type>] &
  string;
