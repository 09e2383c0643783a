import { assertArgument } from '../base/arguments.js';
import { LAYOUT, nameOf } from '../base/protocol.js';
import type { DictOptions } from '../collection/dict.js';
import type { ListOptions } from '../collection/list.js';
import type { UnionOptions } from '../composite/union.js';
import { requireTag, type Tag } from '../composite/union-tag.js';
import type { Layout, ModelType } from '../instance/layout.js';
import { Refusal } from '../issue/refusal.js';
import { choicesOf, leafOf, modelOf } from '../value/parts.js';
import { JSON_DATA } from '../value/source.js';
import type { Custom, Place, RuntimeField } from '../value/spec.js';
import { DEFS, type Definitions } from './definitions.js';
import { discriminatedSchema } from './discriminator.js';
import { withMeta } from './meta.js';
import { defaultOf, examplesOf } from './samples.js';
import { scalarSchema } from './scalars.js';
import { also, defined, type JsonSchema, orNull, rewrite } from './subschemas.js';

/** Which side of a model a schema describes: what `parse` takes, or what `toJSON` gives. */
export type Io = 'input' | 'output';

/** The document that is being written. */
interface Context {
  readonly io: Io;
  readonly definitions: Definitions;
  /** Whether tagged unions get the `discriminator` of OpenAPI. */
  readonly discriminates?: boolean;
  /** Whether this part lies inside a secret, so that no default may show. */
  readonly sensitive?: boolean | undefined;
}

/** The part of Standard JSON Schema that another library's schema may have. */
interface Convertible {
  readonly '~standard': {
    readonly vendor: string;
    readonly jsonSchema?: Record<Io, (options: { target: string }) => object>;
  };
}

/** Whether the key of a field may be missing. */
function mayBeMissing(field: RuntimeField, io: Io): boolean {
  const { storesUndefined, mayBeUnset } = field.absence;
  if (field.makeDefault) return io === 'input';
  if (storesUndefined || !mayBeUnset) return storesUndefined;
  // Its kind decides, or for a reference its target.
  const [target] = choicesOf(field);
  if (target) return mayBeMissing(target, io);
  const stored = field.accept(undefined, JSON_DATA, 0);
  return io === 'input' ? !(stored instanceof Refusal) : stored === undefined;
}

function placeSchema(place: Place, layout: Layout, context: Context): JsonSchema {
  const required: string[] = [];
  const isIgnored = (claim: RuntimeField | Place): boolean =>
    context.io === 'input' && !(claim instanceof Map) && !!claim.computation;
  // Input may have anything under a computed key, which needs saying only where others are refused.
  const claims = [...place].filter(([, claim]) => layout.unknown === 'reject' || !isIgnored(claim));
  const properties = claims.map(([key, claim]) => {
    if (isIgnored(claim)) return [key, { readOnly: true }];
    if (!(claim instanceof Map)) {
      if (!mayBeMissing(claim, context.io)) required.push(key);
      return [key, fieldSchema(claim, context)];
    }
    const inner = placeSchema(claim, layout, context);
    if (inner.required) required.push(key);
    // `null` on the way to a field counts as nothing there, and only 'keep' writes it back.
    const takesNull = !inner.required && (context.io === 'input' || layout.unknown === 'keep');
    return [key, takesNull ? orNull(inner) : inner];
  });
  return defined({
    type: 'object',
    properties: Object.fromEntries(properties),
    required: required.length ? required : undefined,
    additionalProperties:
      layout.unknown && { reject: false, keep: true, strip: undefined }[layout.unknown],
  });
}

function modelSchema(type: ModelType, context: Context): JsonSchema {
  const name = nameOf(type);
  const layout = type[LAYOUT];
  return context.definitions.once(type, name, () => {
    const about = defined({ title: name === 'Model' ? undefined : name, description: layout.doc });
    return withMeta(
      name,
      { ...about, ...placeSchema(layout.places, layout, context) },
      layout.meta,
    );
  });
}

/** In an array, `JSON.stringify` writes an absent value as `null`. */
function itemSchema(item: RuntimeField, context: Context): JsonSchema {
  const schema = fieldSchema(item, context);
  const takesNull =
    context.io === 'output' ? mayBeMissing(item, 'output') : item.absence.storesUndefined;
  return takesNull ? orNull(schema) : schema;
}

function foreignSchema(schema: Convertible, context: Context): JsonSchema {
  const { io, definitions, sensitive } = context;
  const { vendor, jsonSchema } = schema['~standard'];
  return definitions.embed(schema, vendor, () => {
    if (!jsonSchema) return { $comment: `This ${vendor} schema offers no JSON Schema.` };
    try {
      const written = jsonSchema[io]({ target: 'draft-2020-12' }) as JsonSchema;
      return sensitive ? rewrite(written, (one) => ({ ...one, default: undefined })) : written;
    } catch (error) {
      return { $comment: `This ${vendor} schema has no JSON Schema: ${(error as Error).message}` };
    }
  });
}

