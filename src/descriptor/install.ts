import { AttributeError } from '../base/attribute-error.js';
import { setOwn } from '../base/data.js';
import { ATTRIBUTE, type Class, classOf, type Descriptor, nameOf } from '../base/protocol.js';

/** A managed attribute, as `attributesOf` lists it. */
export interface Attribute {
  readonly name: string;
  /** The class that declares it. */
  readonly owner: Class;
  readonly doc: string | undefined;
  readonly descriptor: Descriptor;
}

/** The two halves of a JavaScript accessor. */
export interface Accessor {
  get(this: object): unknown;
  set(this: object, value: unknown): void;
}

/** Method of a descriptor that has quicker halves of an accessor to offer, with the same results. */
export const FAST_ACCESSOR = Symbol.for('attrium.quick');

/** Method of a descriptor that has more to do once its accessor is in place. */
export const INSTALLED = Symbol.for('attrium.installed');

/** Method of an instance that may refuse, by throwing, an assignment which shadows a descriptor. */
export const SHADOWING = Symbol.for('attrium.shadowing');

/** A descriptor that takes part in its own installation. */
export interface Installable extends Descriptor {
  [FAST_ACCESSOR]?(home: object): Partial<Accessor> | undefined;
  [INSTALLED]?(home: object, owner: Class, name: string): void;
}

/** Whether a descriptor takes every assignment. */
export function isData(descriptor: Descriptor): boolean {
  return !!(descriptor.set || descriptor.delete);
}

/** Refuses what is no descriptor, before anything is attached. */
export function assertDescriptor(owner: unknown, name: string, value: unknown): void {
  // An ArkType schema has a method `get`, and would pass for a descriptor that checks nothing.
  if ('~standard' in Object(value)) {
    throw new TypeError(`${nameOf(owner)}.${name}: give a schema or a model as ref(() => schema)`);
  }
  const { get, set, delete: remove } = Object(value) as Descriptor;
  if (![get, set, remove].some((hook) => typeof hook === 'function')) {
    throw new TypeError(`${nameOf(owner)}.${name}: expected a field or a descriptor`);
  }
}

/** The accessor that runs the protocol for any descriptor. */
export function accessorFor(name: string, descriptor: Descriptor): Accessor {
  return {
    get() {
      if (!descriptor.get) throw new AttributeError(this, name, 'cannot be read');
      return descriptor.get(this, classOf(this));
    },
    set(value) {
      if (descriptor.set) descriptor.set(this, value);
      else if (isData(descriptor)) throw new AttributeError(this, name, 'is read-only');
      else {
        (this as { [SHADOWING]?(name: string): void })[SHADOWING]?.(name);
        setOwn(this, name, value);
      }
    },
  };
}

/**
 * Puts a named descriptor on `home`: a prototype, a class or one object. `accessor` may be a
 * quicker way to the same results. The getter carries the record, so no registry is needed.
 */
export function install(
  home: object,
  owner: Class,
  name: string,
  descriptor: Installable,
  accessor: Accessor = { ...accessorFor(name, descriptor), ...descriptor[FAST_ACCESSOR]?.(home) },
): void {
  const attribute: Attribute = { name, owner, doc: descriptor.doc, descriptor };
  Object.assign(accessor.get, { [ATTRIBUTE]: attribute });
  Object.defineProperty(home, name, { ...accessor, configurable: true });
  descriptor[INSTALLED]?.(home, owner, name);
}

/** The error for a class field that would hide a data descriptor from its instances. */
export function hiddenByClassField(owner: unknown, name: string): TypeError {
  return new TypeError(
    `${nameOf(owner)}.${name}: a class field hides the managed attribute. ` +
      'Write "declare" before it, and give its value as a default or in the constructor',
  );
}
