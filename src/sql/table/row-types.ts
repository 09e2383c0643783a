import type { Field, InputOf, OutputOf, Renamed, ValueOf } from '../../index.js';
import type { Dialect } from '../dialect.js';
import type { AttributeName, FieldsOf, InstanceOf, Table } from './table.js';

type FieldAt<Of extends Table, Name> = FieldsOf<Of['model']>[Name & keyof FieldsOf<Of['model']>];
type OptionsOf<Of extends Table> = NonNullable<Of['~options']>;
type KeyOption<Of extends Table> =
  OptionsOf<Of> extends { key: infer Key } ? NonNullable<Key> : 'id';
type KeyPart<Of extends Table, Name> = NonNullable<
  ValueOf<FieldAt<Of, Name>> | InputOf<FieldAt<Of, Name>>
>;
type KeyTuple<Of extends Table, Names> = {
  readonly [At in keyof Names]: KeyPart<Of, Names[At]>;
};

/** A table's key: a value or, if it has several attributes, an object or an array of them. */
export type KeyOf<Of extends Table> =
  KeyOption<Of> extends readonly (infer Name extends string)[]
    ?
        | { readonly [Part in Name]: KeyPart<Of, Part> }
        | KeyTuple<Of, KeyOption<Of>>
        | (KeyOption<Of> extends readonly [unknown] ? KeyPart<Of, Name> : never)
    : KeyPart<Of, KeyOption<Of>>;

/** What `insert` takes: an instance, or what the model's constructor takes. */
export type NewOf<Of extends Table> =
  | InstanceOf<Of['model']>
  | (Of['model'] extends abstract new (
      ...values: infer Values
    ) => unknown
      ? NonNullable<Values[0]>
      : never);

type Wish<Of extends Table, Name> =
  OptionsOf<Of> extends { columns: infer Columns }
    ? Name extends keyof Columns
      ? Columns[Name]
      : undefined
    : undefined;

type NamingOf<Of extends Table> =
  OptionsOf<Of> extends { naming: infer Naming } ? Naming : undefined;

type ColumnName<Of extends Table, Name> =
  Wish<Of, Name> extends infer Given extends string
    ? Given
    : Wish<Of, Name> extends { name: infer Given extends string }
      ? Given
      : Renamed<Name, NamingOf<Of>> & string;

type Pair<Sqlite, Postgres = Sqlite> = { sqlite: Sqlite; postgres: Postgres };

/** What the drivers give for a column, and what they take. */
type Forms<Read, Write = Read> = { read: Read; write: Write };

type JsonForms<Output> = Forms<Pair<string, Output>, Pair<string>>;

/** A `Date`, or Temporal's `Instant` or `PlainDate`, by shape, so that these types need no Temporal. */
type Moment = Date | { readonly epochNanoseconds: bigint } | { toPlainYearMonth(): unknown };

type FormsOf<Value, Output, Given> = Given extends { type: 'json' }
  ? JsonForms<Output>
  : Given extends { type: 'text' }
    ? Forms<Pair<string>>
    : Given extends { type: 'unix' | 'unix-ms' }
      ? Forms<Pair<number, string>, Pair<number>>
      : [Value] extends [Uint8Array]
        ? Forms<Pair<Uint8Array>>
        : [Value] extends [bigint]
          ? Forms<Pair<number | bigint, string>, Pair<number | bigint, number | bigint | string>>
          : [Value] extends [Moment]
            ? Forms<Pair<string, Date>, Pair<string, Date | string>>
            : [Output] extends [boolean]
              ? Forms<Pair<0 | 1, boolean>>
              : [Output] extends [number]
                ? Forms<Pair<Output, Output | `${Output}`>>
                : [Output] extends [string]
                  ? Forms<Pair<Output>>
                  : JsonForms<Output>;

type Blank<Field> = [Extract<OutputOf<Field>, null | undefined>] extends [never]
  ? unknown extends OutputOf<Field>
    ? null
    : never
  : null;

/** Kysely's `ColumnType`, by its shape, so that these types need no Kysely. */
interface Cell<Select, Insert, Update> {
  readonly __select__: Select;
  readonly __insert__: Insert;
  readonly __update__: Update;
}

type CellOf<Field, Given, In extends Dialect, IsKey> =
  FormsOf<
    NonNullable<ValueOf<Field>>,
    unknown extends OutputOf<Field> ? unknown : NonNullable<OutputOf<Field>>,
    Given
  > extends Forms<infer Read extends Pair<unknown>, infer Write extends Pair<unknown>>
    ? Given extends { generated: true | string }
      ? Cell<Read[In] | (IsKey extends true ? never : Blank<Field>), never, never>
      : IsKey extends true
        ? Cell<Read[In], Write[In] | (null extends Blank<Field> ? undefined : never), Write[In]>
        : Cell<Read[In] | Blank<Field>, Write[In] | Blank<Field>, Write[In] | Blank<Field>>
    : never;