function customSchema(
  { spec, sensitive }: RuntimeField,
  custom: Custom,
  context: Context,
): JsonSchema {
  const inside = { ...context, sensitive: sensitive || context.sensitive };
  const schemaOf = (other: RuntimeField): JsonSchema => fieldSchema(other, inside);
  const write = (): object => custom.jsonSchema(context.io, schemaOf);
  return context.definitions.embed(spec, spec.kind, write);
}

/** The schema of the records that have one of the values of a tag. */
function hasTagSchema({ field, values }: Tag): JsonSchema {
  return field.path.reduceRight(
    (inner: JsonSchema, key) => ({ type: 'object', properties: { [key]: inner }, required: [key] }),
    { enum: [...values] },
  );
}

function unionSchema(
  options: readonly RuntimeField[],
  context: Context,
  { otherwise }: UnionOptions,
): JsonSchema {
  if (otherwise) {
    const known = options.slice(0, -1);
    const other = fieldSchema(options.at(-1) as RuntimeField, context);
    const rest = also(other, { not: hasTagSchema(requireTag(known)) });
    return { anyOf: [...known.map((option) => fieldSchema(option, context)), rest] };
  }
  const { definitions, discriminates, io } = context;
  const tagged =
    discriminates &&
    discriminatedSchema(options, {
      refer: (model, name) =>
        definitions.named(definitionKeyOf(model), name, () => fieldSchema(model, context)),
      mayBeMissing: (tag) => mayBeMissing(tag, io),
    });
  return tagged || { anyOf: options.map((option) => fieldSchema(option, context)) };
}

/** The schema of a field that is made of `parts`. */
type Describe = (
  parts: readonly [RuntimeField, ...RuntimeField[]],
  context: Context,
  options: object,
) => JsonSchema;

/** The containers and choices, by the names of their kinds. */
const COMPOSITES: Record<string, Describe> = {
  list: ([item], context, { minLength, maxLength, unique }: ListOptions) =>
    defined({
      type: 'array',
      items: itemSchema(item, context),
      minItems: minLength,
      maxItems: maxLength,
      // Items that are held as they came count as the same only if they are one object.
      uniqueItems: (unique && !leafOf(item)?.byReference) || undefined,
    }),
  tuple: (parts, context) =>
    defined({
      type: 'array',
      prefixItems: parts.length ? parts.map((part) => itemSchema(part, context)) : undefined,
      minItems: parts.length,
      maxItems: parts.length,
    }),
  dict: ([value, keys], context, { minLength, maxLength }: DictOptions) =>
    defined({
      type: 'object',
      propertyNames: keys && fieldSchema(keys, context),
      additionalProperties: fieldSchema(value, context),
      minProperties: minLength,
      maxProperties: maxLength,
    }),
  union: unionSchema,
  // A ref is the one way back to a field that is no model.
  ref: ([target], context) =>
    modelOf(target)
      ? fieldSchema(target, context)
      : context.definitions.once(target, target.name || target.kind, () =>
          fieldSchema(target, context),
        ),
};

/** What a field's kind and own options say, without the options that all fields share. */
function kindSchema(field: RuntimeField, context: Context): JsonSchema {
  const { spec, kind, options } = field;
  if (spec.sort === 'model') return modelSchema(spec.model as ModelType, context);
  if (spec.sort !== 'leaf') {
    const describe = COMPOSITES[kind];
    assertArgument(describe, kind, 'has no JSON Schema');
    return describe(spec.parts() as never, context, options);
  }
  if (spec.custom) return customSchema(field, spec.custom, context);
  if (spec.standard) return foreignSchema(spec.standard as Convertible, context);
  return scalarSchema(field, context.io);
}

/** What the fields that stand for one declaration share: each use of it may be a field of its own. */
export function definitionKeyOf(field: RuntimeField): object {
  return modelOf(field) ?? leafOf(field)?.standard ?? field.options;
}

/** The schema of a field in draft 2020-12, or a reference if the caller has given it a name. */
export function fieldSchema(field: RuntimeField, context: Context): JsonSchema {
  const name = context.definitions.entries.get(definitionKeyOf(field));
  return name === undefined ? spelledOutSchema(field, context) : { $ref: DEFS + name };
}

/** The schema of a field in draft 2020-12, whether it has a name or not. */
export function spelledOutSchema(field: RuntimeField, context: Context): JsonSchema {
  const { convert, takes, nullable, doc, deprecated } = field.options;
  // Without `takes`, only `convert` knows what it can make a good value of.
  const converted = convert && context.io === 'input' && (takes ? fieldSchema(takes, context) : {});
  const schema = converted || kindSchema(field, context);
  const whole = {
    ...(nullable ? orNull(schema) : schema),
    ...defined({
      description: doc,
      default: context.sensitive ? undefined : defaultOf(field, context.io),
      examples: examplesOf(field, context.io),
      deprecated: deprecated ? true : undefined,
      $comment: typeof deprecated === 'string' ? `Deprecated: ${deprecated}` : undefined,
    }),
  };
  const meta = leafOf(field)?.custom?.ownsMeta ? undefined : field.options.meta;
  return withMeta(field.name || field.kind, whole, meta, schema);
}
