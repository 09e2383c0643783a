// The types with which users define a kind of field.
import type { IssueCode, Key } from '../issue/refusal.js';
import type { SqlType } from '../value/options.js';
import type { TextOptions } from '../value/source.js';
import type { FieldLike, OutputOf, ValueOf } from './to-field.js';

/** What `refuse` makes. Return it from the hook. */
export interface Refused {
  /** For the type checker only. */
  readonly '~refused': true;
}

/** More about a refusal, for its issue. */
export interface RefusalDetails {
  /** By default `'type'`. */
  code?: IssueCode;
  limit?: unknown;
  /** Where the fault lies inside the input. */
  path?: readonly Key[];
  /** The input was meant for this field, so no other option of a union may take it. */
  decisive?: boolean;
}

/** What every hook of a field definition is given. */
export interface FieldContext<Own> {
  /** The field's own options. */
  readonly options: Own;
  /** Refuses with "expected `expected`, got `value`". A `sensitive` field drops the second half. */
  refuse(expected: string, value: unknown, details?: RefusalDetails): Refused;
}

/** What the `parse` hook is given. */
export interface ParseContext<Own> extends FieldContext<Own> {
  /** Whether the input comes from JSON or text, and not from `new` or an assignment. */
  readonly json: boolean;
  /** For a `sensitive` field, the attribute that holds it; empty in a call such as `push`. */
  readonly attribute: string;
  /** Puts a value through another field: in the form that the input has, or as `json` says. */
  through<Like extends FieldLike>(
    field: Like,
    input: unknown,
    json?: boolean,
  ): { refused: Refused } | { refused?: undefined; value: ValueOf<Like>; json: OutputOf<Like> };
}

/** What the `jsonSchema` hook is given. */
export interface SchemaContext<Own> extends FieldContext<Own> {
  /** Whether to describe what `parse` takes or what `toJSON` gives. */
  readonly io: 'input' | 'output';
  /** The schema of another field, for one that is built on it. */
  schemaOf(field: FieldLike): Record<string, unknown>;
}

/**
 * A kind of field. Hooks never see `undefined`, or a `null` that `nullable` allows. Copies of an
 * instance share the stored form, so it must be immutable or never leave the hooks.
 */
export interface FieldDefinition<Value, Output, Own, Stored> {
  /** The name by which messages and `help` call it. */
  kind: string;
  /** The names of its own options. */
  options?: readonly (keyof Own & string)[];
  /** Checks input and returns the form in which it is stored. */
  parse(input: unknown, context: ParseContext<Own>): Stored | Refused;
  /** What the attribute reads as. By default the stored form. */
  read?(
    stored: Stored,
    context: FieldContext<Own> & { readonly instance: object | undefined },
  ): Value;
  /** The JSON form, which `parse` must take. By default the stored form. */
  toJson?(stored: Stored, context: FieldContext<Own> & { readonly attribute: string }): Output;
  /** Turns trimmed text from `parseText` into input for `parse`. By default the text is passed on. */
  fromText?(text: string, context: FieldContext<Own> & TextOptions): unknown;
  /** Turns the JSON form into the text that `fromText` reads, for `toText` and drafts. */
  toText?(json: Output, context: FieldContext<Own> & TextOptions): string;
  /** What stored values share if they mean the same, where their JSON forms differ or hide them. */
  identity?(stored: Stored): string | number;
  /** Whether two stored values mean the same. By default their identities or JSON forms decide. */
  equals?(left: Stored, right: Stored): boolean;
  /** The JSON Schema (draft 2020-12) of its JSON form. */
  jsonSchema?: Record<string, unknown> | ((context: SchemaContext<Own>) => object);
  /** The type of the column that holds its JSON form. By default `'json'`. */
  sql?: SqlType;
  /** The field that `parse` puts each value through. `help` shows its rules, and it reads the cells. */
  wraps?: FieldLike;
  /** Keeps the input out of every issue. */
  sensitive?: boolean;
  /**
   * Another attribute of the model that follows this one. It is set to `derive(value)` with each
   * assignment, cleared with this one, and derived by `new` when it is not given.
   */
  leads?: { name: string; derive(value: Value): unknown } | undefined;
}