type KeyName<Of extends Table> =
  KeyOption<Of> extends readonly (infer Name)[] ? Name : KeyOption<Of>;

type ListName<Of extends Table> =
  OptionsOf<Of> extends { children: infer Lists } ? keyof Lists : never;

/** An instance in which an attribute that may be absent or `null` is known to have a value. */
type Having<Instance, Name> = [Name] extends [never]
  ? Instance
  : [Name] extends [keyof Instance]
    ? [Instance[Name]] extends [NonNullable<unknown>]
      ? Instance
      : Instance & { [Key in Name]-?: NonNullable<Instance[Key]> }
    : Instance;

/** An instance that has been inserted, and so has its key. */
export type Inserted<Of extends Table> = Having<InstanceOf<Of['model']>, KeyName<Of>>;

/**
 * An instance that has been loaded. Its key is typed as present where the table names it; without
 * the option `key` the type is the class itself, which programs of earlier releases rely on.
 */
export type Found<Of extends Table> =
  OptionsOf<Of> extends { key: unknown } | { columns: { id: { generated: true | string } } }
    ? Inserted<Of>
    : InstanceOf<Of['model']>;

/** The same row in the query of a repository, where a column of Unix time is compared with a `Date`. */
export type QueryRow<Of extends Table> = {
  [Name in Exclude<AttributeName<Of['model']>, ListName<Of>> as ColumnName<Of, Name>]: Wish<
    Of,
    Name
  > extends { type: 'unix' | 'unix-ms' }
    ? Date | number | Blank<FieldAt<Of, Name>>
    : CellOf<FieldAt<Of, Name>, Wish<Of, Name>, Dialect, false>;
};

type OwnRow<Of extends Table, In extends Dialect> = {
  [Name in Exclude<AttributeName<Of['model']>, ListName<Of>> as ColumnName<Of, Name>]: CellOf<
    FieldAt<Of, Name>,
    Wish<Of, Name>,
    In,
    Name extends KeyName<Of> ? true : false
  >;
};

/** The cell of a column that must hold the value of an attribute of the parent's key. */
type ParentCell<Of extends Table, Name, In extends Dialect> =
  FormsOf<
    NonNullable<ValueOf<FieldAt<Of, Name>>>,
    NonNullable<OutputOf<FieldAt<Of, Name>>>,
    Wish<Of, Name>
  > extends Forms<infer Read extends Pair<unknown>, infer Write extends Pair<unknown>>
    ? Cell<Read[In], Write[In], Write[In]>
    : never;

type AsArray<Names> = Names extends readonly unknown[] ? Names : [Names];

type ParentCells<Of extends Table, Columns extends readonly unknown[], In extends Dialect> = {
  [At in keyof Columns & `${number}` as Columns[At] & string]: ParentCell<
    Of,
    AsArray<KeyOption<Of>>[At & keyof AsArray<KeyOption<Of>>],
    In
  >;
};

type ItemOf<List> = List extends readonly (infer Item)[] ? Item : never;

type ValueCell<List, In extends Dialect> = CellOf<
  Field<ItemOf<ValueOf<List>>, never, ItemOf<OutputOf<List>>>,
  undefined,
  In,
  false
>;

type ChildRow<Of extends Table, Name, Options, In extends Dialect> = (Options extends {
  value: infer Value extends string;
}
  ? Record<Value, ValueCell<FieldAt<Of, Name>, In>>
  : Options extends { table: infer Own extends Table }
    ? OwnRow<Own, In>
    : never) &
  (Options extends { parent: infer Columns } ? ParentCells<Of, AsArray<Columns>, In> : unknown) &
  (Options extends { position: infer Position extends string }
    ? Record<Position, CellOf<Field<number, number, number>, undefined, In, false>>
    : unknown);

/**
 * A table's row as the driver sees it, for Kysely's `Database` interface. With `List`, it is the row of
 * the table that holds that list of children, with its columns for the parent and the position.
 *
 * @example
 * interface Database { orders: RowOf<typeof orders, 'sqlite'>; lines: RowOf<typeof orders, 'sqlite', 'lines'> }
 */
export type RowOf<
  Of extends Table,
  In extends Dialect = Dialect,
  List extends ListName<Of> = never,
> = [List] extends [never]
  ? OwnRow<Of, In>
  : OptionsOf<Of> extends { children: infer Lists }
    ? ChildRow<Of, List, Lists[List & keyof Lists], In>
    : never;
