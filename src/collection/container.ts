import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import { VALUES } from '../field/kind.js';
import { NODE, type Node, nodeFor, traffic } from '../instance/node.js';
import { gather, type Key, Refusal } from '../issue/refusal.js';
import { INSPECT } from '../model/members.js';
import { observe, refuseCycle } from '../write/links.js';
import { errorAt } from '../write/verify.js';
import { assertWritable, frozenError } from '../write/write.js';

/** The node of a container that is being read, which learns where it stands for its messages. */
export function placed(
  field: RuntimeField,
  stored: object,
  owner: object | undefined,
  at: unknown,
): Node {
  const node = ((stored as Properties)[NODE] as Node | undefined) ?? nodeFor(stored, field);
  if (owner && node.owner === undefined) {
    node.owner = owner;
    node.at = at;
    // A model observes its watchful fields from the start. A plain class or a ref cannot.
    if (field.watchful) observe(stored, field);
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

/** The part of a container under `key`, as users see it. */
export function readPart(node: Node, part: RuntimeField, stored: unknown): unknown {
  return part.read(stored, node.owner, node);
}

/** A new array or record with `change` applied to each part of a stored container. */
export function mapParts(
  field: RuntimeField,
  stored: object,
  change: (part: RuntimeField, stored: unknown) => unknown,
): object {
  const partAt = field.spec.part as (key: Key) => RuntimeField;
  if (Array.isArray(stored)) return stored.map((item, index) => change(partAt(index), item));
  const record: Properties = {};
  for (const [key, item] of Object.entries(stored)) put(record, key, change(partAt(key), item));
  return record;
}

/** The stored form of a value for the place `key` in a container, or a refusal that has the key. */
export function acceptPart(node: Node, part: RuntimeField, key: Key, value: unknown): unknown {
  const stored = part.accept(value, VALUES, 2);
  const refusal =
    stored instanceof Refusal ? stored : part.deep && refuseCycle(node.target, part, stored);
  return refusal ? gather(undefined, refusal, key) : stored;
}

/** Whether a write to a container needs no journal: nothing above it cares, and nothing can undo. */
export function isQuiet(node: Node): boolean {
  return !node.live && !traffic.busy;
}

/** The traps that lists and dicts share: nothing gets around `get` and `set`. */
export abstract class Guard implements ProxyHandler<Properties> {
  readonly node: Node;
  readonly part: RuntimeField;
  /** The node's target, or Vue's proxy of it. */
  readonly store: Properties;
  /** Over Vue's proxy, the plain view. Vue does not wrap what has one as its `__v_raw`. */
  protected readonly raw: object | undefined;
  private readonly locked: unknown;

  constructor(node: Node, store: Properties, part: RuntimeField) {
    this.node = node;
    this.part = part;
    this.store = store;
    this.raw = node.view;
    this.locked = node.field?.options.frozen || (this.raw && store.__v_isReadonly);
  }

  /** The Proxy that these traps serve. */
  open(): object {
    const proxy = new Proxy(this.store, this);
    // Node's console looks through a Proxy, and would print the stored forms.
    if (this.part.spec.read) {
      const value = (): object =>
        mapParts(this.node.field as RuntimeField, this.node.target, (part, stored) =>
          readPart(this.node, part, stored),
        );
      Object.defineProperty(this.node.target, INSPECT, { value, configurable: true });
    }
    return proxy;
  }

  abstract get(target: Properties, key: string | symbol): unknown;
  abstract set(target: Properties, key: string | symbol, value: unknown): boolean;

  protected assertWritable(...path: Key[]): void {
    assertWritable(this.node, ...path);
    if (this.locked) throw frozenError(this.node);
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
    const plain = 'value' in wanted && wanted.writable !== false && wanted.configurable !== false;
    return plain && this.set(target, key, wanted.value);
  }

  setPrototypeOf(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }
}
