/** Any class, abstract or not, whose instances are `Instance`. */
export type Class<Instance = unknown> = abstract new (...args: never[]) => Instance;

/**
 * An object that owns what happens when an attribute is read, written or deleted.
 * With `set` or `delete` it takes every assignment; with `get` alone, an assignment shadows it.
 */
export interface Descriptor<Value = unknown, Instance = unknown> {
  get?(instance: Instance, owner: Class): Value;
  set?(instance: Instance, value: Value): void;
  delete?(instance: Instance): void;
  /** Called once, when the descriptor is attached. */
  setName?(owner: Class, name: string): void;
  doc?: string | undefined;
}

/** An object seen as its keys, for the code that reaches slots by symbol. */
export type Properties = Record<PropertyKey, unknown>;

/**
 * Method of a descriptor that remembers its attribute. It returns the descriptor itself while that
 * is unattached and a fresh copy afterwards, so that one object can serve many attributes.
 */
export const UNATTACHED = Symbol.for('attrium.unattached');

/** Key of the descriptor that a wrapper stands around. A model finds a wrapped field by it. */
export const WRAPPED = Symbol.for('attrium.wrapped');

/** Key, on the getter of an installed accessor, of the attribute that it serves. */
export const ATTRIBUTE = Symbol.for('attrium.attribute');

/** Key of a model's layout, on the class that `model` or `extend` made and on its prototype. */
export const LAYOUT = Symbol.for('attrium.layout');

/** The descriptor to attach to one more attribute. */
export function unattached<D extends object>(descriptor: D): D {
  return (descriptor as { [UNATTACHED]?(): D })[UNATTACHED]?.() ?? descriptor;
}

/** The class of an instance; a class stands for itself. */
export function classOf(target: unknown): Class {
  return typeof target === 'function'
    ? (target as Class)
    : Object.getPrototypeOf(target)?.constructor;
}

/**
 * The name by which messages call a class, or the class of an instance. The option `name` of a
 * model holds for the class that `model` made and the one that extends it, and no further down.
 */
export function nameOf(target: unknown): string {
  const type = Object(classOf(target));
  const given = type[LAYOUT]?.name;
  const isNear =
    given && Object.getPrototypeOf(Object.getPrototypeOf(type))[LAYOUT] !== type[LAYOUT];
  return (isNear ? given : type.name) || 'Object';
}

/** Method by which Node's console asks an object how to show it. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/**
 * The first own key of every instance of a model. Its value is the instance's `Tie`. Where rules or
 * watchers depend on the instance it is read-only, which stops `Object.assign(book, other)` before
 * it overwrites the slots. The engine's error then quotes the symbol's description, which is why
 * that is worded as advice.
 */
export const INSTANCE_BRAND = Symbol.for('attrium: use assign() or copy()');

/**
 * Hidden key of an instance's node. Generated setters store directly only while it is `undefined`,
 * so a model with invariants has `null` under it on its prototype.
 */
export const NODE = Symbol.for('attrium.node');
