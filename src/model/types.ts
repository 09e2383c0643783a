import type { Naming, Renamed } from '../base/naming.js';
import type { Class, Descriptor } from '../base/protocol.js';
import type { StandardSchema } from '../field/standard-field.js';
import type { FieldLike, InputOf, OutputOf, TypesOf, ValueOf } from '../field/to-field.js';
import type { Field, Json } from '../field/types.js';
import type { Hint, OneField } from '../interop/hints.js';
import type { ValidationError } from '../issue/validation-error.js';
import type { JsonOptions, TextOptions } from '../value/source.js';

/** What a model is declared with: fields, and other descriptors among them. */
export type Members = Record<string, FieldLike | Descriptor<unknown, never> | Hint<OneField>>;

/**
 * `Members` whose callbacks take `Self`.
 * @group Supporting types
 */
export type MembersOf<Self> = Record<
  string,
  | { readonly '~field': unknown; '~self'?(instance: Self): void }
  | { readonly '~standard': unknown }
  | Descriptor<unknown, Self>
  | Hint<OneField>
>;

type Flat<T> = { [Name in keyof T]: T[Name] } & {};

type Reads<Member> = Member extends FieldLike
  ? ValueOf<Member>
  : Member extends { get(...args: never[]): infer Value }
    ? Value
    : Member extends { set(instance: never, value: infer Value): void }
      ? Value
      : unknown;

type Fixed = { readonly '~readonly': true };

// One comparison with these costs the checker far less than taking the members apart.
type NotFixed = object & { readonly '~readonly'?: never };
type NotOnClass = object & { readonly '~class'?: never };

/**
 * The attributes of an instance. The mapping keeps each field's comment for the editor.
 * @group Supporting types
 */
export type Attributes<Fields> = Fields[keyof Fields] extends NotFixed
  ? { -readonly [Name in keyof Fields]: Reads<Fields[Name]> }
  : {
      -readonly [Name in keyof Fields as Fields[Name] extends Fixed ? never : Name]: Reads<
        Fields[Name]
      >;
    } & {
      readonly [Name in keyof Fields as Fields[Name] extends Fixed ? Name : never]: Reads<
        Fields[Name]
      >;
    };

// It does not look inside an object, which may be of a class that is still being declared.
type Blank<Input> = Input extends object ? never : undefined extends Input ? true : never;

// These take the member alone, so that the checker works each out once for a kind of field.
type IsOptional<Member> = Member extends FieldLike
  ? true extends Blank<InputOf<Member>>
    ? true
    : false
  : false;
type IsNeeded<Member> = Member extends FieldLike
  ? true extends Blank<InputOf<Member>>
    ? false
    : true
  : false;

/**
 * What `new` takes.
 * @group Supporting types
 */
export type Values<Fields> = {
  -readonly [Name in keyof Fields as IsNeeded<Fields[Name]> extends true ? Name : never]: Takes<
    Fields[Name]
  >;
} & {
  -readonly [Name in keyof Fields as IsOptional<Fields[Name]> extends true ? Name : never]?: Takes<
    Fields[Name]
  >;
};

type PathOf<Member> = TypesOf<Member>['path' & keyof TypesOf<Member>];

/** A member as the field that it would be with the option `path`. */
type At<Member, Key> = Field<ValueOf<Member>, InputOf<Member>, OutputOf<Member>, Key, unknown> &
  (Member extends Fixed ? Fixed : unknown);

/**
 * `Fields` under the option `naming`: each field without a `path` has its key as one.
 * @group Supporting types
 */
export type Named<Fields, Convention> = Convention extends Naming
  ? {
      [Name in keyof Fields]: Fields[Name] extends FieldLike
        ? PathOf<Fields[Name]> extends string | readonly string[]
          ? Fields[Name]
          : At<Fields[Name], readonly [Renamed<Name, Convention>]>
        : Fields[Name] extends { readonly '~computed': infer Like }
          ? Omit<Fields[Name], '~computed'> & {
              readonly '~computed': Named<Record<Name, Like>, Convention>[Name];
            }
          : Fields[Name];
    }
  : Fields;

/** The first key of a field's place in JSON. */
type JsonKey<Path, Name> = Path extends `${infer Head}.${string}`
  ? Head
  : Path extends string
    ? Path
    : Path extends readonly [infer Head extends string, ...unknown[]]
      ? Head
      : Name;

/** The field that gives a member's JSON form. */
type Shown<Member> = Member extends { readonly '~computed': infer Like } ? Like : Member;

type JsonValue<Member> =
  PathOf<Member> extends `${string}.${string}` | readonly [unknown, unknown, ...unknown[]]
    ? { [key: string]: Json } | Extract<OutputOf<Member>, undefined>
    : Now<OutputOf<Member>, 'output'>;

