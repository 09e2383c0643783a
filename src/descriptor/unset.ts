import { argumentError, assertTarget } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import type { Descriptor, Properties } from '../base/protocol.js';
import { isData } from './install.js';
import { findAttribute, ownAttribute, reserveOf } from './lookup.js';

/** Method of a descriptor without `delete` that keeps a value all the same: it drops that value. */
export const FORGET = Symbol.for('attrium.forget');

/** Method of an object that takes over its own deletions, with the result of `remove`. */
export const REMOVE = Symbol.for('attrium.remove');

/** Method of the getter of an object's own accessor, called once its attribute has been deleted. */
export const DELETED = Symbol.for('attrium.deleted');

/** A descriptor that may keep a value out of sight. */
export interface Forgetful extends Descriptor {
  [FORGET]?(instance: unknown): void;
}

/**
 * Deletes an attribute, and says whether there was one. `holder` has the properties, and
 * descriptors get `instance`: the two differ behind a Proxy.
 */
export function remove(holder: object, name: string, instance: object): boolean {
  const takeOver = (holder as { [REMOVE]?(name: string, instance: object): boolean })[REMOVE];
  if (takeOver) return takeOver(name, instance);

  const descriptor: Forgetful | undefined = findAttribute(holder, name)?.descriptor;
  const hasValue = Object.hasOwn(holder, name) && !ownAttribute(holder, name);
  if (hasValue) {
    const accessor = reserveOf(holder)?.get(name);
    if (!Reflect.deleteProperty(holder, name)) throw undeletable(instance, name);
    if (accessor) Object.defineProperty(holder, name, accessor);
  } else if (descriptor && isData(descriptor)) {
    if (!descriptor.delete) throw undeletable(instance, name);
    descriptor.delete(instance);
    Object(Object.getOwnPropertyDescriptor(holder, name)?.get)[DELETED]?.(holder);
    return true;
  }
  descriptor?.[FORGET]?.(instance);
  return hasValue || !!descriptor?.[FORGET];
}

/** The error for an attribute that has to stay. */
export function undeletable(instance: unknown, name: string): AttributeError {
  return new AttributeError(instance, name, 'cannot be deleted');
}

function assertAttribute(where: string, target: unknown, name: unknown): void {
  assertTarget(where, target);
  if (typeof name !== 'string') throw argumentError(where, 'the name of an attribute', name);
}

/**
 * Removes the value of an attribute, as Python's `del` does. Use it in place of `delete`, which
 * leaves the value of a field where it is.
 *
 * A field goes back to its default, its fallback or `undefined`, and may be unset again. Any other
 * descriptor has its `delete` called. An object's own value is removed, so that a descriptor that
 * it hid comes back.
 *
 * @example
 * const Post = a.model({ title: a.string(), note: a.string({ optional: true }) });
 * const post = new Post({ title: 'Hello', note: 'first try' });
 * a.unset(post, 'note');
 * post.toJSON(); // { title: 'Hello' }
 * a.unset(post, 'title'); // throws title: required, but missing
 * @throws ValidationError if a model's field is required or read-only, or if an invariant refuses.
 * @throws AttributeError if the attribute cannot be deleted, or if the object has no such
 * attribute. The error for a required or read-only field is of both classes.
 */
export function unset<T extends object>(target: T, name: (keyof T & string) | (string & {})): void {
  assertAttribute('unset', target, name);
  if (remove(target, name, target)) return;
  throw new AttributeError(target, name, 'has no value of its own to delete');
}

/** Python's `hasattr`: whether reading gives neither `undefined` nor an `AttributeError`. */
export function isSet<T extends object>(
  target: T,
  name: (keyof T & string) | (string & {}),
): boolean {
  assertAttribute('isSet', target, name);
  try {
    return (target as Properties)[name] !== undefined;
  } catch (error) {
    if (error instanceof AttributeError) return false;
    throw error;
  }
}
