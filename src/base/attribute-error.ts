import { nameOf } from './protocol.js';

/** Brands an `AttributeError`: of this copy of the package, of another, or of another class. */
export const ATTRIBUTE_ERROR = Symbol.for('attrium.AttributeError');

/** `instanceof` by brand for the class that owns the brand, and as usual for its subclasses. */
export function isBranded(value: unknown, brand: symbol, asked: object, owner: object): boolean {
  return asked === owner
    ? brand in Object(value)
    : Function.prototype[Symbol.hasInstance].call(asked, value);
}

/** A missing, unreadable, read-only or undeletable attribute. */
export class AttributeError extends Error {
  override name = 'AttributeError';

  /** `target` is an instance or a class, and `problem` ends the sentence: "is read-only". */
  constructor(target: unknown, attribute: string, problem: string) {
    super(`${nameOf(target)}.${attribute} ${problem}`);
    Object.defineProperty(this, ATTRIBUTE_ERROR, {});
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` may be a subclass
    return isBranded(value, ATTRIBUTE_ERROR, this, AttributeError);
  }
}
