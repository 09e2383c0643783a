// An attribute may lead another, which then follows each of its values: a geometry and its bbox.
import { assertArgument } from '../base/arguments.js';
import type { FieldTable, Held, RuntimeField } from '../field/kind.js';
import { VALUES } from '../field/source.js';
import { Refusal } from '../issue/refusal.js';

/** Whether another attribute follows this one. */
export function isLeader(field: RuntimeField): boolean {
  return !!field.spec.leads;
}

/** Refuses a declaration in which a leader has no follower. */
export function assertFollowers(byName: FieldTable['byName']): void {
  for (const { name, spec } of byName.values()) {
    const follower = spec.leads?.name;
    const exists = follower === undefined || (follower !== name && byName.has(follower));
    assertArgument(exists, name, `no field ${follower} beside it to update`);
  }
}

/** The field that follows `leader`, and its input for a stored value of the leader. */
export function followerOf(
  table: FieldTable | undefined,
  leader: RuntimeField,
  stored: unknown,
): Held | undefined {
  const { leads } = leader.spec;
  const follower = leads && table?.byName.get(leads.name);
  if (!follower) return undefined;
  const { nullable, optional } = follower.options;
  const value = stored == null ? undefined : leads.derive(leader.read(stored) as never);
  return [follower, value ?? (nullable && !optional ? null : undefined)];
}

/**
 * Among the `values` of a new instance, one for each field, derives each follower for which
 * `isWanted` holds.
 */
export function deriveFollowers(
  table: FieldTable,
  values: unknown[],
  isWanted: (follower: RuntimeField, leader: RuntimeField) => boolean,
): void {
  table.fields.forEach((leader, index) => {
    const follower = leader.spec.leads && table.byName.get(leader.spec.leads.name);
    if (!follower || values[index] instanceof Refusal || !isWanted(follower, leader)) return;
    const input = followerOf(table, leader, values[index])?.[1];
    values[table.fields.indexOf(follower)] = follower.accept(input, VALUES, 1);
  });
}
