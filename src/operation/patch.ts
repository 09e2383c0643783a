import { holdsData } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { unwrap } from '../base/vue.js';
import { managedAs } from '../descriptor/lookup.js';
import { REMOVE } from '../descriptor/unset.js';
import { isUnchanged } from '../field/compare.js';
import type { RuntimeField } from '../field/kind.js';
import { isConfidential } from '../field/sensitive.js';
import { VALUES } from '../field/source.js';
import { LOAD_RELATIVE } from '../field/symbols.js';
import { isLeader } from '../instance/followers.js';
import { INSTANCE_BRAND, type Instance, KEPT, type ModelType } from '../instance/layout.js';
import type { AnyModel, Patch } from '../instance/types.js';
import { suggestion } from '../instance/undeclared.js';
import { gather, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { type Copies, copyAttribute } from '../load/copy-stored.js';
import { refusalOf } from '../load/load.js';
import { isOfSource } from '../model/load-relative.js';

/** A patch that has passed the fields' rules. */
export interface CheckedPatch {
  /** The stored form of each field that it names. */
  readonly stored: Map<RuntimeField, unknown>;
  /** The input for each of them, unless it came from an instance. */
  readonly given: Map<RuntimeField, unknown>;
  /** What it has for managed attributes that are no fields, such as a `property` with a setter. */
  readonly others: [string, unknown][];
}

/** An instance of any model whose attributes fit a patch of `Target`. */
export type PatchInstance<Target extends AnyModel> = AnyModel & {
  [Name in keyof Patch<Target>]?: Patch<Target>[Name] | undefined;
};

/** The attributes that an instance has set. Of its source, a derived model takes only its own. */
function setAttributes(instance: Instance, type: ModelType): [string, unknown][] {
  const { fields, declared } = instance[LAYOUT];
  const offered = isOfSource(type, instance)
    ? [...declared.values()].filter(({ name }) => type[LAYOUT].byName.has(name))
    : fields;
  return offered.flatMap((field): [string, unknown][] => {
    const stored = field.held(instance);
    return stored === undefined ? [] : [[field.name, field.read(stored, instance, field.name)]];
  });
}

/** Checks each value of a patch for an instance. Every problem is thrown at once. */
export function checkPatch(instance: Instance, patch: unknown): CheckedPatch {
  const { fields, byName, declared } = instance[LAYOUT];
  const type = instance.constructor as ModelType;
  if (!holdsData(patch) || (patch[INSTANCE_BRAND] && !patch[LAYOUT])) {
    const expected = 'an object of attributes or an instance, but not its spread';
    // Text in place of a patch is often its JSON, not yet parsed.
    const refusal =
      instance[LOAD_RELATIVE] || fields.some(isConfidential)
        ? refuseWith('type', `expected ${expected}`, 'object')
        : refuse('type', expected, patch, 'object');
    throw toError(instance, refusal);
  }
  const original = patch[LAYOUT] ? (unwrap(patch) as Instance) : undefined;
  const entries: [string, unknown][] = original
    ? setAttributes(original, type)
    : Object.entries(patch);
  const copies: Copies = new Map();
  const checked: CheckedPatch = { stored: new Map(), given: new Map(), others: [] };
  let unknown: Refusal | undefined;
  let refused = false;
  for (const [name, value] of entries) {
    const field = byName.get(name);
    if (field) {
      const stored = original
        ? copyAttribute(field, original, 1, copies)
        : field.accept(value, VALUES, 1);
      refused ||= stored instanceof Refusal;
      checked.stored.set(field, stored);
      if (!original) checked.given.set(field, value);
    } else if (original && declared.has(name)) continue;
    else if (managedAs(instance, name)) checked.others.push([name, value]);
    else if (!unknown?.isFinal) {
      const refusal = refuseWith('unknown', `is an unknown attribute${suggestion(instance, name)}`);
      unknown = gather(unknown, refusal, name);
    }
  }
  if (!refused && !unknown) return checked;
  const values = fields.map((field) =>
    checked.stored.has(field) ? checked.stored.get(field) : field.held(instance),
  );
  throw toError(instance, refusalOf(type, values, VALUES, unknown) as Refusal);
}

/** Shows a hook the assignment of a value whose input is not at hand. */
function assignStored(instance: Instance, field: RuntimeField, stored: unknown): void {
  const value = field.read(stored, instance, field.name);
  instance[field.name] = value;
  // A second `convert`, or the way through a `Date`, must not alter it.
  const again = field.accept(value, VALUES, 1);
  const isAltered = again instanceof Refusal || !isUnchanged(field, stored, again);
  if (isAltered) field.store(instance, stored);
}

/** Writes accepted values, inside a transaction. `given` has the input that they were made of. */
export function storeAll(
  instance: Instance,
  stored: ReadonlyMap<RuntimeField, unknown>,
  given?: ReadonlyMap<RuntimeField, unknown>,
): void {
  // A leader goes first, so that a value given for its follower stands.
  const fields = [...stored.keys()].sort((left, right) => +isLeader(right) - +isLeader(left));
  const isDynamic = instance[REMOVE] !== undefined;
  for (const field of fields) {
    // A hook, a wrapper around the field or a setter that overrides it must see the assignment.
    const isDirect =
      field.slot === KEPT || (!isDynamic && managedAs(instance, field.name) === field);
    if (isDirect) field.store(instance, stored.get(field));
    else if (given?.has(field)) instance[field.name] = given.get(field);
    else assignStored(instance, field, stored.get(field));
  }
}
