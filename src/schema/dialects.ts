import { isRecord } from '../base/data.js';
import { DEFS } from './definitions.js';
import { also, type JsonSchema, mapValues, rewrite } from './subschemas.js';

/** The dialects that `toJsonSchema` writes. */
export type Target = 'draft-2020-12' | 'draft-07' | 'openapi-3.0';

/** The versions of OpenAPI that `toOpenApi` writes. */
export type OpenApiVersion = '3.0' | '3.1';

const COMPONENTS = '#/components/schemas/';

/** Moves the references of a schema to `home`. */
function relocate(schema: JsonSchema, home: string): JsonSchema {
  const move = (to: unknown): unknown => (typeof to === 'string' ? to.replace(DEFS, home) : to);
  const { $ref, discriminator } = schema;
  const moved = { ...schema, $ref: move($ref) };
  if (!isRecord(discriminator) || !isRecord(discriminator.mapping)) return moved;
  const mapping = mapValues(discriminator.mapping, move);
  return { ...moved, discriminator: { ...discriminator, mapping } };
}

/** The older dialects ignore the siblings of a reference, so it gets none. */
function withLoneReference(schema: JsonSchema): JsonSchema {
  const { $ref, ...rest } = schema;
  if (typeof $ref !== 'string') return schema;
  const reference = { $ref };
  if (Object.values(rest).every((value) => value === undefined)) return reference;
  return { ...rest, allOf: [reference, ...((rest.allOf ?? []) as unknown[])] };
}

function toDraft7(schema: JsonSchema): JsonSchema {
  const { prefixItems, dependentRequired, dependentSchemas, minContains, ...others } = schema;
  const { maxContains, unevaluatedItems, unevaluatedProperties, contentSchema, ...known } = others;
  let result = known;
  if (prefixItems) result = { ...result, items: prefixItems, additionalItems: result.items };
  if (minContains === 0) result.contains = undefined;
  for (const dependencies of [dependentRequired, dependentSchemas]) {
    if (dependencies) result = also(result, { dependencies });
  }
  return withLoneReference(relocate(result, '#/definitions/'));
}

const OPENAPI_KEYWORD =
  /^(\$ref|title|description|type|format|default|nullable|enum|example|deprecated|readOnly|writeOnly|multipleOf|(exclusiveM|m)(in|ax)imum|(min|max)(Length|Items|Properties)|pattern|items|uniqueItems|required|properties|additionalProperties|allOf|anyOf|oneOf|not|discriminator|externalDocs|xml|x-.*)$/;

/** OpenAPI 3.0 has no `true` and `false` for a schema, but under `additionalProperties`. */
function spelledOut(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(spelledOut);
  return schema === true ? {} : schema === false ? { not: {} } : schema;
}

/** In OpenAPI 3.0 a bound is one number, and a flag says whether it is exclusive. */
function withFlag(schema: JsonSchema, bound: string, flag: string, sign: number): JsonSchema {
  const { [bound]: inclusive, [flag]: exclusive, ...rest } = schema;
  if (typeof exclusive !== 'number') return schema;
  if (typeof inclusive === 'number' && sign * inclusive > sign * exclusive) {
    return { ...rest, [bound]: inclusive };
  }
  return { ...rest, [bound]: exclusive, [flag]: true };
}

/** In OpenAPI 3.0 `type` is one name, never `null`, and an array must have `items`. */
function withOneType({ type, ...schema }: JsonSchema): JsonSchema {
  if (type === undefined) return schema;
  const names = [type].flat();
  const nullable = names.includes('null') || undefined;
  const options = names
    .filter((name) => name !== 'null')
    .map((name) => ({
      type: name,
      ...(nullable && { nullable }),
      ...(name === 'array' && { items: schema.items ?? {} }),
    }));
  if (!options.length) return { ...schema, type: 'string', nullable, enum: [null] };
  return options.length > 1 ? also(schema, { anyOf: options }) : { ...options[0], ...schema };
}

/** In OpenAPI 3.0 an array has one schema for all its items. */
function withoutPositions({ prefixItems, ...schema }: JsonSchema): JsonSchema {
  if (!Array.isArray(prefixItems)) return schema;
  const { items = true, maxItems = Infinity } = schema as { items?: unknown; maxItems?: number };
  const closed = items === false || maxItems <= prefixItems.length;
  const all = (closed ? prefixItems : [...prefixItems, items]).map(spelledOut);
  const options = [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
  return {
    ...schema,
    items: options.length > 1 ? { anyOf: options } : options[0],
    maxItems: closed ? Math.min(maxItems, prefixItems.length) : schema.maxItems,
  };
}

function toOpenApi30(given: JsonSchema): JsonSchema {
  let schema = withoutPositions(given);
  if ('const' in schema) schema.enum = [schema.const];
  if (Array.isArray(schema.examples)) schema.example = schema.examples[0];
  if (schema.contentEncoding === 'base64') schema.format ??= 'byte';
  // Without the patterns, the keys that they allow would count as additional.
  if (schema.patternProperties) schema.additionalProperties = undefined;
  if ((schema.required as unknown[] | undefined)?.length === 0) schema.required = undefined;
  schema.properties &&= mapValues(schema.properties as JsonSchema, spelledOut);
  for (const keyword of ['items', 'not', 'allOf', 'anyOf', 'oneOf']) {
    schema[keyword] = spelledOut(schema[keyword]);
  }
  schema = withFlag(schema, 'minimum', 'exclusiveMinimum', 1);
  schema = withFlag(schema, 'maximum', 'exclusiveMaximum', -1);
  const known = Object.entries(withOneType(schema)).filter(
    ([keyword, value]) => value !== undefined && OPENAPI_KEYWORD.test(keyword),
  );
  return withLoneReference(relocate(Object.fromEntries(known), COMPONENTS));
}

/** A schema in draft 2020-12 as one of the `components` of an OpenAPI document. */
export function toComponent(version: OpenApiVersion, schema: JsonSchema): JsonSchema {
  return rewrite(schema, version === '3.0' ? toOpenApi30 : (one) => relocate(one, COMPONENTS));
}

/** A schema and its definitions, both in draft 2020-12, as one document of the target. */
export function toDialect(
  target: Target,
  schema: JsonSchema,
  definitions: Record<string, JsonSchema>,
): JsonSchema {
  const any = Object.keys(definitions).length > 0;
  if (target === 'draft-2020-12') {
    const $schema = 'https://json-schema.org/draft/2020-12/schema';
    return { $schema, ...schema, ...(any && { $defs: definitions }) };
  }
  const convert = (one: JsonSchema): JsonSchema =>
    target === 'draft-07' ? rewrite(one, toDraft7) : toComponent('3.0', one);
  const schemas = mapValues(definitions, convert);
  if (target === 'openapi-3.0')
    return { ...convert(schema), ...(any && { components: { schemas } }) };
  const $schema = 'http://json-schema.org/draft-07/schema#';
  return { $schema, ...convert(schema), ...(any && { definitions: schemas }) };
}