type JsonName<Member, Name, Absent> = Member extends FieldLike
  ? (undefined extends OutputOf<Member> ? true : false) extends Absent
    ? JsonKey<PathOf<Member>, Name>
    : never
  : never;

/**
 * What `toJSON` returns. The key of an absent value is left out, and never holds `undefined`.
 * @group Supporting types
 */
export type JsonOf<Fields> = Flat<
  {
    -readonly [Name in keyof Fields as JsonName<Shown<Fields[Name]>, Name, false>]: JsonValue<
      Shown<Fields[Name]>
    >;
  } & {
    -readonly [Name in keyof Fields as JsonName<Shown<Fields[Name]>, Name, true>]?: Exclude<
      JsonValue<Shown<Fields[Name]>>,
      undefined
    >;
  }
>;

/** What every instance of a model has. */
export type Model<Fields = unknown> = {
  /**
   * The instance as data in JSON shape, computed attributes included. `JSON.stringify` calls it. An
   * attribute without a value has no key, even if it has a `fallback`.
   *
   * The result is a deep copy, with one exception: an instance of a class that an `instanceOf` or
   * `unknown` field holds may be the same object in both.
   *
   * @example
   * book.toJSON(); // { title: 'Dune', price: 12, tags: [] }
   * @throws ValidationError if a computed value breaks the rules of its field, or if values are
   * nested more than 256 levels deep.
   */
  toJSON(): JsonOf<Fields>;
  /** For the type checker only. Unlike a symbol of its own, this one has a name everywhere. */
  readonly [Symbol.species]?: Fields;
};

/** An instance of any model. */
export interface AnyModel {
  toJSON(): unknown;
  readonly [Symbol.species]?: unknown;
}

/** The fields that an instance's model was declared with. */
export type FieldsOf<Instance extends AnyModel> = NonNullable<Instance[typeof Symbol.species]>;

/**
 * Stands for the plain form of a class that is still being declared, until it is used.
 * @group Supporting types
 */
export interface Later<Target> {
  readonly '~later': Target;
}

// These two are mapped types of their own, so that declarations can name a recursive model's forms.

/** The values from which `new` makes an instance. */
export type InputForm<Target extends AnyModel> = {
  [Name in keyof Values<FieldsOf<Target>>]: Values<FieldsOf<Target>>[Name];
};

/** What an instance's `toJSON` returns. */
export type JsonForm<Target extends AnyModel> = {
  [Key in keyof JsonOf<FieldsOf<Target>>]: JsonOf<FieldsOf<Target>>[Key];
};

type Plain<Target, Form> = Target extends AnyModel
  ? Form extends 'input'
    ? InputForm<Target>
    : JsonForm<Target>
  : never;

type HasLater<Type> = [Extract<Type, Later<unknown>>] extends [never] ? false : true;

/** `Type` with `Later` replaced: in itself, in its items or in its entries. */
type Now<Type, Form> =
  Type extends Later<infer Target>
    ? Plain<Target, Form>
    : Type extends readonly (infer Item)[]
      ? HasLater<Item> extends true
        ? Form extends 'input'
          ? readonly Now<Item, Form>[]
          : Now<Item, Form>[]
        : Type
      : string extends keyof Type
        ? HasLater<Type[keyof Type]> extends true
          ? { [key: string]: Now<Type[keyof Type], Form> }
          : Type
        : Type;

type Takes<Member> = Now<InputOf<Member>, 'input'>;

/** The input for `new` that stands beside each model in a union. */
type ByName<Input> = Input extends AnyModel ? Values<FieldsOf<Input>> : never;

/** Input as it comes in JSON: a model is a plain object in its JSON shape, a bigint is text. */
export type Wire<Input, All = Input> = unknown extends Input
  ? Input
  : Input extends Later<unknown>
    ? never
    : Input extends bigint
      ? string
      : Input extends { toJSON(): object }
        ? JsonInput<FieldsOf<Input>>
        : Input extends readonly unknown[]
          ? number extends Input['length']
            ? Wire<Input[number]>[]
            : { -readonly [Index in keyof Input]: Wire<Input[Index]> }
          : Input extends Record<string, unknown>
            ? Input extends ByName<All>
              ? never
              : string extends keyof Input
                ? { [key: string]: Wire<Input[string]> }
                : Input
            : Input;

/** What stands under the first key of a field's path. */
type Under<Member> =
  PathOf<Member> extends `${string}.${string}` | readonly [unknown, unknown, ...unknown[]]
    ? { [key: string]: unknown }
    : Wire<InputOf<Member>>;

type KeyIf<Member, Name, Optional> = Member extends FieldLike
  ? IsOptional<Member> extends Optional
    ? JsonKey<PathOf<Member>, Name>
    : never
  : never;

