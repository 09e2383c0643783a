import { holdsData } from '../base/data.js';
import { INSTANCE_BRAND, LAYOUT } from '../base/protocol.js';
import { managedAs } from '../descriptor/lookup.js';
import { REMOVE } from '../descriptor/unset.js';
import { KEPT, type ModelInstance, type ModelType } from '../instance/layout.js';
import { suggestion } from '../instance/undeclared.js';
import { unwrap } from '../interop/vue.js';
import { gather, Refusal, refuseWith } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { refusalOf } from '../load/construct.js';
import { type Copies, copyAttribute } from '../load/copy-stored.js';
import { isOfSource } from '../model/load-relative.js';
import type { AnyModel, Patch } from '../model/types.js';
import { isMadeAgain } from '../value/compare.js';
import { refuseRecord } from '../value/secrecy.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { checkChange } from '../write/check.js';

/** A patch that has passed the fields' rules. */
interface CheckedPatch {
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
function setAttributes(instance: ModelInstance, type: ModelType): [string, unknown][] {
  const { fields, declared } = instance[LAYOUT];
  const offered = isOfSource(type, instance)
    ? [...declared.values()].filter(({ name }) => type[LAYOUT].byName.has(name))
    : fields;
  return offered.flatMap((field): [string, unknown][] => {
    const stored = field.held(instance);
    return stored === undefined ? [] : [[field.name, field.read(stored, instance, field.name)]];
  });
}

/** One value for each field of an instance: that of `changes`, or else the one that it has. */
export function valuesAfter(
  instance: ModelInstance,
  changes: ReadonlyMap<RuntimeField, unknown>,
): unknown[] {
  return instance[LAYOUT].fields.map((field) =>
    changes.has(field) ? changes.get(field) : field.held(instance),
  );
}

/** Whether an assignment goes straight to a field: no hook, wrapper or overriding setter sees it. */
function isUnwrapped(instance: ModelInstance, field: RuntimeField): boolean {
  return instance[REMOVE] === undefined && managedAs(instance, field.name) === field;
}

/**
 * Checks each value of a patch for an instance, or `forCopy` of it, which may have other values
 * where `once` protects those of the original. Every problem is thrown at once.
 */
export function checkPatch(instance: ModelInstance, patch: unknown, forCopy = false): CheckedPatch {
  const { byName, declared } = instance[LAYOUT];
  const type = instance.constructor as ModelType;
  if (!holdsData(patch) || (patch[INSTANCE_BRAND] && !patch[LAYOUT])) {
    const expected =
      'an object of attributes or an instance, but not its spread: spread valuesOf(instance)';
    throw toError(instance, refuseRecord(type, expected, patch));
  }
  const original = patch[LAYOUT] ? (unwrap(patch) as ModelInstance) : undefined;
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
      // What stands around a field may alter the value, so there the write itself checks the change.
      const isFinal = !forCopy && field.options.once && isUnwrapped(instance, field);
      const change = isFinal ? checkChange(instance, field, stored) : stored;
      refused ||= change instanceof Refusal;
      checked.stored.set(field, change instanceof Refusal ? change : stored);
      if (!original) checked.given.set(field, value);
    } else if (original && declared.has(name)) continue;
    else if (managedAs(instance, name)) checked.others.push([name, value]);
    else if (!unknown?.isFinal) {
      const refusal = refuseWith('unknown', `is an unknown attribute${suggestion(instance, name)}`);
      unknown = gather(unknown, refusal, name);
    }
  }
  if (!refused && !unknown) return checked;
  const values = valuesAfter(instance, checked.stored);
  throw toError(instance, refusalOf(type, values, VALUES, unknown) as Refusal);
}

/**
 * Assigns a stored form through the attribute's setter, so that a hook or wrapper sees the write
 * although the original input is not at hand.
 */
function assignStored(instance: ModelInstance, field: RuntimeField, stored: unknown): void {
  const value = field.read(stored, instance, field.name);
  instance[field.name] = value;
  // A second `convert`, or the way through a `Date`, must not alter it.
  const again = field.accept(value, VALUES, 1);
  const isAltered = again instanceof Refusal || !isMadeAgain(field, stored, again);
  if (isAltered) field.store(instance, stored);
}

/** The fields of some changes. A leader goes first, so that a value given for its follower stands. */
export function leadersFirst(changes: ReadonlyMap<RuntimeField, unknown>): RuntimeField[] {
  return [...changes.keys()].sort((left, right) => +!left.leads - +!right.leads);
}

/** Writes accepted values, inside a transaction. `given` has the input that they were made of. */
export function storeAll(
  instance: ModelInstance,
  stored: ReadonlyMap<RuntimeField, unknown>,
  given?: ReadonlyMap<RuntimeField, unknown>,
): void {
  for (const field of leadersFirst(stored)) {
    if (field.slot === KEPT || isUnwrapped(instance, field))
      field.store(instance, stored.get(field));
    else if (given?.has(field)) instance[field.name] = given.get(field);
    else assignStored(instance, field, stored.get(field));
  }
}
