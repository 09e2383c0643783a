import type { Class } from '../base/protocol.js';
import type { IssueCode, Key, Refusal } from '../issue/refusal.js';
import type { RuntimeField } from './field.js';
import type { SqlType, TextOptions } from './types.js';

/** The shape in which input comes: by attribute name, as JSON, or as JSON whose values are text. */
export interface Source {
  readonly json: boolean;
  readonly text: TextOptions | undefined;
  /** The text comes from a form, which leaves out what is not ticked. */
  readonly form?: boolean;
}

export const VALUES: Source = { json: false, text: undefined };
export const JSON_DATA: Source = { json: true, text: undefined };

/** A pure test of a value. Generated code calls `test` directly, so it must stay tiny. */
export interface Rule {
  readonly code: IssueCode;
  /** Ends the words "expected …". */
  readonly expected: string;
  readonly limit: unknown;
  readonly test: (value: never) => boolean;
  /**
   * `test` as an expression on a variable, for a comparison. V8 compiles one for all the values
   * that it has met: in a closure those of every model, in generated code those of one field.
   */
  readonly inline: ((variable: string) => string) | undefined;
}

export function rule<Value>(
  code: IssueCode,
  expected: string,
  limit: unknown,
  test: (value: Value) => boolean,
  inline?: Rule['inline'],
): Rule {
  return { code, expected, limit, test, inline };
}

/**
 * What one kind of field does. Input passes `fromText`, `prepare`, `rules` and `parse`, and what
 * comes out is the stored form. No hook sees `undefined`, or a `null` that `nullable` allows.
 */
export interface Kind {
  readonly kind: string;
  /** The first tests the type; the others run only if it passed. */
  readonly rules?: readonly Rule[];
  fromText?(text: string, options: TextOptions): unknown;
  prepare?(input: unknown, source: Source): unknown;
  /** Returns the stored form or a `Refusal`. Without it, the input is stored. */
  parse?(input: never, source: Source, depth: number): unknown;
  /** `at` is the attribute's name or, for a part of a container, the container's node. */
  read?(stored: never, owner?: object, at?: unknown): unknown;
  toJson?(stored: never, depth: number): unknown;
  equals?: ((left: never, right: never) => boolean) | undefined;
  /** What equal values share, where their JSON forms may differ. */
  identity?: ((stored: never) => unknown) | undefined;
  /** `parse` judges `undefined` too. */
  readonly judgesMissing?: boolean;
  /** The value is held by reference, as it came. */
  readonly opaque?: boolean;

  /** The stored value can change inside: it may be a container or a model. */
  readonly deep?: boolean;
  /** A rule of this field, or of one inside it, must run again after such a change. */
  readonly watchful?: boolean;
  /** Runs the rules that depend on the insides of a container's parts, after such a change. */
  recheck?(stored: never): Refusal | undefined;
  /** For a container: the field of the part under `key`. */
  part?(key: Key): RuntimeField;
  /** For a union or a reference: the field that owns a stored value, and its stored form there. */
  pick?(stored: never): [RuntimeField, unknown];
  /** The fields that it is made of, in the order of their declaration. */
  inner?(): readonly RuntimeField[];
  /** For a nested model: its class. */
  readonly model?: Class;
  /** For `oneOf`: its values. For `instanceOf`: its classes. */
  readonly values?: readonly unknown[];
  /** For a Standard Schema: the schema. */
  readonly standard?: object;
  /** Another attribute that follows this one, and its value for a value of this one. */
  readonly leads?: { name: string; derive(value: never): unknown } | undefined;

  /** `schemaOf` gives the schema of another field, for one that is built on it. */
  jsonSchema?(io: 'input' | 'output', schemaOf: (field: RuntimeField) => object): object;
  readonly sql?: SqlType | undefined;
}
