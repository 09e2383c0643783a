import type { AnyModel, Class, FieldLike, Model } from '../../index.js';

/** The instances of a model class. */
export type InstanceOf<Type> =
  Type extends Class<infer Instance extends AnyModel> ? Instance : never;

/** The fields of a model class, by name. */
export type FieldsOf<Type> =
  InstanceOf<Type> extends Pick<Model<infer Fields>, symbol & keyof Model> ? Fields : never;

/** The names of a model's fields. */
export type AttributeName<Type> = {
  [Name in keyof FieldsOf<Type>]: FieldsOf<Type>[Name] extends FieldLike ? Name : never;
}[keyof FieldsOf<Type>] &
  string;
