import { argumentError, assertTarget } from '../base/arguments.js';
import { readOptions } from '../base/options.js';
import { type Class, type Descriptor, nameOf, unattached } from '../base/protocol.js';
import { outlineOf } from './class-fields.js';
import { assertEnumerable, makeEnumerable } from './enumerable.js';
import { assertDescriptor, hiddenByClassField, install, isData } from './install.js';
import { chainOf, isClass, isPrototype, ownerOf, reserve } from './lookup.js';

// biome-ignore lint/suspicious/noExplicitAny: a constraint that every value type must meet
type Descriptors<Instance> = Record<string, Descriptor<any, Instance>>;

type ValueOf<D> = D extends { get?(...args: never[]): infer Value } ? Value : never;

type KeysWith<D, Mark> = { [Name in keyof D]: D[Name] extends Mark ? Name : never }[keyof D];

type Values<D> = { -readonly [Name in keyof D]: ValueOf<D[Name]> };

type ReadOnlyKeys<D> = KeysWith<D, { readonly '~readonly': true }>;

/**
 * The attributes that a record of descriptors gives.
 * @group Supporting types
 */
export type Defined<D> = Values<Omit<D, ReadOnlyKeys<D>>> &
  Readonly<Values<Pick<D, ReadOnlyKeys<D>>>>;

/** The attributes that work from a class and from its instances alike. */
type Shared<D> = Defined<Pick<D, KeysWith<D, { readonly '~class': true }>>>;

/**
 * Intersected with a class, adds `Members` to its instances and leaves its constructor alone.
 * @group Supporting types
 */
// biome-ignore lint/suspicious/noExplicitAny: the only signature that TypeScript treats as a mixin
export type Mixin<Members> = new (...args: any[]) => Members;

/** The instances of a class, whatever its constructor takes. */
export type InstanceOf<C> = C extends Class<infer Instance> ? Instance : never;

/** The options of `define`. */
interface DefineOptions<Static> {
  /** Attaches to the class itself, and not to its instances. */
  static?: Static;
  /** Spread, `Object.keys` and JSON see the attributes: on an instance, once they are assigned. */
  enumerable?: boolean;
}

/**
 * Attaches descriptors to a class itself, and returns the class with the attributes in its type.
 * The descriptors get the class that they were reached through.
 *
 * @example
 * const Server = a.define(class {}, { port: a.integer({ min: 1 }) }, { static: true });
 * Server.port = 0; // throws port: expected at least 1, got 0
 * @throws TypeError if a value is no descriptor, or if the attribute cannot be defined.
 */
export function define<C extends Class, D extends Descriptors<C>>(
  target: C,
  descriptors: D & Descriptors<NoInfer<C>>,
  options: DefineOptions<true> & { static: true },
): C & Defined<D>;
/**
 * Attaches descriptors to the instances of a class, or to one object, and returns the target with
 * the attributes in its type. A field is a descriptor, so this gives any class checked attributes.
 *
 * @example
 * class Item { declare price: number }
 * a.define(Item, { price: a.number({ min: 0 }) });
 * new Item().price = -5; // throws Item.price: expected at least 0, got -5
 * @throws TypeError if a value is no descriptor, or if the attribute cannot be defined, as when a
 * class field without `declare` would hide it.
 */
export function define<
  T extends object,
  D extends Descriptors<T extends Class ? InstanceOf<T> : T>,
>(
  target: T,
  descriptors: D & Descriptors<T extends Class ? InstanceOf<T> : T>,
  options?: DefineOptions<false>,
): T extends Class ? T & Mixin<Defined<D>> & Shared<D> : T & Defined<D>;
export function define(
  target: object,
  descriptors: Record<string, Descriptor>,
  options: DefineOptions<boolean> = {},
): object {
  assertTarget('define', target);
  readOptions('define', options, { static: 'boolean', enumerable: 'boolean' });
  if (options.static && !isClass(target))
    throw argumentError('define', 'a class with "static"', target);
  if (!isClass(target) && Object.hasOwn(target, Symbol.hasInstance)) {
    throw new TypeError(
      'define: a trait has no class yet; define on the class inside its function',
    );
  }
  const home: object = isClass(target) && !options.static ? target.prototype : target;
  const owner = isClass(target) ? target : ownerOf(home);
  const servesInstances = home !== target || isPrototype(home);

  const entries = entriesOf(descriptors);
  const fields = servesInstances ? fieldsOf(owner) : [];
  for (const [name, descriptor] of entries) {
    assertDescriptor(owner, name, descriptor);
    assertVacant(home, owner, name);
    if (isData(descriptor) && fields.includes(name)) throw hiddenByClassField(owner, name);
    if (options.enumerable) assertEnumerable(home, name, descriptor);
  }

  const named = entries.map(([name, given]) => {
    const descriptor = unattached(given);
    descriptor.setName?.(owner, name);
    if (!servesInstances) adoptValue(home, name, descriptor);
    return [name, descriptor] as const;
  });
  for (const [name, descriptor] of named) {
    install(home, owner, name, descriptor);
    if (options.enumerable) makeEnumerable(home, name, descriptor);
    if (!servesInstances) reserve(home, name);
  }
  return target;
}

function entriesOf(descriptors: Record<string, Descriptor>): [string, Descriptor][] {
  if (typeof descriptors !== 'object' || !descriptors || Array.isArray(descriptors)) {
    throw argumentError('define', '{ name: descriptor }', descriptors);
  }
  const [symbol] = Object.getOwnPropertySymbols(descriptors);
  if (symbol) throw argumentError('define', 'strings as the names of attributes', symbol);
  return Object.entries(descriptors);
}

/** The class fields that each instance gets, from the class and from its ancestors. */
function fieldsOf(owner: Class): string[] {
  return chainOf(owner)
    .filter(isClass)
    .flatMap((ancestor) => outlineOf(Function.prototype.toString.call(ancestor)).fields);
}

function assertVacant(home: object, owner: Class, name: string): void {
  const where = `${nameOf(owner)}.${name}`;
  if (name === 'constructor') throw new TypeError(`${where}: this name cannot be an attribute`);
  if (!Object.isExtensible(home)) {
    throw new TypeError(`${where}: cannot be defined on a frozen, sealed or non-extensible object`);
  }
  if (Object.getOwnPropertyDescriptor(home, name)?.configurable === false) {
    throw new TypeError(`${where}: cannot replace a property that is not configurable`);
  }
}

/** Hands the value that an object already has to the descriptor that takes its place. */
function adoptValue(home: object, name: string, descriptor: Descriptor): void {
  const present = Object.getOwnPropertyDescriptor(home, name);
  if (present?.enumerable && present.value !== undefined) descriptor.set?.(home, present.value);
}
