/**
 * Models, fields and descriptors: classes that cannot hold bad data.
 * @module attrium
 * @groupDescription Supporting types
 * These are exported only so that the compiler can name them in the declaration files of your own
 * code. You need not import them.
 */

export { AttributeError } from './base/attribute-error.js';
export type { Naming, Renamed } from './base/naming.js';
export type { Class, Descriptor } from './base/protocol.js';
export { type DictOptions, dict } from './collection/dict.js';
export { type ListOptions, list } from './collection/list.js';
export { tuple } from './collection/tuple.js';
export { nullable, optional } from './composite/optional.js';
export { ref, type WithOptions } from './composite/ref.js';
export { type UnionOptions, union } from './composite/union.js';
export { type Defined, define, type Mixin } from './descriptor/define.js';
export { help } from './descriptor/help.js';
export type { Attribute } from './descriptor/install.js';
export { type Computed, lazy } from './descriptor/lazy.js';
export { type LogEntry, logged } from './descriptor/logged.js';
export { attributesOf, descriptorOf } from './descriptor/lookup.js';
export { type Managed, managed } from './descriptor/managed.js';
export { bound, type ClassMethod, classMethod, staticMethod } from './descriptor/method.js';
export { type Property, property, type ReadonlyProperty } from './descriptor/property.js';
export { type Device, type Register, register } from './descriptor/register.js';
export { isSet, unset } from './descriptor/unset.js';
export { type ApplyPatchOptions, applyPatch } from './edit/apply-patch.js';
export { diff } from './edit/diff.js';
export { type Draft, draft } from './edit/draft.js';
export { type History, type HistoryOptions, history } from './edit/history.js';
export { type MergePatchOptions, mergePatch } from './edit/merge-patch.js';
export type { ListPath, Path, TextAt } from './edit/paths.js';
export { restore } from './edit/restore.js';
export type { State } from './edit/state.js';
export { toText } from './edit/to-text.js';
export type { PatchOperation } from './edit/unfold.js';
export { defineField } from './field/define-field.js';
export type {
  FieldContext,
  FieldDefinition,
  ParseContext,
  RefusalDetails,
  Refused,
  SchemaContext,
} from './field/definition.js';
export type { StandardIssue, StandardResult, StandardSchema } from './field/standard-field.js';
export type { FieldLike, InputOf, OutputOf, ValueOf } from './field/to-field.js';
export type {
  Exact,
  Field,
  FieldFactory,
  FieldWith,
  Json,
} from './field/types.js';
export type { Hint } from './interop/hints.js';
export { object } from './interop/object.js';
export { type Configuration, configure } from './issue/configure.js';
export type { IssueCode } from './issue/refusal.js';
export { type Issue, type Messages, ValidationError } from './issue/validation-error.js';
export { bigint } from './kind/bigint.js';
export { boolean } from './kind/boolean.js';
export { type BytesOptions, bytes } from './kind/bytes.js';
export { date } from './kind/date.js';
export { type DatetimeOptions, datetime } from './kind/datetime.js';
export { type DecimalOptions, decimal } from './kind/decimal.js';
export { type EmailOptions, email } from './kind/email.js';
export { json } from './kind/json.js';
export { integer, type NumberOptions, number } from './kind/number.js';
export { oneOf } from './kind/one-of.js';
export { instanceOf, unknown } from './kind/opaque.js';
export type { RangeOptions } from './kind/range.js';
export { type StringOptions, string } from './kind/string.js';
export { type UrlOptions, url } from './kind/url.js';
export { uuid } from './kind/uuid.js';
export {
  type Derived,
  type FieldName,
  fieldsOf,
  type Loosened,
  type Omitted,
  omit,
  type Picked,
  partial,
  pick,
} from './model/derive.js';
export { model } from './model/model.js';
export type {
  AnyModel,
  Attributes,
  ClassMembers,
  Inherited,
  InputForm,
  Instance,
  InstanceOfClass,
  Invariant,
  JsonForm,
  JsonInput,
  JsonOf,
  Later,
  MembersOf,
  Merged,
  Mixed,
  Model,
  ModelClass,
  ModelOptions,
  Named,
  ParseResult,
  Patch,
  Statics,
  Values,
} from './model/types.js';
export { type Contract, ContractError, contract } from './object/contract.js';
export { dynamic, type Hooks } from './object/dynamic.js';
export { inherit, mro, type Trait, trait } from './object/trait.js';
export { assign } from './operation/assign.js';
export { type Cached, cached } from './operation/cached.js';
export type { Change } from './operation/changes.js';
export { type ComputedField, type ComputedOptions, computed } from './operation/computed.js';
export { copy } from './operation/copy.js';
export { equals } from './operation/equals.js';
export { kept } from './operation/kept.js';
export { messagesOf } from './operation/messages-of.js';
export { parse, safeParse } from './operation/parse.js';
export { type Snapshot, snapshot } from './operation/snapshot.js';
export { type ValuesOf, valuesOf } from './operation/values-of.js';
export { watch } from './operation/watch.js';
export { type JsonSchemaOptions, toJsonSchema } from './schema/json-schema.js';
export { type OpenApiOptions, toOpenApi } from './schema/open-api.js';
export { type StandardModel, type StandardRoot, standard } from './schema/standard.js';
export type { JsonSchema } from './schema/subschemas.js';
export { type Backing, backedBy, type Cell, type Store } from './store/backed.js';
export { enlist, type Transactional } from './store/enlist.js';
export type { FieldShape } from './store/field-shape.js';
export { type ModelStorage, type StoredAttribute, storageOf } from './store/storage.js';
export type { FieldOptions, SqlType } from './value/options.js';
export type { JsonOptions, TextOptions } from './value/source.js';
export { transaction } from './write/transaction.js';
