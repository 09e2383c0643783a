import { nameOf } from '../base/protocol.js';
import { directRoutes, findTag, listedValuesOf } from '../composite/union-tag.js';
import { candidatesOf, isNullable, modelOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import type { JsonSchema } from './subschemas.js';

/** What the schema of a tagged union needs from the document that is being written. */
interface Writer {
  /** A reference to the schema of a model, which gets `name` if it has none. */
  refer(model: RuntimeField, name: string): JsonSchema;
  /** Whether the key of a tag may be missing. */
  mayBeMissing(tag: RuntimeField): boolean;
}

/**
 * The schema of a union with OpenAPI's `discriminator`, if one can express its tag: text under a
 * key at the top of every model, of which each value names one model.
 */
export function discriminatedSchema(
  options: readonly RuntimeField[],
  writer: Writer,
): JsonSchema | undefined {
  const models = options.flatMap((option) => candidatesOf(option));
  const tag = findTag(models);
  // A list of the models alone would lose a `null` that may come in their place.
  if (!tag || tag.field.path.length > 1 || options.some(isNullable)) return undefined;
  const routes = directRoutes(tag);
  const tags = tag.fieldsByOption.flat();
  const isRouted = (value: unknown): boolean => typeof value === 'string' && routes.has(value);
  if (tags.length < models.length || !tag.values.every(isRouted)) return undefined;

  const references = models.map((model, index) => {
    const name = nameOf(modelOf(model));
    return writer.refer(
      model,
      name === 'Model' ? `${listedValuesOf(tags[index] as RuntimeField)[0]}` : name,
    );
  });
  const mapping = [...routes].map(([value, index]) => [value, references[index]?.$ref]);
  // OpenAPI requires the key of a discriminator, and a value without its tag may fit several models.
  if (tags.some((one) => writer.mayBeMissing(one))) return { anyOf: references };
  const isExclusive = !tags.some((one) => one.options.nullable);
  return {
    [isExclusive ? 'oneOf' : 'anyOf']: references,
    discriminator: { propertyName: tag.field.path[0], mapping: Object.fromEntries(mapping) },
  };
}
