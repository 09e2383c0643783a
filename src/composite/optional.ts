import { type FieldLike, toField } from '../field/to-field.js';
import type { Hint, OneField } from '../interop/hints.js';
import { ref, type WithOptions } from './ref.js';

/**
 * A model, field or schema that may be left out. It is short for `ref(field, { optional: true })`.
 *
 * @example a.model({ billing: a.optional(Address) })
 */
export function optional<Like extends FieldLike | Hint<OneField>>(
  field: Like,
): WithOptions<Like, { optional: true }> {
  toField('optional', field);
  return ref(field as FieldLike, { optional: true }) as never;
}

/**
 * A model, field or schema that may be `null`. It is short for `ref(field, { nullable: true })`.
 *
 * @example a.model({ manager: a.nullable(User) })
 */
export function nullable<Like extends FieldLike | Hint<OneField>>(
  field: Like,
): WithOptions<Like, { nullable: true }> {
  toField('nullable', field);
  return ref(field as FieldLike, { nullable: true }) as never;
}
