// An attribute may lead another, which then follows each of its values: a geometry and its bbox.
// That is one step when an instance is made, and one when it is written.

import { assertArgument } from '../base/arguments.js';
import { LAYOUT } from '../base/protocol.js';
import { Refusal } from '../issue/refusal.js';
import { VALUES } from '../value/source.js';
import type { FieldTable, Lead, RuntimeField } from '../value/spec.js';
/** The field that follows `leader` in the model of `holder`, if there is one. */
export function followerOf(holder: object, { leads }: RuntimeField): RuntimeField | undefined {
  return leads && (holder as { [LAYOUT]?: FieldTable })[LAYOUT]?.byName.get(leads.name);
}

/** The `Lead` for the option `leads` of `defineField`. */
export function leadOf(given: { name: string; derive(value: never): unknown }): Lead {
  const { name } = given;
  const isWellFormed = typeof name === 'string' && typeof given.derive === 'function';
  assertArgument(isWellFormed, 'defineField', 'option leads: expected { name, derive }');

  /** The input for the follower, from a stored value of its leader. */
  function inputFor({ options }: RuntimeField, leader: RuntimeField, stored: unknown): unknown {
    const value = stored == null ? undefined : given.derive(leader.read(stored) as never);
    return value ?? (options.nullable && !options.optional ? null : undefined);
  }

  return {
    name,
    start(leader, { fields, byName }, values, isDerived) {
      const follower = byName.get(name) as RuntimeField;
      const stored = values[fields.indexOf(leader)];
      if (stored instanceof Refusal || !isDerived(follower, leader)) return;
      const input = inputFor(follower, leader, stored);
      values[fields.indexOf(follower)] = follower.accept(input, VALUES, 1);
    },
    follow(leader, holder, stored) {
      const follower = (holder as { [LAYOUT]?: FieldTable })[LAYOUT]?.byName.get(name);
      follower?.set(holder, inputFor(follower, leader, stored));
    },
  };
}
