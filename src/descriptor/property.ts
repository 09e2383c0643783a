import { assertFunction } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { generate } from '../base/generate.js';
import { readOptions } from '../base/options.js';
import { type Class, type Descriptor, UNATTACHED } from '../base/protocol.js';
import { type Accessor, FAST_ACCESSOR } from './install.js';
import { undeletable } from './unset.js';

/** The callbacks of a `property`. Each takes the instance first. */
export interface PropertyOptions<Value, Instance, Input = Value> {
  get?: (instance: Instance) => Value;
  set?: (instance: Instance, value: Input) => void;
  delete?: (instance: Instance) => void;
  doc?: string;
}

/** A data descriptor made of callbacks. */
export interface Property<Value, Instance> extends Descriptor<Value, Instance> {
  get(instance: Instance, owner: Class): Value;
  /** A copy that reads with `get`. */
  getter<Read>(get: (instance: Instance) => Read): Property<Read, Instance>;
  /** A copy that writes with `set`. */
  setter(set: (instance: Instance, value: Value) => void): Property<Value, Instance>;
  /** A copy that `unset` deletes with `remove`. */
  deleter(remove: (instance: Instance) => void): Property<Value, Instance>;
}

/** A `property` without a setter. */
export interface ReadonlyProperty<Value, Instance> extends Property<Value, Instance> {
  readonly '~readonly': true;
  getter<Read>(get: (instance: Instance) => Read): ReadonlyProperty<Read, Instance>;
  deleter(remove: (instance: Instance) => void): ReadonlyProperty<Value, Instance>;
}

type Callbacks = PropertyOptions<unknown, unknown>;

class CallbackProperty implements Descriptor {
  readonly doc: string | undefined;
  readonly set: Callbacks['set'];
  readonly #callbacks: Callbacks;
  #name: string | undefined;

  constructor(callbacks: Callbacks) {
    this.#callbacks = callbacks;
    this.set = callbacks.set;
    this.doc = callbacks.doc;
  }

  get(instance: unknown): unknown {
    const { get } = this.#callbacks;
    if (!get) throw new AttributeError(instance, this.#name ?? 'property', 'cannot be read');
    return get(instance);
  }

  // Always there, so that a property without a setter refuses assignment and is not shadowed.
  delete(instance: unknown): void {
    const remove = this.#callbacks.delete;
    if (!remove) throw undeletable(instance, this.#name ?? 'property');
    remove(instance);
  }

  setName(_owner: Class, name: string): void {
    this.#name = name;
  }

  getter(get: Callbacks['get']): CallbackProperty {
    return this.#with('get', get);
  }

  setter(set: Callbacks['set']): CallbackProperty {
    return this.#with('set', set);
  }

  deleter(remove: Callbacks['delete']): CallbackProperty {
    return this.#with('delete', remove);
  }

  #with(role: keyof Callbacks, callback: unknown): CallbackProperty {
    assertFunction(`property ${role}`, callback);
    return new CallbackProperty({ ...this.#callbacks, [role]: callback });
  }

  [UNATTACHED](): CallbackProperty {
    return this.#name === undefined ? this : new CallbackProperty(this.#callbacks);
  }

  [FAST_ACCESSOR](): Partial<Accessor> | undefined {
    const { get, set } = this.#callbacks;
    const getter = get ? 'get() { return read(this); },' : '';
    const setter = set ? 'set(value) { write(this, value); }' : '';
    return generate(`${this.#name}`, { read: get, write: set }, `return { ${getter} ${setter} };`);
  }
}

/**
 * An attribute that runs callbacks. Without `get`, `set` or `delete`, that operation throws
 * `AttributeError`.
 *
 * @example
 * a.define(Person, {
 *   fullName: a.property({ get: (person) => `${person.first} ${person.last}` }),
 * });
 */
export function property<Value, Instance, Input = Value>(
  options: PropertyOptions<Value, Instance, Input> & {
    set: (instance: Instance, value: Input) => void;
  },
): Property<Value, Instance>;
/** A read-only attribute that runs callbacks. */
export function property<Value, Instance>(
  options?: PropertyOptions<Value, Instance>,
): ReadonlyProperty<Value, Instance>;
export function property(options: Callbacks = {}): Descriptor {
  readOptions('property', options, {
    get: 'function',
    set: 'function',
    delete: 'function',
    doc: 'string',
  });
  return new CallbackProperty({ ...options });
}