/**
 * What `parse` takes: the keys are those of JSON, and a field with a default may be left out.
 * @group Supporting types
 */
export type JsonInput<Fields> = {
  -readonly [Name in keyof Fields as KeyIf<Fields[Name], Name, false>]: Under<Fields[Name]>;
} & {
  -readonly [Name in keyof Fields as KeyIf<Fields[Name], Name, true>]?: Under<Fields[Name]>;
} extends infer Both
  ? { [Key in keyof Both]: Both[Key] }
  : never;

/** Some of an instance's attributes, as `assign` and `copy` take them. */
export type Patch<Instance extends AnyModel> = {
  [Name in keyof FieldsOf<Instance>]?: FieldsOf<Instance>[Name] extends FieldLike
    ? Takes<FieldsOf<Instance>[Name]>
    : Reads<FieldsOf<Instance>[Name]>;
};

/** A rule over a whole instance. Return `true` to accept, `false` or a message to refuse. */
export type Invariant<Instance> =
  | ((instance: Instance) => boolean | string)
  | {
      /**
       * The attribute that its issue belongs to, or a function that gives a path such as `'lines[1].count'`.
       * `written` has the nested instances that the refused change wrote to, or added to a list or dict.
       */
      field:
        | (keyof Instance & string)
        | ((
            instance: Instance,
            written: ReadonlySet<object>,
          ) => string | readonly (string | number)[] | undefined);
      check: (instance: Instance) => boolean | string;
    };

/** The options of `model` and `extend`. A subclass inherits them, but for `name`, `doc` and `meta`. */
export interface ModelOptions<Instance, Frozen extends boolean = boolean, Convention = undefined> {
  /** Its name in messages, `help`, JSON Schema and OpenAPI. By default that of its class. */
  name?: string;
  /** Shown by `help`, JSON Schema and OpenAPI. */
  doc?: string;
  /** Further keywords for its JSON Schema, such as `title` or `x-internal`. Not inherited. */
  meta?: Readonly<Record<string, unknown>>;
  /** Rules by name, checked after any write to the instance or to anything inside it. */
  invariants?: Record<string, Invariant<Instance>>;
  /** What becomes of keys that no field claims. By default they are stripped. */
  unknown?: 'strip' | 'reject' | 'keep';
  /** The convention of its JSON keys, such as `'snake_case'`. The `path` of a field wins. */
  naming?: Convention;
  /** Assigning an undeclared name throws `AttributeError`. */
  slots?: boolean;
  /** No write after construction, at any depth. */
  frozen?: Frozen;
  /** Attributes that have had a value are own properties, which a spread sees. Slower to construct. */
  enumerable?: boolean;
}

/** The answer of `safeParse`. */
export type ParseResult<Instance> =
  | { success: true; data: Instance; error?: undefined }
  | { success: false; data?: undefined; error: ValidationError };

/**
 * An instance of a model, with what it inherits in `Base`.
 * @group Supporting types
 */
export type Instance<Fields, Frozen = false, Base = unknown> = Model<Fields> &
  ([Frozen] extends [true] ? Readonly<Attributes<Fields>> : Attributes<Fields>) &
  Base;

/**
 * The fields of a subclass: a field declared again replaces the parent's.
 * @group Supporting types
 */
export type Merged<Fields, Added> = Flat<Omit<Fields, keyof Added> & Added>;

/**
 * The fields of an instance, those that traits have brought included.
 * @group Supporting types
 */
export type Mixed<Base> = Base extends AnyModel ? FieldsOf<Base> : unknown;

/** The names that `Added` declares again with a type that is no narrower. */
type Retyped<Base, Added> = {
  [Name in keyof Added & keyof Base]: [Reads<Added[Name]>] extends [Base[Name]] ? never : Name;
}[keyof Added & keyof Base];

/**
 * What a subclass inherits. `Omit` turns methods into properties, so it is the last resort.
 * @group Supporting types
 */
export type Inherited<Base, Added> = [Retyped<Base, Added>] extends [never]
  ? Base
  : Omit<Base, keyof Added | keyof Model>;

type OnClass = { readonly '~class': true };

/**
 * The class methods and static methods among a model's fields.
 * @group Supporting types
 */
export type ClassMembers<Fields> = Fields[keyof Fields] extends NotOnClass
  ? unknown
  : { [Name in keyof Fields as Fields[Name] extends OnClass ? Name : never]: Reads<Fields[Name]> };

/**
 * The statics that a user has added to a model class.
 * @group Supporting types
 */
export type Statics<Type> = Omit<Type, keyof ModelClass<unknown> | 'prototype'>;

