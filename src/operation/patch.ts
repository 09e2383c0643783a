import { holdsData } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { LAYOUT } from '../base/protocol.js';
import { managedAs } from '../descriptor/lookup.js';
import type { RuntimeField } from '../field/kind.js';
import { VALUES } from '../field/source.js';
import { holdsSecret } from '../field/traits.js';
import { INSTANCE_BRAND, type Instance, type ModelType } from '../instance/layout.js';
import { suggestion } from '../instance/undeclared.js';
import { gather, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { refusalOf } from '../load/load.js';

/** A patch that has passed the fields' rules. */
export interface CheckedPatch {
  /** The stored form of each field that it names. */
  readonly stored: Map<RuntimeField, unknown>;
  /** The input for each of them. */
  readonly given: Map<RuntimeField, unknown>;
  /** What it has for managed attributes that are no fields, such as a `property` with a setter. */
  readonly others: [string, unknown][];
}

/** Checks each value of a patch for an instance. Every problem is thrown at once. */
export function checkPatch(instance: Instance, patch: unknown): CheckedPatch {
  const { fields, byName } = instance[LAYOUT];
  if (!holdsData(patch) || patch[INSTANCE_BRAND]) {
    const expected = 'a plain object of attributes, not an instance or its spread';
    // Text in place of a patch is often its JSON, not yet parsed.
    const refusal = fields.some(holdsSecret)
      ? refuseWith('type', `expected ${expected}`, 'object')
      : refuse('type', expected, patch, 'object');
    throw toError(instance, refusal);
  }
  const checked: CheckedPatch = { stored: new Map(), given: new Map(), others: [] };
  let unknown: Refusal | undefined;
  let refused = false;
  for (const [name, value] of Object.entries(patch as Properties)) {
    const field = byName.get(name);
    if (field) {
      const stored = field.accept(value, VALUES, 1);
      refused ||= stored instanceof Refusal;
      checked.stored.set(field, stored);
      checked.given.set(field, value);
    } else if (managedAs(instance, name)) checked.others.push([name, value]);
    else if (!unknown?.isFinal) {
      const refusal = refuseWith('unknown', `is an unknown attribute${suggestion(instance, name)}`);
      unknown = gather(unknown, refusal, name);
    }
  }
  if (!refused && !unknown) return checked;
  const values = fields.map((field) =>
    checked.stored.has(field) ? checked.stored.get(field) : field.held(instance),
  );
  throw toError(
    instance,
    refusalOf(instance.constructor as ModelType, values, VALUES, unknown) as Refusal,
  );
}
