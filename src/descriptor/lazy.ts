import { assertFunction } from '../base/arguments.js';
import { generate } from '../base/generate.js';
import { readOptions } from '../base/options.js';
import {
  type Class,
  type Descriptor,
  nameOf,
  type Properties,
  UNATTACHED,
} from '../base/protocol.js';
import { collectMade, runAsRule } from '../base/state.js';
import { decoratorContext } from './decorator.js';
import { type Accessor, FAST_ACCESSOR } from './install.js';
import { isPrototype } from './lookup.js';
import { manageMember } from './member.js';
import { FORGET, undeletable } from './unset.js';

/** A descriptor with `get` alone: an assignment shadows it, and `unset` brings it back. */
export interface Computed<Value, Instance> extends Descriptor<Value, Instance> {
  get(instance: Instance, owner: Class): Value;
}

/** Stands in a slot for a result of `undefined`, since `undefined` itself marks an empty slot. */
const NOTHING = Symbol('nothing');

class Lazy implements Descriptor<unknown, object> {
  readonly doc: string | undefined;
  readonly #compute: (instance: object) => unknown;
  /** Not enumerable, so that equality and copies pass it by. */
  readonly #slot = Symbol('lazy');
  /** The values of objects that take no new slot, such as frozen ones. */
  readonly #aside = new WeakMap<object, unknown>();
  readonly #computing = new Set<object>();
  #name: string | undefined;

  constructor(compute: (instance: object) => unknown, doc?: string) {
    this.#compute = compute;
    this.doc = doc;
  }

  get(instance: object): unknown {
    // A subclass inherits the slots of its parent class, and must not take its value.
    const isInherited = typeof instance === 'function' && !Object.hasOwn(instance, this.#slot);
    let value = isInherited ? undefined : (instance as Properties)[this.#slot];
    if (value === undefined) value = this.#aside.get(instance);
    if (value === undefined) value = this.#fill(instance);
    return value === NOTHING ? undefined : value;
  }

  #fill(instance: object): unknown {
    if (this.#computing.has(instance)) {
      throw new TypeError(`${nameOf(instance)}.${this.#name}: its computation reads itself`);
    }
    const compute = this.#compute;
    let result: unknown;
    this.#computing.add(instance);
    try {
      // The result outlives an invariant that asks for it, so what it reads is handed out.
      result = runAsRule(false, () => collectMade(undefined, () => compute(instance)));
    } finally {
      this.#computing.delete(instance);
    }
    // A value kept on a prototype would become that of every instance.
    if (isPrototype(instance)) return result;
    const value = result === undefined ? NOTHING : result;
    const slot = { value, writable: true, configurable: true };
    if (!Reflect.defineProperty(instance, this.#slot, slot)) this.#aside.set(instance, value);
    return value;
  }

  setName(_owner: Class, name: string): void {
    this.#name = name;
  }

  [FORGET](instance: object): void {
    this.#aside.delete(instance);
    // Emptied, not deleted: deleting would slow down every other property of the instance.
    const isFilled = Object.getOwnPropertyDescriptor(instance, this.#slot)?.value !== undefined;
    if (isFilled && !Reflect.set(instance, this.#slot, undefined)) {
      throw undeletable(instance, `${this.#name}`);
    }
  }

  [UNATTACHED](): Lazy {
    return this.#name === undefined ? this : new Lazy(this.#compute, this.doc);
  }

  [FAST_ACCESSOR](home: object): Partial<Accessor> | undefined {
    if (typeof home === 'function') return undefined;
    return generate(
      `${this.#name}`,
      { slot: this.#slot, lazy: this },
      `return {
        get() {
        const value = this[slot];
        return value === undefined || typeof value === 'symbol' ? lazy.get(this) : value;
        },
      };`,
    );
  }
}

/** As a decorator: the getter runs on the first read only. */
export function lazy<This, Value>(
  getter: (this: This) => Value,
  context: ClassGetterDecoratorContext<This, Value>,
): (this: This) => Value;
/**
 * An attribute that is computed on the first read, and kept until it is assigned or unset.
 *
 * @example
 * class Circle { radius = 1 }
 * a.define(Circle, { area: a.lazy((circle) => Math.PI * circle.radius ** 2) });
 */
export function lazy<Value, Instance>(
  compute: (instance: Instance) => Value,
  options?: { doc?: string },
): Computed<Value, Instance>;
export function lazy(...args: unknown[]): unknown {
  const context = decoratorContext('lazy', args, ['getter']);
  const [compute, options = {}] = args as [(instance?: object) => unknown, { doc?: string }?];
  if (!context) {
    assertFunction('lazy', compute);
    readOptions('lazy', options, { doc: 'string' });
    return new Lazy(compute, options.doc);
  }
  function get(this: object): unknown {
    return accessorOf(this).get.call(this);
  }
  const descriptor = new Lazy((instance) => compute.call(instance));
  const accessorOf = manageMember('lazy', context, { get }, () => descriptor);
  context.addInitializer(function (this: unknown) {
    accessorOf(this as object);
  });
  return get;
}
