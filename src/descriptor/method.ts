import { assertFunction } from '../base/arguments.js';
import { readOptions } from '../base/options.js';
import type { Class, Descriptor } from '../base/protocol.js';
import { decoratorContext } from './decorator.js';
import { INSTALLED } from './install.js';
import type { Computed } from './lazy.js';
import { isPrototype, ownerOf, reserve } from './lookup.js';
import { manageMember } from './member.js';

/** A method that works from a class and from its instances. */
export interface ClassMethod<Method, Instance = unknown> extends Computed<Method, Instance> {
  /** Only in the type: tells `define` that the class gets the method too. */
  readonly '~class': true;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

interface Options {
  doc?: string;
}

function assertMethod(where: string, method: unknown, options: unknown): void {
  assertFunction(where, method);
  readOptions(where, options, { doc: 'string' });
}

/**
 * Makes one function for each receiver, so that a listener can be removed again. They are not kept
 * on the receiver: a Proxy shares its target's slots, and needs a function of its own.
 */
function perReceiver(bind: (receiver: object) => Method): (receiver: object) => Method {
  const methods = new WeakMap<object, Method>();
  return (receiver) => {
    const method = methods.get(receiver) ?? bind(receiver);
    methods.set(receiver, method);
    return method;
  };
}

/** Binds `this`. Read from a prototype it stays unbound, as `Base.prototype.save.call` needs. */
function binding(method: Method, doc?: string): Descriptor<Method, object> {
  return {
    get: perReceiver((instance) => (isPrototype(instance) ? method : method.bind(instance))),
    doc,
  };
}

/** Puts the accessor of a class on its prototype too, or the reverse. One object has no such twin. */
function installTwin(home: object, owner: Class, name: string): void {
  if (home !== owner && home !== owner.prototype) return;
  const accessor = Object.getOwnPropertyDescriptor(home, name) as PropertyDescriptor;
  Object.defineProperty(home === owner ? owner.prototype : owner, name, accessor);
  reserve(owner, name);
}

/** As a decorator: the method keeps its `this` when it is passed around. */
export function bound<This, Fn extends (this: This, ...args: never[]) => unknown>(
  method: Fn,
  context: ClassMemberDecoratorContext & { kind: 'method' },
): void;
/** A method that stays with its instance when it is passed around. `fn` gets the instance first. */
export function bound<Instance, Args extends unknown[], Result>(
  fn: (instance: Instance, ...args: Args) => Result,
  options?: Options,
): Computed<(...args: Args) => Result, Instance>;
export function bound(...args: unknown[]): unknown {
  const context = decoratorContext('bound', args, ['method']);
  const [fn, options = {}] = args as [Method, Options?];
  if (!context) {
    assertMethod('bound', fn, options);
    return binding(function (...rest) {
      return fn(this, ...rest);
    }, options.doc);
  }
  const attach = manageMember('bound', context, { value: fn }, (found) =>
    binding(found.value ?? fn),
  );
  context.addInitializer(function (this: unknown) {
    attach(this as object);
  });
  return undefined;
}

/**
 * A method of a class and of its instances. `fn` gets the class that it was reached through.
 *
 * @example
 * class Point { constructor(public x: number, public y: number) {} }
 * a.define(Point, { origin: a.classMethod((Class: typeof Point) => new Class(0, 0)) });
 */
export function classMethod<
  Args extends unknown[],
  Result,
  Instance,
  Owner = Constructor<Instance>,
>(
  fn: (owner: Owner, ...args: Args) => Result,
  options?: Options,
): ClassMethod<(...args: Args) => Result, Instance>;
export function classMethod(fn: Method, options: Options = {}): object {
  assertMethod('classMethod', fn, options);
  const methodOf = perReceiver((owner) => fn.bind(undefined, owner));
  return {
    get: (instance: object) => methodOf(ownerOf(instance)),
    doc: options.doc,
    [INSTALLED]: installTwin,
  };
}

/** The class of an instance. With `static`, the instance is a class already. */
type Constructor<Instance> = Instance extends Class
  ? Instance
  : new (
      ...args: unknown[]
    ) => Instance;

/** A function that works from a class and from its instances, and gets neither. */
export function staticMethod<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  options?: Options,
): ClassMethod<(...args: Args) => Result>;
export function staticMethod(fn: Method, options: Options = {}): object {
  assertMethod('staticMethod', fn, options);
  return { get: () => fn, doc: options.doc, [INSTALLED]: installTwin };
}
