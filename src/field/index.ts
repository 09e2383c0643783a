export { bigint } from './bigint.js';
export { boolean } from './boolean.js';
export { type Configuration, configure } from './configure.js';
export { date } from './date.js';
export { type DatetimeOptions, datetime } from './datetime.js';
export {
  defineField,
  type FieldContext,
  type FieldDefinition,
  type ParseContext,
  type RefusalDetails,
  type Refused,
  type SchemaContext,
} from './define-field.js';
export { email, type UrlOptions, url, uuid } from './format.js';
export { json } from './json.js';
export { integer, type NumberOptions, number } from './number.js';
export { oneOf } from './one-of.js';
export { instanceOf, unknown } from './opaque.js';
export type { RangeOptions } from './range.js';
export type { IssueCode } from './refusal.js';
export type { StandardIssue, StandardResult, StandardSchema } from './standard-field.js';
export { type StringOptions, string } from './string.js';
export type { FieldLike, InputOf, OutputOf, ValueOf } from './to-field.js';
export type {
  Exact,
  Field,
  FieldFactory,
  FieldOptions,
  FieldWith,
  Json,
  SqlType,
  TextOptions,
} from './types.js';
export { union } from './union.js';
export { type Issue, type Messages, ValidationError } from './validation-error.js';
