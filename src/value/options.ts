import { type OptionTypes, readOptions } from '../base/options.js';
import { readMessages, type StockMessages, type Wording } from '../issue/validation-error.js';

/** The type of column that holds a field's JSON form. */
export type SqlType =
  'text' | 'integer' | 'bigint' | 'real' | 'boolean' | 'date' | 'timestamp' | 'json';

/** The options that every field takes. `Self` is the instance, where that is known. */
export interface FieldOptions<Value = unknown, Input = Value, Self = unknown> {
  /** The value may be `undefined`. */
  optional?: boolean;
  /** The value may be `null`. */
  nullable?: boolean;
  /** The value when none is given, or a function that makes it. It is checked and never shared. */
  default?: Input | null | (() => Input | null);
  /**
   * Gives what the attribute reads as while it has no value. Reading stores nothing, so `toJSON`
   * leaves the key out. A list, a dict or a new instance that it returns is stored as soon as you
   * change it.
   *
   * A simple value, such as a number, is not checked. An instance that exists already is given as
   * it is, and changing it does not store it.
   *
   * @example
   * const Post = a.model({ tags: a.list(a.string(), { fallback: () => [] }) });
   * const post = new Post();
   * post.toJSON(); // {}
   * post.tags.push('news');
   * post.toJSON(); // { tags: ['news'] }
   */
  fallback?(instance: Self): Value;
  /** The value can be set one time. Setting the same value again is fine. */
  once?: boolean;
  /** Runs before the rules, on every value but `undefined` and an allowed `null`. */
  convert?(input: unknown): unknown;
  /** The field that input must pass before `convert` gets it. It is the schema of the input. */
  takes?: { readonly '~field': unknown };
  /** A rule of your own. Return `true` to accept, `false` or a message to refuse. */
  check?(value: Value): boolean | string;
  /** Replaces the stock message of this field's issues: text, a function, or one of them by code. */
  message?: Wording | StockMessages;
  /** Shown by `help` and JSON Schema. */
  doc?: string;
  /** Good values, for JSON Schema and OpenAPI. */
  examples?: readonly (Input | null)[];
  /** Further keywords for its JSON Schema, such as `title`, `format`, `readOnly` or `x-unit`. */
  meta?: Readonly<Record<string, unknown>>;
  /** Warns once, when the attribute is first used. Text says what to use instead. */
  deprecated?: boolean | string;
  /** Its place in JSON: `'class'`, `'properties.datetime'`, or an array for keys with dots. */
  path?: string | readonly string[];
}

/** The options that every field takes, with their types. */
export const FIELD_OPTIONS: OptionTypes = {
  optional: 'boolean',
  nullable: 'boolean',
  default: 'any',
  fallback: 'function',
  once: 'boolean',
  convert: 'function',
  takes: 'object',
  check: 'function',
  message: 'string|function|object',
  doc: 'string',
  examples: 'array',
  meta: 'object',
  deprecated: 'boolean|string',
  path: 'string|array',
};

/** The options of a field: the common ones, and `own`. */
export function fieldOptions<Options>(kind: string, options: unknown, own?: OptionTypes): Options {
  // A kind's own options are listed first, and win over a common one of the same name.
  const checked = readOptions(
    kind,
    options as Options,
    own ? { ...own, ...FIELD_OPTIONS, ...own } : FIELD_OPTIONS,
  );
  const { message } = checked as { message?: unknown };
  if (typeof message === 'object') readMessages(`${kind}: option message`, message);
  return checked;
}

/** What the options of a field say of a value that is not there. */
export interface Absence {
  /** `undefined` is stored as it is: the field is optional or has a fallback, and no default. */
  readonly storesUndefined: boolean;
  /** An instance may have no value for it. */
  readonly mayBeUnset: boolean;
  /** A blank cell of text has a meaning: no value, `null` or the default. */
  readonly allowsBlank: boolean;
}

/** Works out the `Absence` of a field. A kind that `takesUndefined` may store it too. */
export function absenceOf(options: FieldOptions, takesUndefined = false): Absence {
  const isOptional = !!(options.optional || options.fallback);
  const hasDefault = options.default !== undefined;
  return {
    storesUndefined: isOptional && !hasDefault,
    mayBeUnset: isOptional || takesUndefined,
    allowsBlank: isOptional || hasDefault || !!options.nullable,
  };
}
