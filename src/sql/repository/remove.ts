import { ConflictError } from '../errors.js';
import { type Key, nameRow } from '../value/key.js';
import type { Binding } from '../value/mapping.js';
import type { Home } from './home.js';
import { TableAccess } from './table-access.js';
import type { Unit } from './unit.js';

/** Deletes a row and its children, and tells whether it was there. With `version`, it must have that. */
export async function removeRows(
  unit: Unit,
  home: Home,
  key: Key,
  version?: number,
): Promise<boolean> {
  const { plan } = home.mapping;
  const access = await TableAccess.open(unit, home);
  const byKey = home.mapping.byKey(key);
  const where: Binding[] =
    plan.version && version !== undefined ? [...byKey, [plan.version, version]] : byKey;
  // Locks are taken in the order of `save`, although a foreign key lets the parent go only last.
  if (home.children.length) await access.lock(byKey);
  for (const list of home.children) {
    const ofParent = list.plan.link.parent.map(
      (column, index): Binding => [column, byKey[index]?.[1]],
    );
    await (await TableAccess.open(unit, list.home)).delete([ofParent], [list.attribute.name]);
  }
  if (await access.delete([where])) return true;
  if (version === undefined && !home.children.length) return false;
  const [row] = await access.select(plan.key, [byKey]);
  if (row) throw new ConflictError(nameRow(plan, key), version ?? 'the database has kept it');
  return false;
}
