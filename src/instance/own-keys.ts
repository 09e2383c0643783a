// The option `enumerable`: each attribute is an accessor of the instance itself, where a spread and
// `Object.keys` see it. Its slots would travel with a spread and undo it, so they are hidden.
import { generate } from '../base/generate.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { nearestProperty } from '../descriptor/lookup.js';
import { unwrap } from '../interop/vue.js';
import type { RuntimeField } from '../value/spec.js';
import { ABSENT } from '../value/symbols.js';
import type { ModelInstance } from './layout.js';

/**
 * Hidden key of the array that holds an instance's stored forms. Hiding a key is slow, so the slots
 * are accessors of the prototype that lead here.
 */
export const SLOTS = Symbol.for('attrium.slots');

function slotsOf(instance: object): unknown[] | undefined {
  return (instance as Properties)[SLOTS] as unknown[] | undefined;
}

/** The property that instances with `prototype` get for an attribute. */
export function ownAccessor(prototype: object, name: string): PropertyDescriptor {
  const found = nearestProperty(prototype, name);
  // The accessor on the prototype looks out for imitations, which an instance need not.
  const accessor = (found?.get as { direct?: PropertyDescriptor } | undefined)?.direct ?? found;
  return { ...accessor, enumerable: true, configurable: false };
}

/** Gives a new instance a key for each attribute that has a value. `accessors` has one for each field. */
export function showAttributes(instance: ModelInstance, accessors: PropertyDescriptor[]): void {
  const { fields } = instance[LAYOUT];
  // A live row keeps its values elsewhere, and may get one at any time. It shows all attributes.
  const slots = slotsOf(instance) as unknown[];
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index] as RuntimeField;
    if (slots[index] !== ABSENT || field.options.fallback)
      Object.defineProperty(instance, field.name, accessors[index] as PropertyDescriptor);
  }
}

/** Adds the key of an attribute that gets its first value. A sealed instance cannot take it. */
function showAttribute(instance: object, name: string): void {
  if (Object.hasOwn(instance, name)) return;
  const accessor = ownAccessor(Object.getPrototypeOf(instance), name);
  const commit = (): void => void Reflect.defineProperty(instance, name, accessor);
  if (activity.transactions.length) {
    // The key makes `delete` throw, but only once no rollback will have to take it away.
    Reflect.defineProperty(instance, name, { ...accessor, configurable: true });
    activity.journal.push({ commit, undo: () => Reflect.deleteProperty(instance, name) });
  } else commit();
}

/** The accessors that stand for the slots of `fields`, by the slots' keys. */
export function slotAccessors(fields: readonly RuntimeField[]): PropertyDescriptorMap {
  const getterAt =
    generate<(index: number) => () => unknown>(
      'slots',
      { SLOTS },
      'return (index) => function () { return this[SLOTS]?.[index]; };',
    ) ??
    ((index: number) =>
      function (this: object): unknown {
        return slotsOf(this)?.[index];
      });

  function accessorOf({ name }: RuntimeField, index: number): PropertyDescriptor {
    function set(this: Properties, stored: unknown): void {
      const target = unwrap(this);
      const slots = slotsOf(target) as unknown[];
      const before = slots[index];
      // After the instance is filled the array is replaced, since a shallow copy may share it.
      if (before === undefined) slots[index] = stored;
      else target[SLOTS] = slots.with(index, stored);
      if (before === ABSENT && stored !== ABSENT) showAttribute(target, name);
    }
    return { get: getterAt(index), set, configurable: true };
  }
  return Object.fromEntries(fields.map((field, index) => [field.slot, accessorOf(field, index)]));
}
