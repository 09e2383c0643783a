import { assertArgument } from '../base/arguments.js';
import type { Class, Properties } from '../base/protocol.js';
import { FIELD, type RuntimeField } from './field.js';
import { asPart } from './sensitive.js';
import { type StandardSchema, standardField } from './standard-field.js';
import type { Field } from './types.js';

/** Static method of a model class that gives a field for its instances. */
export const AS_FIELD = Symbol.for('attrium.asField');

/** What serves wherever a field is expected: a field, a model class or a Standard Schema. */
export type FieldLike = { readonly '~field': unknown } | { readonly '~standard': unknown };

/** The types behind anything that serves as a field. */
export type TypesOf<Like> = Like extends { readonly '~field': unknown }
  ? Like['~field']
  : Like extends { readonly '~model': unknown }
    ? NestedTypes<Like extends Class<infer Instance> ? Instance : never, Like['~model']>
    : Like extends StandardSchema<infer Input, infer Output>
      ? Field<Output, Input, Output, undefined>['~field']
      : never;

interface NestedTypes<Instance, Types> {
  value: Instance;
  input: Instance | Types['input' & keyof Types];
  output: Types['output' & keyof Types];
  path: undefined;
}

// It takes a union apart first: inferring from the whole would compare its members in depth.
type Side<Types, Name> = Types extends unknown ? Types[Name & keyof Types] : never;

// Each has a condition of its own, so that it keeps its name in the declarations of generic code.

/** What a field reads as. */
export type ValueOf<Like> = Like extends unknown ? Side<TypesOf<Like>, 'value'> : never;
/** What a field takes in `new`, `assign` and `copy`. For a model class, an instance is one option. */
export type InputOf<Like> = Like extends unknown ? Side<TypesOf<Like>, 'input'> : never;
/** What a field writes to JSON. */
export type OutputOf<Like> = Like extends unknown ? Side<TypesOf<Like>, 'output'> : never;

/** The field that a value serves as, if any. */
export function asField(like: unknown): RuntimeField | undefined {
  const value = Object(like) as Properties & { [AS_FIELD]?(): RuntimeField };
  if (value[FIELD]) return like as RuntimeField;
  if (value[AS_FIELD]) return value[AS_FIELD]();
  return value['~standard'] ? standardField(like as StandardSchema) : undefined;
}

/** The field that a part of a `kind` of field serves as. Anything else is refused. */
export function toField(kind: string, like: unknown): RuntimeField {
  const field = asField(like);
  assertArgument(
    field,
    kind,
    'expected a field such as string(), a model class or a Standard Schema',
  );
  return asPart(field);
}
