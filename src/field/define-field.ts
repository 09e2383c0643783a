import { assertArgument } from '../base/arguments.js';
import { readOptions } from '../base/options.js';
import { loading } from '../base/state.js';
import {
  gather,
  type IssueCode,
  type Key,
  MAX_DEPTH,
  missing,
  Refusal,
  refuse,
  tooDeep,
} from '../issue/refusal.js';
import { cellFor } from './cells.js';
import { dataFromCells } from './data-cells.js';
import { createField, FieldDescriptor } from './field.js';
import type { Kind, RuntimeField } from './kind.js';
import { FIELD_OPTIONS, fieldOptions } from './options.js';
import { conceal } from './sensitive.js';
import { JSON_DATA, type Source, VALUES } from './source.js';
import { spell } from './spell.js';
import { type FieldLike, type OutputOf, toField, type ValueOf } from './to-field.js';
import type { FieldFactory, FieldOptions, SqlType, TextOptions } from './types.js';
import { wrappedText } from './wrapped-text.js';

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

const DEFINITION = {
  kind: 'string',
  options: 'array',
  parse: 'function',
  read: 'function',
  toJson: 'function',
  fromText: 'function',
  identity: 'function',
  equals: 'function',
  jsonSchema: 'object|function',
  sql: "'text'|'integer'|'bigint'|'real'|'boolean'|'date'|'timestamp'|'json'",
  wraps: 'any',
  sensitive: 'boolean',
  leads: 'object',
};

function refuseValue(expected: string, value: unknown, details: RefusalDetails = {}): Refused {
  const { code = 'type', limit, path = [], decisive } = details;
  if (code === 'depth') return tooDeep() as never;
  const refusal = refuse(code, expected, value, limit);
  refusal.isDecisive = !!decisive;
  return gather(undefined, refusal, ...path) as never;
}

const fields = /* @__PURE__ */ new WeakMap<FieldLike, RuntimeField>();

/** The field that a model class or a schema serves as is made once, not for each value. */
function fieldFor(like: FieldLike): RuntimeField {
  let field = fields.get(like);
  if (!field) {
    field = toField('defineField', like);
    fields.set(like, field);
  }
  return field;
}

/** A value that another field has accepted. Each of its forms is made only if it is asked for. */
class Passed {
  readonly #field: RuntimeField;
  readonly #stored: unknown;

  constructor(field: RuntimeField, stored: unknown) {
    this.#field = field;
    this.#stored = stored;
  }

  get value(): unknown {
    return this.#field.read(this.#stored);
  }

  get json(): unknown {
    return this.#field.toJson(this.#stored, 0);
  }
}

function parseContext<Own>(
  options: Own,
  source: Source,
  depth: number,
  refuse: typeof refuseValue,
  wrapped: RuntimeField | undefined,
): ParseContext<Own> {
  return {
    options,
    refuse,
    json: source.json,
    attribute: loading.sensitiveAttribute,
    through(like, input, json) {
      const field = fieldFor(like);
      const form = json === undefined ? source : json ? JSON_DATA : VALUES;
      const isCell = field === wrapped && form.text && typeof input === 'string';
      const given = isCell ? cellFor(field, input, form, depth + 1) : input;
      const stored = depth < MAX_DEPTH ? field.accept(given, form, depth + 1) : tooDeep();
      return (stored instanceof Refusal ? { refused: stored } : new Passed(field, stored)) as never;
    },
  };
}

/** What `help` shows of a field, without a common option such as its default. */
function describeRules({ spec, options }: RuntimeField): string {
  const own = Object.entries(options).filter(([name]) => !Object.hasOwn(FIELD_OPTIONS, name));
  return new FieldDescriptor(spec, Object.fromEntries(own)).describe();
}

function kindOf<Own>(
  definition: FieldDefinition<unknown, unknown, Own, never>,
  options: Own,
): Kind {
  const { kind, parse, read, toJson, fromText, equals, jsonSchema, sql, leads } = definition;
  const { identity, sensitive, wraps } = definition;
  const wrapped = wraps === undefined ? undefined : fieldFor(wraps);
  const base = { options, refuse: refuseValue };
  const jsonOf = (stored: never): unknown =>
    toJson
      ? toJson(stored, { options, refuse: refuseValue, attribute: loading.sensitiveAttribute })
      : stored;
  return {
    kind,
    sql,
    leads,
    // The JSON form of a secret is a mask, or differs each time.
    identity: identity ?? ((stored) => spell(sensitive ? stored : jsonOf(stored))),
    equals,
    conceal: sensitive ? conceal : undefined,
    summary: wrapped && describeRules(wrapped),
    fromCells: dataFromCells(options as FieldOptions),
    ...(wrapped && wrappedText(wrapped, options as RuntimeField['options'])),
    parse(input, source, depth) {
      // A refusal counts even if the hook forgets to return it.
      let refused: Refused | undefined;
      const noteRefusal: typeof refuseValue = (...args) => {
        refused = refuseValue(...args);
        return refused;
      };
      const context = parseContext(options, source, depth, noteRefusal, wrapped);
      const stored: unknown = parse(input, context);
      if (stored instanceof Refusal) return stored;
      if ((stored as Promise<unknown> | undefined)?.[Symbol.toStringTag] === 'Promise')
        assertArgument(false, kind, 'an async parse cannot guard a write');
      return (
        refused ??
        (stored === undefined && !(options as FieldOptions).optional ? missing() : stored)
      );
    },
    read: read && ((stored, instance) => read(stored, { options, refuse: refuseValue, instance })),
    toJson: jsonOf,
    fromText: fromText && ((text, textOptions) => fromText(text, { ...base, ...textOptions })),
    jsonSchema(io, describe) {
      if (typeof jsonSchema !== 'function') return jsonSchema ?? {};
      return jsonSchema({ ...base, io, schemaOf: (like) => ({ ...describe(fieldFor(like)) }) });
    },
  };
}

/**
 * Makes a kind of field of your own, and returns its factory. Its fields take every common option.
 *
 * @example
 * const colour = a.defineField<string>({
 *   kind: 'colour',
 *   parse: (input, { refuse }) =>
 *     typeof input === 'string' && /^#[\da-f]{6}$/.test(input) ? input : refuse('#rrggbb', input),
 *   sql: 'text',
 * });
 */
export function defineField<Value, Input = Value, Output = Value, Own = unknown, Stored = Value>(
  definition: FieldDefinition<Value, Output, Own, Stored>,
): FieldFactory<Value, Input, Output, Own> {
  const checked = readOptions('defineField', definition, DEFINITION);
  const { kind, options: names = [], wraps, leads } = checked;
  assertArgument(kind && checked.parse, 'defineField', 'expected a kind and a parse function');
  const isWellFormed =
    !leads || (typeof leads.name === 'string' && typeof leads.derive === 'function');
  assertArgument(isWellFormed, 'defineField', 'option leads: expected { name, derive }');
  const taken = names.find((name) => Object.hasOwn(FIELD_OPTIONS, name));
  assertArgument(taken === undefined, 'defineField', `every field has the option ${taken} already`);
  if (wraps !== undefined) fieldFor(wraps);
  const own = Object.fromEntries(names.map((name) => [name, 'any']));
  return (given?: unknown) => {
    const options = fieldOptions<Own & object>(kind, given, own);
    return createField(kindOf(checked as never, options), options);
  };
}