// It declares no `prototype`: the checker would compare that of each subclass with it, in depth.
/** A class made by `model` or `extend`. */
export interface ModelClass<Fields, Frozen = false, Base = unknown, Convention = undefined> {
  new (
    ...values: IsNeeded<Fields[keyof Fields]> extends false
      ? [values?: Flat<Values<Fields>>]
      : [values: Flat<Values<Fields>>]
  ): Instance<Fields, Frozen, Base>;

  /**
   * Checks data in JSON shape, and makes an instance of the class that it is called on. Nothing is
   * coerced, and by default unknown keys are dropped. For JSON text, use `parseJson`.
   *
   * @example
   * const book = Book.parse({ title: 'Dune', price: 12 });
   * Book.parse({ title: 'Dune', price: '12' }); // throws Book.price: expected a number, got "12"
   * @throws ValidationError if the data is refused. Its `issues` list the problems, up to 100.
   * @throws TypeError if it is called without its class, as in `rows.map(Book.parse)`.
   */
  parse<Self>(this: Class<Self>, data: unknown): Self;
  /**
   * Checks data in JSON shape as `parse` does, but returns the `ValidationError` and does not throw
   * it. That error has no stack trace.
   *
   * @example
   * const result = Book.safeParse({ title: 'Dune', price: -5 });
   * result.success; // false
   * result.error?.message; // 'Book.price: expected at least 0, got -5'
   * @throws Whatever a `check`, an invariant or a constructor of your own throws.
   */
  safeParse<Self>(this: Class<Self>, data: unknown): ParseResult<Self>;
  /** `parse` for JSON as it is saved: text or bytes, in UTF-8 or UTF-16, with or without a mark. */
  parseJson<Self>(
    this: Class<Self>,
    saved: string | ArrayBuffer | ArrayBufferView,
    options?: JsonOptions,
  ): Self;
  /**
   * Makes an instance from a record of text: a CSV row, `FormData`, `URLSearchParams` or
   * `process.env`. The keys are those of JSON. Each field reads its own type from the text, and an
   * empty cell counts as missing. Ambiguous text, such as `1,234` or `03/04/2020`, is refused
   * unless an option says how to read it.
   *
   * @example
   * Book.parseText({ title: 'Dune', price: '12,5' }, { decimal: ',' }).price; // 12.5
   * Book.parseText(new URLSearchParams('title=Dune&price=12&tags=a&tags=b')).tags; // ['a', 'b']
   * @throws ValidationError if the record is refused. `safeParseText` returns that error instead.
   * @throws TypeError if an option is unknown or has the wrong type.
   */
  parseText<Self>(this: Class<Self>, record: object, options?: TextOptions): Self;
  /** `parseText`, with the error returned and not thrown. */
  safeParseText<Self>(this: Class<Self>, record: object, options?: TextOptions): ParseResult<Self>;

  /**
   * Makes a subclass with more fields, and leaves this class as it is. A field with an inherited
   * name replaces the parent's. The subclass inherits methods, invariants and all options but
   * `name`, `doc` and `meta`.
   *
   * @example
   * class Ebook extends Book.extend({ file: a.string() }) {}
   * const ebook = new Ebook({ title: 'Dune', price: 12, file: 'dune.epub' });
   * ebook instanceof Book; // true
   * @throws TypeError if a member is no field or descriptor, a name is reserved or an option is
   * wrong.
   */
  extend<
    Type extends Class,
    Added extends MembersOf<InstanceOfClass<Type>>,
    Frost extends boolean = Frozen & boolean,
    Keys extends Naming | undefined = Convention & (Naming | undefined),
  >(
    this: Type,
    fields: Added | Hint<'of a model, pass fieldsOf(Model)'>,
    options?: ModelOptions<
      NoInfer<Attributes<Added> & Inherited<InstanceOfClass<Type>, Added>>,
      Frost,
      Keys
    >,
  ): ModelClass<
    Merged<Merged<Mixed<InstanceOfClass<Type>>, Fields>, Named<Added, Keys>>,
    Frost,
    Inherited<InstanceOfClass<Type>, Added>,
    Keys
  > &
    Statics<Type> &
    ClassMembers<Added>;

  /** Standard Schema. Its type knows the fields alone; `standard(Book)` knows the subclass. */
  readonly '~standard': StandardSchema<
    JsonInput<Fields>,
    Instance<Fields, Frozen, Base>
  >['~standard'];
  /** For the type checker only. */
  readonly '~model': {
    input: Flat<Values<Fields>>;
    output: JsonOf<Fields>;
    frozen: Frozen;
    naming: Convention;
  };
}

/**
 * The instances of a class.
 * @group Supporting types
 */
export type InstanceOfClass<Type> = Type extends Class<infer Self> ? Self : never;
