import { ATTRIBUTE, type Descriptor, unattached } from '../base/protocol.js';
import { type Accessor, accessorFor, install } from './install.js';
import { ATTACH, chainOf, ownerOf, reserve } from './lookup.js';

/**
 * Turns a decorated member into a managed attribute. A decorator is not told its class, so this
 * waits for the first instance or look-up. `members` is what the decorator leaves on the class.
 *
 * Returns the function to call with an instance (the class, for a static member); it gives the
 * accessor that runs the descriptor.
 */
export function manageMember(
  decorator: string,
  context: DecoratorContext,
  members: { get?: object; set?: object; value?: object },
  descriptorFor: (found: PropertyDescriptor) => Descriptor,
): (instance: object) => Accessor {
  const { name } = context;
  if (typeof name !== 'string' || (context as ClassMemberDecoratorContext).private) {
    throw new TypeError(
      `@${decorator} ${String(name)}: expected a public member with a string name`,
    );
  }
  const mark = members.get ?? members.value;
  const propertyOf = (home: object) => Object.getOwnPropertyDescriptor(home, name);
  const holdsMark = (home: object) => (propertyOf(home)?.get ?? propertyOf(home)?.value) === mark;
  let accessor: Accessor | undefined;

  const attach = (home: object): Accessor => {
    const found = propertyOf(home) ?? {};
    const owner = ownerOf(home);
    const descriptor = unattached(descriptorFor(found));
    descriptor.setName?.(owner, name);
    accessor = accessorFor(name, descriptor);
    if (found.configurable && Object.isExtensible(home)) {
      // What another decorator has put around ours stays, and so does the user's own setter.
      const isForeign = found.get !== members.get || found.set !== members.set;
      install(home, owner, name, descriptor, isForeign ? (found as Accessor) : undefined);
      if (home === owner) reserve(home, name);
    }
    return accessor;
  };

  /**
   * The object that holds the decorated member. If another decorator has wrapped the member, `mark`
   * is not found, and the nearest member of that name that is not managed yet is taken.
   */
  const homeOf = (instance: object): object => {
    const homes = chainOf(instance).filter(propertyOf);
    const isUnmanaged = (home: object) => !(ATTRIBUTE in Object(propertyOf(home)?.get));
    return homes.findLast(holdsMark) ?? homes.find(isUnmanaged) ?? instance;
  };

  Object.defineProperty(mark, ATTACH, {
    value: (home: object) => accessor ?? attach(homeOf(home)),
    configurable: true,
  });
  return (instance) => accessor ?? attach(homeOf(instance));
}
