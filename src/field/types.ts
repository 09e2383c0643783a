import type { Class } from '../base/protocol.js';
import type { NoMethods, NoOthers, OptionsHint } from '../interop/hints.js';
import type { FieldOptions, SqlType } from '../value/options.js';

/** Any JSON value. */
export type Json =
  string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/**
 * A data descriptor with rules. It reads as `Value`, is made from `Input` and is written to JSON
 * as `Output`, under `Path` if it has one.
 */
export interface Field<
  Value = unknown,
  Input = unknown,
  Output = unknown,
  Path = unknown,
  Self = never,
> extends NoMethods {
  readonly doc: string | undefined;
  /** The name of its factory: `'string'`, `'list'`. */
  readonly kind: string;
  /** The options that it was declared with. */
  readonly options: Readonly<Record<string, unknown>>;
  /** Whether it is or holds a secret. */
  readonly sensitive: boolean;
  /** The column type that `defineField` was given. */
  readonly sql: SqlType | undefined;
  get(instance: object, owner?: Class): Value;
  set(instance: object, value: Value): void;
  delete(instance: object): void;
  setName(owner: Class, name: string): void;
  /** @deprecated */
  describe(this: 'write the option { doc }', doc: string): never;
  /** Its kind, rules and default, as `help` shows them. */
  describe(): string;
  /** For the type checker only. */
  readonly '~field': { value: Value; input: Input; output: Output; path: Path };
  /** For the type checker only. */
  '~self'?(instance: Self): void;
}

/**
 * The options `Known`, with an error on each key of `Options` that they lack. `Options` is inferred
 * through the first branch, and stays out of the second, where it would garble each error.
 * @group Supporting types
 */
export type Exact<Options, Known> = [Options] extends [string | { readonly '~field': unknown }]
  ? OptionsHint<Options> & Options & NoInfer<Known>
  : NoInfer<Known> & NoOthers<Options, Known>;

type When<Options, Name extends string, Then> = Name extends keyof Options
  ? Options[Name] extends false | undefined
    ? never
    : Then
  : never;

type Null<Options> = When<Options, 'nullable', null>;
type Filled<Options, Name extends string> = Extract<keyof Options, Name>;

/** What `convert` takes, short of `undefined`, which would make the key optional. */
type Converted<Options> = Options extends { convert(input: infer Input): unknown }
  ? unknown extends Input
    ? Options extends { takes: { readonly '~field': { input: infer Taken } } }
      ? Exclude<Taken, undefined>
      : NonNullable<unknown> | null
    : Input
  : never;

type Absent<Options, Unless extends string> = [Filled<Options, Unless>] extends [never]
  ? When<Options, 'optional', undefined>
  : never;

/**
 * `Field`, as one type for equal arguments. An alias of `Field` alone would be a new type at each
 * use, and the checker would work out again all that it knows of an equal one.
 */
type SharedField<Value, Input, Output, Path, Self> =
  Field<Value, Input, Output, Path, Self> | never;

/**
 * The field that `Options` make of a kind that reads as `Value`.
 * @group Supporting types
 */
export type FieldWith<Value, Input, Output, Options, Self = never> = SharedField<
  Value | Null<Options> | Absent<Options, 'default' | 'fallback'>,
  | Input
  | Converted<Options>
  | Null<Options>
  | When<Options, 'optional', undefined>
  | ([Filled<Options, 'default' | 'fallback'>] extends [never] ? never : undefined),
  Output | Null<Options> | Absent<Options, 'default'> | When<Options, 'fallback', undefined>,
  Options extends { path: infer Path } ? Path : undefined,
  Self
>;

/** The options that leave a field's type as its kind has it, but for `optional` and `nullable`. */
export interface PlainOptions<Value, Optional = undefined, Nullable = undefined>
  extends Pick<FieldOptions<Value>, 'once' | 'check' | 'message' | 'doc' | 'meta' | 'deprecated'> {
  optional?: Optional;
  nullable?: Nullable;
  default?: undefined;
  fallback?: undefined;
  convert?: undefined;
  path?: undefined;
}

/**
 * A function that makes fields of one kind. `Own` holds the options of that kind alone.
 * The first three signatures are the usual cases of the last, and far quicker to type-check.
 * With more than three, an error reports on the last alone.
 */
export interface FieldFactory<Value, Input = Value, Output = Value, Own = unknown> {
  (options?: PlainOptions<Value> & Own): Field<Value, Input, Output, undefined, unknown>;
  (
    options: PlainOptions<Value, true> & { optional: true } & Own,
  ): Field<Value | undefined, Input | undefined, Output | undefined, undefined, unknown>;
  (
    options: PlainOptions<Value, undefined, true> & { nullable: true } & Own,
  ): Field<Value | null, Input | null, Output | null, undefined, unknown>;
  <Self = unknown, const Options = unknown>(
    options?: Exact<Options, FieldOptions<Value, Input, Self> & Own>,
  ): FieldWith<Value, Input, Output, Options, Self>;
}
