export { assign } from './assign.js';
export { type Backing, backedBy, type Cell, type Store } from './backed.js';
export { type Cached, cached } from './cached.js';
export type { Change } from './changes.js';
export { copy } from './copy.js';
export { type DictOptions, dict } from './dict.js';
export { enlist, type Transactional } from './enlist.js';
export { equals } from './equals.js';
export type { FieldShape } from './field-shape.js';
export { type ListOptions, list } from './list.js';
export { model } from './model.js';
export { ref } from './ref.js';
export { type Snapshot, snapshot } from './snapshot.js';
export { type ModelStorage, type StoredAttribute, storageOf } from './storage.js';
export { transaction } from './transaction.js';
export { tuple } from './tuple.js';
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
  ParseResult,
  Patch,
  Statics,
  Values,
} from './types.js';
export { watch } from './watch.js';
