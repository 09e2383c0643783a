import { argumentError, assertFunction, assertTarget } from '../base/arguments.js';
import type { Class } from '../base/protocol.js';
import type { InstanceOf, Mixin } from '../descriptor/define.js';
import { isClass } from '../descriptor/lookup.js';
import { linearise } from './linearise.js';

/** Key, on a trait and on the prototypes made from it, of the traits there, nearest first. */
const ORDER = Symbol.for('attrium.order');

/** Method of a trait that makes its class on top of a base. */
const APPLY = Symbol.for('attrium.apply');

/** A class body that can stand on any base. `Made` is the class that it makes. */
export interface Trait<Made extends Class = Class> {
  /** The name of the class that it makes. */
  readonly name: string;
  [Symbol.hasInstance](value: unknown): value is InstanceOf<Made>;
  /** Only in the type. */
  readonly '~made'?: Made;
}

interface Applicable extends Trait {
  [APPLY](Base: Class): Class;
}

type MadeBy<T> = T extends Trait<infer Made> ? Made : never;

type Instances<Traits> = Traits extends readonly [infer First, ...infer Rest]
  ? InstanceOf<MadeBy<First>> & Instances<Rest>
  : unknown;

type Statics<Traits> = Traits extends readonly [infer First, ...infer Rest]
  ? Omit<MadeBy<First>, 'prototype'> & Statics<Rest>
  : unknown;

/** How a model class states, in its type, what its constructor takes and `toJSON` gives. */
interface WithFields<Input = unknown, Output = unknown> {
  readonly '~model': { input: Input; output: Output };
}

/** A model class whose constructor takes the fields of all its parts. */
type Joined<Members, Instance> =
  Members extends WithFields<infer Input, infer Output>
    ? (new (
        ...values: object extends Input ? [Input?] : [Input]
      ) => { toJSON(): Output } & Instance) &
        Members
    : never;

/** `Base` with the members of the traits. */
export type Inherited<Traits, Base> =
  Statics<Traits> extends WithFields
    ? Joined<Omit<Base, 'prototype'> & Statics<Traits>, Instances<Traits> & InstanceOf<Base>>
    : Mixin<Instances<Traits> & object> & Base & Statics<Traits>;

function orderOf(value: unknown): readonly Applicable[] {
  return (value as { [ORDER]?: readonly Applicable[] } | undefined)?.[ORDER] ?? [];
}

function assertTraits(where: string, traits: unknown): asserts traits is Applicable[] {
  if (!Array.isArray(traits)) throw argumentError(where, 'an array of traits', traits);
  for (const [index, item] of traits.entries()) {
    if (!(APPLY in Object(item))) throw argumentError(where, `a trait at index ${index}`, item);
    if (traits.indexOf(item) < index) throw new TypeError(`${where}: ${item.name} is listed twice`);
  }
}

function impossible(where: string, conflict: readonly { name: string }[]): TypeError {
  const names = conflict.map(({ name }) => name || 'the base class').join(', ');
  return new TypeError(`${where}: no consistent order of inheritance for ${names}`);
}

/** The name of the class that `make` gives, for a trait that has not been used yet. */
function probeName(make: (Base: Class) => Class): string | undefined {
  try {
    return make(class {}).name;
  } catch {
    // It needs more of its base, as one that adds fields to a model does.
    return /\bclass\s+(?!extends\b)([\w$]+)/.exec(String(make))?.[1];
  }
}

/**
 * A class body for multiple inheritance. `make` is called once for each `inherit` that includes the
 * trait, with the class that comes next in C3 order, so `super` is the native one.
 *
 * @example
 * const Audited = a.trait([Stored], (Base) => class Audited extends Base {
 *   override save() { console.log('saving'); super.save(); }
 * });
 */
export function trait<
  const Parents extends readonly Trait[],
  Made extends Class,
  Base extends Class = Inherited<Parents, Mixin<object>>,
>(parents: Parents, make: (Base: Base) => Made): Trait<Made>;
export function trait(parents: readonly Trait[], make: (Base: Class) => Class): Trait {
  assertTraits('trait', parents);
  assertFunction('trait', make);
  const { order, conflict } = linearise([...parents.map(orderOf), parents]);
  if (conflict.length) throw impossible('trait', conflict);

  let className: string | undefined;
  const self: Applicable = {
    get name() {
      className ??= probeName(make);
      return className || make.name || 'an unnamed trait';
    },
    [Symbol.hasInstance]: (value): value is unknown => orderOf(value).includes(self),
    [APPLY](Base) {
      const Made = make(Base);
      if (!isClass(Made) || !(Made.prototype instanceof Base)) {
        throw argumentError(
          'trait',
          'its function to return a new class that extends its argument',
          Made,
        );
      }
      className = Made.name;
      setOrder(Made.prototype as object, [self, ...orderOf(Base.prototype)]);
      return Made;
    },
  };
  setOrder(self, [self, ...order]);
  return self;
}

function setOrder(holder: object, order: Trait[]): void {
  // Frozen, so that reactive proxies hand it out as it is.
  Object.defineProperty(holder, ORDER, { value: Object.freeze(order) });
}

/**
 * A base class made of traits and their parents in C3 order, on top of `Base`.
 *
 * @example
 * class Invoice extends a.inherit([Audited, Versioned], Order) {}
 */
export function inherit<const Traits extends readonly Trait[], Base extends Class = Mixin<object>>(
  traits: Traits,
  Base?: Base,
): Inherited<Traits, Base>;
export function inherit(traits: readonly Trait[], Base: Class = class {}): Class {
  assertTraits('inherit', traits);
  if (!isClass(Base)) throw argumentError('inherit', 'a class as the base', Base);
  const present = orderOf(Base.prototype);
  const added = traits.filter((item) => !present.includes(item));
  const { order, conflict } = linearise<Applicable | Class>([
    ...traits.map(orderOf),
    [Base, ...present],
    [...added, Base],
    traits,
  ]);
  // The base only waits for the traits in conflict, unless it brings traits of its own.
  if (conflict.length) {
    const blamed = conflict.filter((item) => item !== Base || present.length);
    throw impossible('inherit', blamed);
  }

  // The base's chain exists already, so nothing new can go into it.
  const end = order.indexOf(Base);
  const late = order.slice(end + 1).filter((item) => !present.includes(item as Applicable));
  if (late.length) throw impossible('inherit', [...late, Base, ...present]);
  return (order.slice(0, end) as Applicable[]).reduceRight((Below, top) => top[APPLY](Below), Base);
}

/** The traits of a class, an instance or a trait, nearest first: the order that `super` follows. */
export function mro(target: object): Trait[] {
  assertTarget('mro', target);
  return [...orderOf(isClass(target) ? target.prototype : target)];
}
