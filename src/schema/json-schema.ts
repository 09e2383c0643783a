import { readOptions } from '../base/options.js';
import { type FieldLike, toField } from '../field/to-field.js';
import { DEFS, Definitions } from './definitions.js';
import { type Target, toDialect } from './dialects.js';
import { fieldSchema, type Io } from './field-schema.js';
import { copyOf, type JsonSchema } from './subschemas.js';

/** The options of `toJsonSchema`. */
export interface JsonSchemaOptions {
  /** The dialect. By default `'draft-2020-12'`. */
  target?: Target | undefined;
  /** `'input'`, the default, describes what `parse` takes; `'output'` what `toJSON` gives. */
  io?: Io | undefined;
}

const OPTIONS = { target: "'draft-2020-12'|'draft-07'|'openapi-3.0'", io: "'input'|'output'" };

/**
 * The JSON Schema of a model class or a field, as plain data of your own. A rule that JSON Schema
 * cannot say, such as an invariant, is left out.
 *
 * @example
 * a.toJsonSchema(Book, { target: 'openapi-3.0', io: 'output' })
 */
export function toJsonSchema(model: FieldLike, options?: JsonSchemaOptions): JsonSchema {
  const field = toField('toJsonSchema', model);
  const { target = 'draft-2020-12', io = 'input' } = readOptions('toJsonSchema', options, OPTIONS);
  const definitions = new Definitions();
  const schema = fieldSchema(field, { io, definitions });
  // Many readers want `type` at the top, so a recursive model is spelled out there once more.
  const isReference = Object.keys(schema).join() === '$ref';
  const top = isReference && definitions.schemas.get(`${schema.$ref}`.replace(DEFS, ''));
  return copyOf(toDialect(target, top || schema, Object.fromEntries(definitions.schemas)));
}
