import { assertTarget } from '../base/arguments.js';
import { ATTRIBUTE, type Class, classOf, type Descriptor, WRAPPED } from '../base/protocol.js';
import type { Attribute } from './install.js';

/**
 * Method of a decorated member, which does not know its class until someone finds it there.
 * It attaches the descriptor, given the object that holds the member.
 */
export const ATTACH = Symbol.for('attrium.attach');

/** Key of the accessors that an object holds itself, kept for when an assignment replaces one. */
const RESERVE = Symbol.for('attrium.reserve');

type Marked = { [ATTRIBUTE]?: Attribute; [ATTACH]?(home: object): void } | undefined;

/** An object and its prototypes, nearest first. */
export function chainOf(target: object): object[] {
  const chain: object[] = [];
  for (let link = target; link; link = Object.getPrototypeOf(link)) chain.push(link);
  return chain;
}

/** The property that `name` reaches first, on an object or one of its prototypes. */
export function nearestProperty(target: object, name: PropertyKey): PropertyDescriptor | undefined {
  for (let home = target; home; home = Object.getPrototypeOf(home)) {
    const own = Object.getOwnPropertyDescriptor(home, name);
    if (own) return own;
  }
  return undefined;
}

/** The descriptor that an assignment to `name` reaches first, if a managed one does. */
export function managedAs(target: object, name: string): Descriptor | undefined {
  return (nearestProperty(target, name)?.get as Marked)?.[ATTRIBUTE]?.descriptor;
}

/** Whether a value can be extended and has instances. */
export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && !!value.prototype;
}

/** Whether an object is the prototype of a class, and so no instance. */
export function isPrototype(target: object): boolean {
  return Object.getOwnPropertyDescriptor(target, 'constructor')?.value?.prototype === target;
}

/** The class that owns the attributes put on `home`. */
export function ownerOf(home: object): Class {
  return isPrototype(home) ? (home.constructor as Class) : (classOf(home) ?? Object);
}

/** The descriptor inside any number of wrappers. */
export function innermost(descriptor: Descriptor): Descriptor {
  const inner = (descriptor as { [WRAPPED]?: Descriptor })[WRAPPED];
  return inner ? innermost(inner) : descriptor;
}

/** The accessors that `reserve` has kept for `home`. */
export function reserveOf(home: object): Map<string, PropertyDescriptor> | undefined {
  return Object.getOwnPropertyDescriptor(home, RESERVE)?.value;
}

/**
 * Keeps a copy of an accessor that stands on a class or a single object. An assignment that shadows
 * the descriptor overwrites that accessor, and `unset` needs the copy to put it back.
 */
export function reserve(home: object, name: string): void {
  const accessors = reserveOf(home) ?? new Map();
  accessors.set(name, Object.getOwnPropertyDescriptor(home, name));
  Object.defineProperty(home, RESERVE, { value: accessors, configurable: true });
}

/** The attribute whose accessor is an own property of `home`. */
export function ownAttribute(home: object, name: string): Attribute | undefined {
  const before = Object.getOwnPropertyDescriptor(home, name);
  const member: unknown = before?.get ?? before?.value;
  if (typeof member === 'function') (member as Marked)?.[ATTACH]?.(home);
  return (Object.getOwnPropertyDescriptor(home, name)?.get as Marked)?.[ATTRIBUTE];
}

/**
 * The attribute that `name` stands for on `target`. A value of the target's own only shadows it,
 * but an ordinary member of a prototype overrides it.
 */
export function findAttribute(target: object, name: string): Attribute | undefined {
  for (const home of chainOf(target)) {
    if (!Object.hasOwn(home, name)) continue;
    const attribute =
      ownAttribute(home, name) ?? (reserveOf(home)?.get(name)?.get as Marked)?.[ATTRIBUTE];
    if (attribute || home !== target || isPrototype(home)) return attribute;
  }
  return undefined;
}

/** The attributes that can be reached through `target`, in the order they were first declared. */
export function reachableAttributes(target: object): Attribute[] {
  const homes = chainOf(target).reverse();
  const names = new Set(homes.flatMap((home) => Object.getOwnPropertyNames(home)));
  return [...names].flatMap((name) => findAttribute(target, name) ?? []);
}

/** Where to look: for a class, among the attributes of its instances and then among its own. */
function sidesOf(target: object): object[] {
  return isClass(target) ? [target.prototype, target] : [target];
}

/** The descriptor behind an attribute of a class or an object, without running it. */
export function descriptorOf(target: object, name: string): Descriptor | undefined;
/**
 * The descriptor behind an attribute, as the type that you know it to have.
 *
 * @example
 * class Person { years = 0 }
 * class Child extends Person {}
 * a.define(Person, { age: a.property({ get: (person) => person.years }) });
 * const age = a.descriptorOf<a.Property<number, Person>>(Person, 'age');
 * a.define(Child, { age: age.setter((child, years) => { child.years = years; }) });
 */
export function descriptorOf<Known extends Descriptor<unknown, never>>(
  target: object,
  name: string,
): Known;
export function descriptorOf(target: object, name: string): Descriptor | undefined {
  assertTarget('descriptorOf', target);
  return sidesOf(target).flatMap((side) => findAttribute(side, name) ?? [])[0]?.descriptor;
}

/** The managed attributes of a class or an object: inherited ones first, static ones last. */
export function attributesOf(target: object): Attribute[] {
  assertTarget('attributesOf', target);
  return [...new Set(sidesOf(target).flatMap(reachableAttributes))].map((found) => ({ ...found }));
}
