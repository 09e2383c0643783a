// What lists, dicts and tuples share: the view that users hold in place of the stored form.

import { INSPECT, type Properties } from '../base/protocol.js';
import { errorAt } from '../composite/positions.js';
import { containerNode, type Node } from '../instance/node.js';
import { isVueReadonly } from '../interop/vue.js';
import { gather, type Key, Refusal } from '../issue/refusal.js';
import { mapParts } from '../value/parts.js';
import { type Source, VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { assertMayWrite, refuseCycle, refuseFrozen } from '../write/check.js';
import { linkToWrite } from '../write/links.js';

/** The node of a container that is being read, which learns where it stands for its messages. */
export function nodeAt(
  field: RuntimeField,
  stored: object,
  instance: object | undefined,
  at: unknown,
): Node {
  const node = containerNode(stored, field);
  if (instance && (node.instance !== instance || node.at !== at)) {
    node.instance = instance;
    node.at = at;
  }
  return node;
}

const reactiveViews = /* @__PURE__ */ new WeakMap<object, object>();

/**
 * What users hold in place of a container. Read through one of Vue's proxies, `stored` is a proxy
 * too, and gets a view that reads and writes through it. Vue must not stand outside the checks:
 * after a `push` that throws there, it renders nothing ever again.
 */
export function viewOf(
  node: Node,
  stored: Properties,
  open: (node: Node, store: Properties) => object,
): object {
  node.view ??= open(node, node.target);
  if (stored === node.target) return node.view;
  if (!reactiveViews.has(stored)) reactiveViews.set(stored, open(node, stored));
  return reactiveViews.get(stored) as object;
}

/** The parts of a container as users see them, in a plain array or record. */
export function readParts(node: Node, store: object = node.target): object {
  return mapParts(node.field as RuntimeField, store, (part, stored) =>
    part.read(stored, node.instance, node),
  );
}

/** Node's console looks through a Proxy, and would print the stored forms. */
export function showAsRead(node: Node): void {
  Object.defineProperty(node.target, INSPECT, { value: () => readParts(node), configurable: true });
}

/** The traps that lists and dicts share: nothing gets around `get` and `set`. */
export abstract class ContainerHandler implements ProxyHandler<Properties> {
  declare readonly node: Node;
  declare readonly part: RuntimeField;
  /** The node's target, or Vue's proxy of it. */
  declare readonly store: Properties;
  /** The Proxy that these traps serve. */
  declare readonly view: object;

  constructor(node: Node, store: Properties, part: RuntimeField) {
    this.node = node;
    this.part = part;
    this.store = store;
    this.view = new Proxy(store, this);
  }

  abstract get(target: Properties, key: string | symbol): unknown;
  abstract set(target: Properties, key: string | symbol, value: unknown): boolean;

  /** Over Vue's proxy, the plain view, which Vue then takes for the target. */
  protected plainView(): object | undefined {
    return this.store === this.node.target ? undefined : this.node.view;
  }

  /** A part as users see it. */
  read(stored: unknown): unknown {
    return this.part.read(stored, this.node.instance, this.node);
  }

  /** The stored form of a value for the place `key`, or a refusal that has the key. */
  protected acceptPart(key: Key, value: unknown, source: Source = VALUES): unknown {
    return this.checkPart(key, this.part.accept(value, source, 2));
  }

  /** The same for what the field of the parts has made of a value. */
  protected checkPart(key: Key, stored: unknown): unknown {
    const { node, part } = this;
    const refusal =
      stored instanceof Refusal ? stored : part.isMutable && refuseCycle(node.target, part, stored);
    return refusal ? gather(undefined, refusal, key) : stored;
  }

  protected assertWritable(...path: Key[]): void {
    const { node, store } = this;
    assertMayWrite();
    linkToWrite(node);
    if (node.frozenBy || node.field?.options.frozen || (this.plainView() && isVueReadonly(store))) {
      throw errorAt(node, refuseFrozen(...(node.frozenBy ? path : [])));
    }
  }

  protected throwIfRefused(result: unknown): void {
    if (result instanceof Refusal) throw errorAt(this.node, result);
  }

  ownKeys(target: Properties): string[] {
    return Object.getOwnPropertyNames(target);
  }

  getOwnPropertyDescriptor(
    target: Properties,
    key: string | symbol,
  ): PropertyDescriptor | undefined {
    const own = typeof key === 'string' ? Reflect.getOwnPropertyDescriptor(target, key) : undefined;
    return own?.enumerable ? { ...own, value: this.get(target, key) } : own;
  }

  defineProperty(target: Properties, key: string | symbol, wanted: PropertyDescriptor): boolean {
    const isPlain = 'value' in wanted && wanted.writable !== false && wanted.configurable !== false;
    return isPlain && this.set(target, key, wanted.value);
  }

  setPrototypeOf(): boolean {
    return false;
  }

  /** Immer freezes all that it finds in a state, and the engine's own error would name no way out. */
  preventExtensions(): never {
    const advice = 'give Immer and the like snapshot(instance), or a copy such as [...list]';
    throw new TypeError(`a list or dict of a model cannot be frozen or sealed: ${advice}`);
  }
}
