// The option `enumerable` of `define`. Spread, `Object.keys` and JSON see own properties alone, and
// a plain class has no hook in its constructor. So an instance gets an accessor of its own when
// the attribute is assigned, which is when it would get an ordinary property.
import { assertArgument } from '../base/arguments.js';
import { type Descriptor, LAYOUT, nameOf } from '../base/protocol.js';
import { onRollback } from '../base/state.js';
import type { Accessor } from './install.js';
import { innermost, isPrototype, nearestProperty, ownerOf } from './lookup.js';
import { DELETED, isSet } from './unset.js';

/** What matters here of a descriptor that is a field. */
interface FieldLike {
  readonly options?: { readonly default?: unknown; readonly fallback?: unknown };
  readonly slot?: unknown;
}

/** Why an attribute can have a value that was never assigned, if it is known to. */
function sourceOfUnassignedValue(descriptor: Descriptor): string | undefined {
  const { options } = innermost(descriptor) as FieldLike;
  if (!descriptor.set) return 'is computed';
  if (options?.default !== undefined) return 'has a default';
  return options?.fallback ? 'has a fallback' : undefined;
}

/** Refuses an attribute that some instances would have without showing it. */
export function assertEnumerable(home: object, name: string, descriptor: Descriptor): void {
  const where = `${nameOf(ownerOf(home))}.${name}`;
  const isOfModel = LAYOUT in home && typeof home !== 'function';
  assertArgument(!isOfModel, where, "a model's JSON holds only its fields: use extend");
  const source = isPrototype(home) && sourceOfUnassignedValue(descriptor);
  assertArgument(
    !source,
    where,
    `an enumerable attribute shows from its first assignment, and this one ${source}. ` +
      'Assign its value in the constructor, or call define(this, …) there',
  );
}

function setEnumerable(holder: object, key: PropertyKey, enumerable: boolean): void {
  if (Object.hasOwn(holder, key) && {}.propertyIsEnumerable.call(holder, key) !== enumerable) {
    Object.defineProperty(holder, key, { enumerable });
  }
}

/** Makes the attribute that was just installed on `home` enumerable wherever it has a value. */
export function makeEnumerable(home: object, name: string, descriptor: Descriptor): void {
  const { get, set } = Object.getOwnPropertyDescriptor(home, name) as Accessor;
  const { slot } = innermost(descriptor) as FieldLike;

  /** A spread would copy the slot too, and with it a value that the copy replaces or leaves out. */
  function hideSlot(instance: object): void {
    if (typeof slot === 'symbol') setEnumerable(instance, slot, false);
  }

  function show(instance: object): void {
    if (Object.hasOwn(instance, name)) setEnumerable(instance, name, true);
    // The nearest accessor may be that of a subclass, which has called this one.
    else if (!isPrototype(instance)) {
      Object.defineProperty(instance, name, {
        ...nearestProperty(instance, name),
        enumerable: true,
      });
    }
    hideSlot(instance);
  }

  /** Reading an attribute without a value may throw, and would take a spread with it. */
  function hideIfUnset(instance: object): void {
    if (isSet(instance, name)) return;
    if (instance === home) setEnumerable(home, name, false);
    else Reflect.deleteProperty(instance, name);
  }

  function afterDeletion(instance: object): void {
    hideIfUnset(instance);
    onRollback(() => show(instance));
  }

  const accessor: Accessor = {
    get() {
      const value = get.call(this);
      hideSlot(this);
      return value;
    },
    set(value) {
      assertArgument(
        Object.hasOwn(this, name) || Object.isExtensible(this),
        `${nameOf(this)}.${name}`,
        'cannot be added to a frozen, sealed or non-extensible object',
      );
      // Entered first, so that it runs once the field has undone its write.
      onRollback(() => hideIfUnset(this));
      set.call(this, value);
      show(this);
    },
  };
  Object.assign(accessor.get, get, { [DELETED]: afterDeletion });
  const enumerable =
    !isPrototype(home) && (!!sourceOfUnassignedValue(descriptor) || isSet(home, name));
  Object.defineProperty(home, name, { ...accessor, enumerable });
  hideSlot(home);
}
