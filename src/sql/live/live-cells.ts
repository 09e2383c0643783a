import { AttributeError, type Cell, enlist } from '../../index.js';
import { MissingRowError } from '../errors.js';
import type { Column } from '../table/column.js';
import { type Key, nameRow } from '../value/key.js';
import type { Mapping, Row } from '../value/mapping.js';
import type { Statements } from '../value/statements.js';
import type { Connection, Prepared } from './sqlite-connection.js';

/** All that a live row holds: its key, and the same as values to bind. */
export interface Address {
  readonly key: Key;
  readonly bound: unknown[];
}

function keyCell({ plan }: Mapping, column: Column): Cell<Address> {
  const position = plan.key.indexOf(column);
  return {
    read: ({ key }) => key[position],
    write({ key }, json) {
      if (json === key[position]) return;
      throw new AttributeError(plan.model, column.attribute.name, 'is the key of a live row');
    },
  };
}

/** How live rows read and write one column. Its statements are prepared on first use. */
export function cellOf(
  connection: Connection,
  mapping: Mapping,
  statements: Statements,
  column: Column,
): Cell<Address> {
  const { plan } = mapping;
  if (plan.key.includes(column)) return keyCell(mapping, column);
  // Spreading arguments into a driver takes a slow way, which a single key is spared.
  const single = plan.key.length === 1;
  let select: Prepared | undefined;
  let update: Prepared | undefined;
  let plucks = false;

  const cell: Cell<Address> = {
    read({ key, bound }) {
      enlist(connection);
      if (!select) {
        select = connection.prepare(statements.select([column], statements.anyKey).sql);
        plucks = !!select.pluck?.();
      }
      const found = single ? select.get(bound[0]) : select.get(...bound);
      if (found === undefined) throw new MissingRowError(nameRow(plan, key));
      try {
        return plucks ? mapping.decode(column, found) : mapping.formOf(found as Row, column);
      } catch (error) {
        throw mapping.blame(key, error);
      }
    },

    write({ key, bound }, json) {
      const value = mapping.encode(column, json);
      enlist(connection);
      update ??= connection.prepare(statements.update([[column, 0]], statements.anyKey).sql);
      const { changes } = single ? update.run(value, bound[0]) : update.run(value, ...bound);
      if (!changes) throw new MissingRowError(nameRow(plan, key));
    },
  };
  if (column === plan.version) {
    // A version that went back would let a stale `save` through.
    cell.write = () => {
      throw new AttributeError(plan.model, column.attribute.name, 'is the version of a live row');
    };
  }
  return cell;
}
