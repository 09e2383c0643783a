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
 * const users = a.parse(a.list(User), await response.json());
 */
export function parse<Like extends FieldLike>(field: Like, data: unknown): ValueOf<Like> {
  const { subject, load } = rootOf('parse', field);
  const result = load(data, JSON_DATA);
  if (result instanceof Refusal) throw toError(subject, result);
  return result as ValueOf<Like>;
}

/** `parse`, with the error returned and not thrown. */
export function safeParse<Like extends FieldLike>(
  field: Like,
  data: unknown,
): ParseResult<ValueOf<Like>> {
  const { subject, load } = rootOf('safeParse', field);
  return toResult(subject, load(data, JSON_DATA)) as ParseResult<ValueOf<Like>>;
}
