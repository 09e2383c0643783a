/**
 * Models in the tables of SQLite and PostgreSQL, through Kysely or as live rows.
 * @module attrium/sql
 */

export type { Dialect } from './dialect.js';
export { ConflictError, InvalidRowError, MissingRowError } from './errors.js';
export { type LiveRows, liveRows } from './live/live-rows.js';
export type { SqliteDatabase } from './live/sqlite-connection.js';
export {
  type Finding,
  type Query,
  type Repository,
  repository,
  type UpsertOptions,
} from './repository/repository.js';
export type { Difference } from './schema/verify.js';
export type { KeyOf, RowOf } from './table/row-types.js';
export { type Table, type TableOptions, table } from './table/table.js';
