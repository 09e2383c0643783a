import { assertArgument } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { type Class, type Descriptor, LAYOUT, UNATTACHED } from '../base/protocol.js';
import { activity } from '../base/state.js';
import { decoratorContext } from '../descriptor/decorator.js';
import { manageMember } from '../descriptor/member.js';
import type { ModelInstance } from '../instance/layout.js';
import { nodeOf, readThrough } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import { linkInside } from '../write/links.js';

/** A read-only attribute that is computed again after its instance has changed. */
export interface Cached<Value, Self> extends Descriptor<Value, Self> {
  get(instance: Self): Value;
  /** For the type checker only. */
  readonly '~readonly': true;
}

/** Works a value out from an instance. */
export type Compute = (instance: object) => unknown;

/** The computations that are running, to tell one that reads itself. */
const running: [key: object, target: object][] = [];

/** The value that an instance keeps under `key`, computed if there is none. */
export function readCached(instance: object, name: string, key: object, compute: Compute): unknown {
  if (!(instance as ModelInstance)[LAYOUT]) {
    throw new AttributeError(
      instance,
      name,
      'is cached, which needs a model: use lazy on other classes',
    );
  }
  readThrough(instance);
  // A rule may be judging an instance that is then thrown away, and must not link it.
  const node = activity.isRuleRunning ? nodeOf(instance) : linkInside(instance);
  if (node?.isLinked) node.cache ??= new Map();
  const cache = node?.cache;
  const known = cache?.get(key);
  if (known !== undefined || cache?.has(key)) return known;
  const target = node?.target ?? unwrap(instance);
  if (running.some(([other, on]) => other === key && on === target)) {
    throw new AttributeError(instance, name, 'is cached and reads itself, in a cycle');
  }
  running.push([key, target]);
  try {
    // If computing writes, this map has been dropped, and the value goes with it.
    const value = compute(instance);
    cache?.set(key, value);
    return value;
  } finally {
    running.pop();
  }
}

function cachedDescriptor(compute: Compute): Descriptor<unknown, object> {
  let name: string | undefined;
  const descriptor = {
    get: (instance: object) => readCached(instance, name ?? 'cached', descriptor, compute),
    delete: (instance: object) => void nodeOf(instance)?.cache?.delete(descriptor),
    setName(_owner: Class, given: string): void {
      name = given;
    },
    [UNATTACHED]: (): object => (name === undefined ? descriptor : cachedDescriptor(compute)),
  };
  return descriptor;
}

/** As a decorator: keeps a getter's value until the instance, or anything inside it, changes. */
export function cached<Self, Value>(
  getter: (this: Self) => Value,
  context: ClassGetterDecoratorContext<Self, Value>,
): (this: Self) => Value;
/**
 * On a model: a value that is computed on first read and kept until the instance, or anything
 * inside it, changes. It is never in JSON or equality.
 *
 * @example
 * Order.extend({ total: a.cached((order) => order.lines.reduce((sum, line) => sum + line.price, 0)) })
 */
export function cached<Value, Self = unknown>(
  compute: (instance: Self) => Value,
): Cached<Value, Self>;
export function cached(...args: unknown[]): unknown {
  const context = decoratorContext('cached', args, ['getter']);
  const [compute] = args;
  assertArgument(typeof compute === 'function', 'cached', 'expected a function');
  if (!context) return cachedDescriptor(compute as Compute);
  function get(this: object): unknown {
    return accessorOf(this).get.call(this);
  }
  const accessorOf = manageMember('cached', context, { get }, () =>
    cachedDescriptor((instance) => compute.call(instance)),
  );
  return get;
}
