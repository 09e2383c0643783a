import { argumentError } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { readOptions } from '../base/options.js';
import { type Class, LAYOUT } from '../base/protocol.js';
import { activity } from '../base/state.js';
import type { InstanceOf, Mixin } from '../descriptor/define.js';
import { isClass } from '../descriptor/lookup.js';
import { REMOVE, remove } from '../descriptor/unset.js';
import { isVueProbe } from '../interop/vue.js';

/**
 * The hooks of `dynamic`. While one runs, `self` behaves as an ordinary object, so a hook can use
 * any attribute without calling itself.
 */
export interface Hooks<Self> {
  /** Runs on every read. `next()` gives what the read would give without it. */
  get?(self: Self, name: string, next: () => unknown): unknown;
  /** Runs on every assignment. `next(value)` stores a value, and `next()` the one that came. */
  set?(self: Self, name: string, value: unknown, next: (value?: unknown) => void): void;
  /** Runs on every `delete` and `unset`. `next()` deletes, through the descriptor if there is one. */
  delete?(self: Self, name: string, next: () => void): void;
  /** Answers a read of a name that does not exist, or that throws `AttributeError`. */
  missing?(self: Self, name: string): unknown;
}

/** Names by which `await`, JSON, test runners and React ask an object what it is. */
const PROBE = /^(?:then|toJSON|asymmetricMatch|\$\$typeof|@@.+)$/;

/** Runs the hooks of one instance. */
class Interceptor implements ProxyHandler<object> {
  readonly proxy: object;
  readonly #hooks: Hooks<object>;
  #inHook = false;

  constructor(target: object, hooks: Hooks<object>) {
    this.#hooks = hooks;
    this.proxy = new Proxy(target, this);
  }

  get(target: object, name: string | symbol, self: object): unknown {
    // An object that merely inherits from the instance does its own deleting.
    if (name === REMOVE && Object.getPrototypeOf(self) === Object.getPrototypeOf(target)) {
      return (attribute: string, instance: object) => this.#remove(target, attribute, instance);
    }
    if (typeof name === 'symbol' || this.#inHook) return Reflect.get(target, name, self);
    if (!(name in target) && (PROBE.test(name) || isVueProbe(name))) return undefined;
    const hooks = this.#hooks;
    // An invariant judges what a model stores, which is what `toJSON` and `copy` pass on.
    const isJudged = activity.invariant !== undefined && LAYOUT in target;
    if (!hooks.get || isJudged) return this.#read(target, name, self);
    const next = () => this.#run(false, () => this.#read(target, name, self));
    return this.#run(true, () => hooks.get?.(self, name, next));
  }

  set(target: object, name: string | symbol, value: unknown, self: object): boolean {
    const hooks = this.#hooks;
    if (typeof name === 'symbol' || this.#inHook || !hooks.set) {
      return Reflect.set(target, name, value, self);
    }
    const next = (...given: unknown[]) => {
      const stored = given.length ? given[0] : value;
      if (this.#run(false, () => Reflect.set(target, name, stored, self))) return;
      throw new AttributeError(self, name, 'is read-only');
    };
    this.#run(true, () => hooks.set?.(self, name, value, next));
    return true;
  }

  deleteProperty(target: object, name: string | symbol): boolean {
    if (typeof name === 'symbol') return Reflect.deleteProperty(target, name);
    this.#remove(target, name, this.proxy);
    return true;
  }

  #read(target: object, name: string, self: object): unknown {
    const hooks = this.#hooks;
    try {
      // A base that is dynamic too may answer for a name that it does not have.
      const value = Reflect.get(target, name, self);
      if (value !== undefined || !hooks.missing || name in target) return value;
    } catch (error) {
      if (!hooks.missing || !(error instanceof AttributeError)) throw error;
    }
    return this.#run(true, () => hooks.missing?.(self, name));
  }

  #remove(target: object, name: string, self: object): boolean {
    const hooks = this.#hooks;
    if (this.#inHook || !hooks.delete) return remove(target, name, self);
    let wasThere = true;
    const next = () => {
      wasThere = this.#run(false, () => remove(target, name, self));
    };
    this.#run(true, () => hooks.delete?.(self, name, next));
    return wasThere;
  }

  /** Hooks are off inside a hook, and on again for the getters and setters that `next` runs. */
  #run<Result>(inHook: boolean, action: () => Result): Result {
    const before = this.#inHook;
    this.#inHook = inHook;
    try {
      return action();
    } finally {
      this.#inHook = before;
    }
  }
}

type Open = Record<string, unknown>;

/** A base class whose instances answer for any name, since it has a `missing` hook. */
export function dynamic<Base extends Class = new () => object, Self = InstanceOf<Base> & Open>(
  hooks: Hooks<Self> & Required<Pick<Hooks<Self>, 'missing'>>,
  Base?: Base,
): Base & Mixin<Open>;
/**
 * A base class with hooks on every attribute of its instances, each of which is a Proxy.
 *
 * @example
 * class Point extends a.dynamic({ set: (_self, _name, value, next) => next(Number(value)) }) {}
 */
export function dynamic<Base extends Class = new () => object, Self = InstanceOf<Base> & Open>(
  hooks: Hooks<Self>,
  Base?: Base,
): Base;
export function dynamic(hooks: Hooks<object>, Base: Class = class Dynamic {}): Class {
  readOptions('dynamic', hooks, {
    get: 'function',
    set: 'function',
    delete: 'function',
    missing: 'function',
  });
  if (!isClass(Base)) throw argumentError('dynamic', 'a class as the base', Base);
  const type = class extends (Base as Mixin<object>) {
    constructor(...args: unknown[]) {
      super(...args);
      // biome-ignore lint/correctness/noConstructorReturn: the Proxy becomes `this` in subclasses
      return new Interceptor(this, hooks).proxy;
    }
  };
  return Object.defineProperty(type, 'name', { value: Base.name });
}
