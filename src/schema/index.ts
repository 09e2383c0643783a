export { type JsonSchemaOptions, toJsonSchema } from './json-schema.js';
export { type StandardModel, standard } from './standard.js';
export type { JsonSchema } from './subschemas.js';
