export type { Dialect } from './dialect.js';
export { ConflictError, InvalidRowError, MissingRowError } from './errors.js';
export { type LiveRows, liveRows } from './live-rows.js';
export { type Finding, type Query, type Repository, repository } from './repository.js';
export type { KeyOf, RowOf } from './row-types.js';
export type { SqliteDatabase } from './sqlite-connection.js';
export { type Table, type TableOptions, table } from './table.js';
export type { Difference } from './verify.js';
