import { type AnyModel, backedBy, enlist, transaction } from '../../index.js';
import { quote } from '../dialect.js';
import { assertArgument, ignoredWrite } from '../errors.js';
import type { KeyOf, NewOf } from '../table/row-types.js';
import type { InstanceOf, Table } from '../table/table.js';
import {
  assertGenerated,
  assertKeyed,
  type Key,
  keysToRemove,
  nameRow,
  readKey,
} from '../value/key.js';
import { mappingOf, type Row } from '../value/mapping.js';
import { Statements } from '../value/statements.js';
import { removalViolation, violationError } from '../value/violation.js';
import { explained } from './explained.js';
import { type Address, cellOf } from './live-cells.js';
import { Connection, type SqliteDatabase } from './sqlite-connection.js';

/** The rows of a SQLite table, as instances that hold only their key. */
export interface LiveRows<Of extends Table> {
  /** Checks and inserts a row, and returns it live. An instance that is given stays as it is. */
  insert(values: NewOf<Of>): InstanceOf<Of['model']>;
  /** The row with a key, or `undefined`. */
  get(key: KeyOf<Of>): InstanceOf<Of['model']> | undefined;
  /** Deletes a row, and tells whether it was there. */
  remove(row: KeyOf<Of> | InstanceOf<Of['model']>): boolean;
}

/**
 * Gives instances whose attributes are a row's columns: a read is a prepared SELECT, and an
 * assignment a checked UPDATE. `assign` and `transaction` run in one database transaction.
 *
 * @example
 * const book = liveRows(sqlite, books).insert({ title: 'Dune', price: 12 });
 * book.price = 9;
 */
export function liveRows<Of extends Table>(database: SqliteDatabase, table: Of): LiveRows<Of> {
  const connection = Connection.of(database);
  const mapping = mappingOf('liveRows', table, 'sqlite');
  const { plan } = mapping;
  assertKeyed(plan, 'liveRows');
  assertArgument(!plan.children.length, 'liveRows', 'a table with children needs a repository');
  const statements = new Statements(mapping, quote(plan.name));
  const { anyKey } = statements;
  const selectRow = statements.select(plan.columns, [anyKey]).sql;
  const deleteRow = statements.delete([anyKey], { returning: '1' }).sql;

  const backing = backedBy<AnyModel, Address>(plan.model, {
    cells: plan.columns.map((column) => cellOf(connection, mapping, statements, column)),
    refused: ({ key }, error) => mapping.blame(key, error) as Error,
  });

  const addressOf = (key: Key): Address => ({
    key,
    bound: mapping.byKey(key).map(([, value]) => value),
  });

  function open(address: Address): AnyModel | undefined {
    enlist(connection);
    const row = connection.shared(selectRow).get(...address.bound) as Row | undefined;
    if (!row) return undefined;
    // Under a collation that ignores case, the row's own key is not the one that was asked for.
    const key = mapping.keyIn(row);
    return mapping.load(row, (forms) => backing.open({ key, bound: address.bound }, forms));
  }

  function insert(instance: AnyModel): AnyModel {
    const values = mapping.valuesToInsert(instance);
    const { sql, parameters } = statements.insert([values], {
      returning: mapping.selection(plan.columns),
    });
    enlist(connection);
    let row: Row | undefined;
    try {
      row = connection.shared(sql).get(...parameters) as Row | undefined;
    } catch (error) {
      throw explained(error, connection, mapping, values);
    }
    const ignored = (): Error =>
      ignoredWrite(
        nameRow(
          plan,
          plan.key.map(({ attribute }) => attribute.jsonOf(instance)),
        ),
        'insert',
      );
    if (!row) throw ignored();
    const key = mapping.keyIn(row);
    assertGenerated(
      plan,
      key.every((part) => part != null),
    );
    for (const binding of values) mapping.assertUnrounded(row, binding);
    const address = addressOf(key);
    // After a rollback the key may go to another row, which this instance must not stand for.
    enlist({ begin() {}, commit() {}, rollback: () => void address.bound.fill(null) });
    const live = open(address);
    if (!live) throw ignored();
    return live;
  }

  const rows = {
    insert(values: unknown): AnyModel {
      const instance = mapping.instanceFrom('insert', values);
      return transaction(() => insert(instance));
    },
    get: (key: unknown) => open(addressOf(readKey(plan, 'get', key))),
    remove(row: unknown): boolean {
      const live = backing.keyOf(row);
      const addresses = live ? [live] : keysToRemove(plan, row).map(addressOf);
      enlist(connection);
      try {
        return addresses.some(
          ({ bound }) => connection.shared(deleteRow).get(...bound) !== undefined,
        );
      } catch (error) {
        const violation = removalViolation(error, mapping);
        throw violation ? violationError(violation, plan.model, [], error) : error;
      }
    },
  };
  return rows as LiveRows<Of>;
}
