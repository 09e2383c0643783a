import { argumentError } from '../base/arguments.js';
import type { Descriptor } from '../base/protocol.js';
import { decoratorContext } from './decorator.js';
import { assertDescriptor } from './install.js';
import { manageMember } from './member.js';

/** A decorator for an `accessor` whose type takes every value that the descriptor gives. */
export type Managed<Value, Instance> = <This extends Instance, Declared>(
  target: ClassAccessorDecoratorTarget<This, Declared>,
  context: ClassAccessorDecoratorContext<This, Declared> &
    ([Value] extends [Declared] ? unknown : 'the descriptor gives values of another type'),
) => ClassAccessorDecoratorResult<This, Declared>;

/**
 * `define` as a standard decorator. The initial value, if there is one, is assigned as any other.
 *
 * @example
 * ```ts
 * class Item {@a.managed(a.number({ min: 0 })) accessor price = 1}
 * ```
 */
export function managed<Value = never, Instance = unknown>(
  descriptor: Descriptor<Value, Instance>,
): Managed<Value, Instance>;
export function managed(...given: unknown[]): unknown {
  if (decoratorContext('managed', given, ['accessor'])) {
    throw new TypeError('@managed: expected a descriptor in brackets, as in @managed(number())');
  }
  const descriptor = given[0] as Descriptor;
  return (...args: unknown[]) => {
    const context = decoratorContext('managed', args, ['accessor']);
    if (!context) throw argumentError('@managed', 'the context of a decorator', args[1]);
    assertDescriptor(managed, String(context.name), descriptor);
    const members = {
      get(this: object): unknown {
        return accessorOf(this).get.call(this);
      },
      set(this: object, value: unknown): void {
        accessorOf(this).set.call(this, value);
      },
    };
    const accessorOf = manageMember('managed', context, members, () => descriptor);
    return {
      ...members,
      // Returns nothing: the value lives with the descriptor, not in the accessor's own storage.
      init(this: object, value: unknown): void {
        const accessor = accessorOf(this);
        if (value !== undefined) accessor.set.call(this, value);
      },
    };
  };
}
