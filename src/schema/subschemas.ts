import { isRecord } from '../base/data.js';

/** A JSON Schema, as plain data. */
export type JsonSchema = Record<string, unknown>;

/** Keywords whose value is a schema or an array of schemas. */
const HOLDS_SCHEMAS =
  /^(allOf|anyOf|oneOf|not|if|then|else|items|prefixItems|contains|propertyNames|contentSchema|(additional|unevaluated)(Items|Properties))$/;

/** Keywords whose value has a schema under each name. */
const NAMES_SCHEMAS = /^(properties|patternProperties|dependentSchemas|\$defs|definitions)$/;

/** A record with `change` applied to each value. */
export function mapValues<Value>(
  record: Record<string, Value>,
  change: (value: Value, key: string) => unknown,
): JsonSchema {
  return Object.fromEntries(Object.entries(record).map(([key, one]) => [key, change(one, key)]));
}

/** A record without the keys whose value is `undefined`. */
export function defined(record: JsonSchema): JsonSchema {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined));
}

/**
 * A schema with `change` applied to each schema in it, from the inside out, and then to itself.
 * Data such as a `default` is left alone, whatever keys it has.
 */
export function rewrite(schema: JsonSchema, change: (one: JsonSchema) => JsonSchema): JsonSchema {
  const visit = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(visit) : isRecord(value) ? rewrite(value, change) : value;
  const rewritten = mapValues(schema, (value, keyword) => {
    if (NAMES_SCHEMAS.test(keyword)) return mapValues(value as JsonSchema, visit);
    return HOLDS_SCHEMAS.test(keyword) ? visit(value) : value;
  });
  return defined(change(rewritten));
}

/** A schema that must also pass `other`. */
export function also(schema: JsonSchema, other: JsonSchema): JsonSchema {
  const clash = Object.keys(other).some((keyword) => schema[keyword] !== undefined);
  if (!clash) return { ...schema, ...other };
  return { ...schema, allOf: [...((schema.allOf ?? []) as unknown[]), other] };
}

/** A schema that takes `null` too. */
export function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: values } = schema;
  const composed = ['$ref', 'const', 'allOf', 'anyOf', 'oneOf', 'not', 'if'].some(
    (keyword) => keyword in schema,
  );
  if (composed) return { anyOf: [schema, { type: 'null' }] };
  return defined({
    ...schema,
    type: type && [...new Set([type, 'null'].flat())],
    enum: values && [...new Set([values, null].flat())],
  });
}

/** A copy of which no part is shared with another, or with a field's definition. */
export function copyOf<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data));
}
