import { assertArgument } from '../base/arguments.js';
import type { Class } from '../base/protocol.js';
import { INTERNALS_VERSION } from '../base/state.js';
import type { RuntimeField } from '../value/spec.js';
import { AS_FIELD, FIELD } from '../value/symbols.js';
import { type StandardSchema, standardField } from './standard-field.js';
import type { Field } from './types.js';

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
  const value = Object(like);
  const field = value[FIELD] ? value : value[AS_FIELD]?.();
  if (!field) return value['~standard'] ? standardField(value) : undefined;
  const isCompatible = field[FIELD] === INTERNALS_VERSION;
  assertArgument(isCompatible, field.kind, 'comes from another version of attrium: install one');
  return field;
}

/** The field that a part of a `kind` of field serves as. Anything else is refused. */
export function toField(kind: string, like: unknown): RuntimeField {
  const field = asField(like);
  const expected = 'expected a field such as string(), a model class or a Standard Schema';
  assertArgument(field, kind, expected);
  // A sensitive field may serve an attribute too, now or later, and that name must not take the
  // place of its container's in an envelope.
  return field.sensitive ? field.with(field.spec, field.options) : field;
}

/** `toField` for a field that will stand inside another, where it has no attributes beside it. */
export function toPart(kind: string, like: unknown): RuntimeField {
  const field = toField(kind, like);
  assertArgument(!field.leads, kind, 'a field inside it cannot update another attribute');
  return field;
}
