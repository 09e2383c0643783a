import { assertArgument } from '../base/arguments.js';
import { readOptions } from '../base/options.js';
import { loading } from '../base/state.js';
import { gather, MAX_DEPTH, missing, Refusal, refuse, tooDeep } from '../issue/refusal.js';
import { cellFor, cellReaderOf } from '../text/cells.js';
import { wrapperText } from '../text/choice.js';
import { dataFromCells } from '../text/data.js';
import { canonicalText } from '../value/canonical.js';
import { FIELD_OPTIONS, type FieldOptions, fieldOptions } from '../value/options.js';
import { JSON_DATA, type Source, VALUES } from '../value/source.js';
import type { Lead, RuntimeField, Spec } from '../value/spec.js';
import type { FieldDefinition, ParseContext, RefusalDetails, Refused } from './definition.js';
import { checkDefault, FieldDescriptor } from './field.js';
import { GuardedField } from './guarded.js';
import { leadOf } from './lead.js';
import { type FieldLike, toField } from './to-field.js';
import type { FieldFactory } from './types.js';

const DEFINITION = {
  kind: 'string',
  options: 'array',
  parse: 'function',
  read: 'function',
  toJson: 'function',
  fromText: 'function',
  toText: 'function',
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

/** A wrapped field, with the options of its wrapper that say what a blank means. */
function withBlanksOf(
  wrapped: RuntimeField,
  { optional, nullable, fallback, default: preset }: FieldOptions,
): RuntimeField {
  return wrapped.with(wrapped.spec, { optional, nullable, fallback, default: preset });
}

function specOf<Own>(
  definition: FieldDefinition<unknown, unknown, Own, never>,
  options: Own,
  leads: Lead | undefined,
): Spec {
  const { kind, parse, read, toJson, fromText, toText, equals, jsonSchema, sql } = definition;
  const { identity, sensitive, wraps } = definition;
  const wrapped = wraps === undefined ? undefined : fieldFor(wraps);
  const base = { options, refuse: refuseValue };
  const jsonOf = (stored: never): unknown =>
    toJson
      ? toJson(stored, { options, refuse: refuseValue, attribute: loading.sensitiveAttribute })
      : stored;
  return {
    sort: 'leaf',
    kind,
    leads,
    sensitive,
    holdsDoubles: !wrapped,
    // The JSON form of a secret is a mask, or differs each time.
    identity: identity ?? ((stored) => canonicalText(sensitive ? stored : jsonOf(stored))),
    equals,
    text: {
      ...(wrapped
        ? wrapperText(withBlanksOf(wrapped, options as FieldOptions), wrapped)
        : { fromCells: dataFromCells(options as FieldOptions) }),
      fromText: fromText && ((text, textOptions) => fromText(text, { ...base, ...textOptions })),
      toText: toText && ((json, textOptions) => toText(json, { ...base, ...textOptions })),
    },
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
    custom: {
      sql,
      ownsMeta: !!definition.options?.includes('meta' as never),
      summary: wrapped && describeRules(wrapped),
      // A function, so that printing a secret's field does not show the default of the one in it.
      wraps: wrapped && (() => cellReaderOf(wrapped)),
      jsonSchema(io, describe) {
        if (typeof jsonSchema !== 'function') return jsonSchema ?? {};
        return jsonSchema({ ...base, io, schemaOf: (like) => ({ ...describe(fieldFor(like)) }) });
      },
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
  const lead = leads && leadOf(leads);
  // A kind may have had an option `meta` of its own before every field had one.
  const taken = names.find((name) => name !== 'meta' && Object.hasOwn(FIELD_OPTIONS, name));
  assertArgument(taken === undefined, 'defineField', `every field has the option ${taken} already`);
  if (wraps !== undefined) fieldFor(wraps);
  const own = Object.fromEntries(names.map((name) => [name, 'any']));
  function factory(given?: unknown): never {
    const options = fieldOptions<Own & object>(kind, given, own);
    const spec = { ...specOf(checked as never, options, lead), withOptions: factory };
    return checkDefault(new GuardedField(spec, options));
  }
  return factory;
}
