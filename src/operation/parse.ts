import type { FieldLike, ValueOf } from '../field/to-field.js';
import { Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { toResult } from '../model/members.js';
import type { ParseResult } from '../model/types.js';
import { JSON_DATA } from '../value/source.js';
import { rootOf } from './root.js';

/**
 * Checks data in JSON shape against any field, model or schema, and gives the value as an attribute
 * would. A list or dict goes on checking its writes.
 *
 * @example
 * const books = a.parse(a.list(Book), [{ title: 'Dune', price: 12 }]);
 * books[0] instanceof Book; // true
 * @throws ValidationError if the data is refused. Its `issues` list the problems, up to 100.
 * @throws TypeError if `field` is no field, model or schema.
 */
export function parse<Like extends FieldLike>(field: Like, data: unknown): ValueOf<Like> {
  const { subject, load } = rootOf('parse', field);
  const result = load(data, JSON_DATA);
  if (result instanceof Refusal) throw toError(subject, result);
  return result as ValueOf<Like>;
}

/**
 * Checks data against any field, model or schema as `parse` does, but returns the `ValidationError`
 * and does not throw it.
 *
 * @example
 * a.safeParse(a.integer(), 5); // { success: true, data: 5 }
 * a.safeParse(a.integer(), '5').error?.issues[0]?.message; // 'expected a safe integer, got "5"'
 * @throws TypeError if `field` is no field, model or schema.
 * @throws Whatever a `check`, an invariant or a constructor of your own throws.
 */
export function safeParse<Like extends FieldLike>(
  field: Like,
  data: unknown,
): ParseResult<ValueOf<Like>> {
  const { subject, load } = rootOf('safeParse', field);
  return toResult(subject, load(data, JSON_DATA)) as ParseResult<ValueOf<Like>>;
}
