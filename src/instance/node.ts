import type { Properties } from '../base/protocol.js';
import { share } from '../base/share.js';
import type { RuntimeField } from '../field/field.js';
import type { Key } from '../issue/refusal.js';
import { INSTANCE_BRAND, type Instance, LAYOUT, type NamedInvariant } from './layout.js';

/**
 * Hidden key of an object's node. Generated setters store directly while it is `undefined`,
 * so a guarded model has `null` under it on its prototype.
 */
export const NODE = Symbol.for('attrium.node');

/** While `busy` is above zero, no setter stores directly. */
export const traffic = /* @__PURE__ */ share('traffic', { busy: 0 });

/** The nodes of objects that their users have sealed. */
const sealed = /* @__PURE__ */ share('sealed', new WeakMap<object, Node>());

interface Link {
  deref(): Node | undefined;
}

/** What is known about one instance or container beyond its values. It is made on first need. */
export class Node {
  declare readonly target: Properties;
  /** For a container, its field. */
  declare readonly field: RuntimeField | undefined;
  /** For an instance, those of its model. */
  invariants: readonly NamedInvariant[] | undefined;
  /** Whether everything inside it links back to it. */
  live = false;
  frozen = false;
  /** One link for each place that holds it. An instance's links are weak; it may have many. */
  parents: Link[] = [];
  pruneAt = 32;
  weak: Link | undefined;
  /** Cached values and the snapshot. Any change inside drops the map. */
  cache: Map<unknown, unknown> | undefined;
  /** For a unique list, how often it holds each value. A change inside an item drops it. */
  index: Map<unknown, number> | undefined;
  /** Set by `watch`: hears of each write before it is committed. */
  observer: Observer | undefined;
  /** For a container: what users hold in its place. */
  view: object | undefined;
  /** For a container: the instance that it belongs to, and the attribute or container around it. */
  owner: object | undefined;
  at: unknown;
  /** Scratch space of the write path. */
  visit = 0;
  dirty = 0;

  constructor(target: object, field?: RuntimeField) {
    this.target = target as Properties;
    this.field = field;
  }

  /** A node is its own strong link. */
  deref(): Node {
    return this;
  }

  /** Reactive libraries leave an object with a tag of its own unwrapped. */
  get [Symbol.toStringTag](): string {
    return 'Node';
  }
}

/** The parts that a write takes out of its target and puts in: under `key`, or from it on. */
export interface Replacement {
  readonly field: RuntimeField;
  readonly key: Key;
  readonly removed: readonly unknown[];
  readonly added: readonly unknown[];
}

/** Is told of each write to a node or to anything inside it, just after it was made. */
export interface Observer {
  written(source: Node, replacement: Replacement): void;
  /** In its place, for a write to the node itself that was a commit of its own. */
  committed?(field: RuntimeField, before: unknown, stored: unknown): void;
}

/** The object behind one of Vue's proxies, which must not be stored or compared. */
export function unwrap<T extends object>(value: T): T {
  const raw = (value as { __v_raw?: T }).__v_raw;
  return raw && !Object.hasOwn(value, '__v_raw') ? unwrap(raw) : value;
}

export function nodeOf(target: object): Node | undefined {
  return (
    ((target as Properties)[NODE] as Node | undefined) ??
    (traffic.busy ? sealed.get(target) : undefined)
  );
}

/** The node of a container, or of an instance if `field` is not given. */
export function nodeFor(given: object, field?: RuntimeField): Node {
  const known = nodeOf(given);
  if (known) return known;
  const target = unwrap(given);
  const node = new Node(target, field);
  if (!field) {
    node.invariants = (target as Instance)[LAYOUT].invariants;
    node.frozen = !!(target as Instance)[LAYOUT].frozen;
    if (!(target as Instance)[LAYOUT].guarded)
      Reflect.defineProperty(target, INSTANCE_BRAND, { writable: false });
  }
  if (!Reflect.defineProperty(target, NODE, { value: node, configurable: true })) {
    sealed.set(target, node);
    traffic.busy++;
  }
  return node;
}

/** Calls `visit` for each part of an instance or container that can change inside. */
export function eachDeepPart(
  target: Properties,
  field: RuntimeField | undefined,
  visit: (field: RuntimeField, stored: unknown, key: Key) => void,
): void {
  if (!field) {
    for (const part of (target as Instance)[LAYOUT].deep) visit(part, part.held(target), part.name);
  } else if (field.spec.inner?.().some((part) => part.deep)) {
    for (const key of Array.isArray(target) ? target.keys() : Object.keys(target)) {
      visit(field.spec.part?.(key) as RuntimeField, target[key], key);
    }
  }
}

/** If a stored value is an instance or a container, calls `visit` with it, past unions and refs. */
export function withChild(
  field: RuntimeField,
  stored: unknown,
  visit: (child: Properties, container: RuntimeField | undefined) => void,
): void {
  if (!field.deep || stored == null) return;
  const { spec } = field;
  if (spec.pick) withChild(...spec.pick(stored as never), visit);
  else visit(stored as Properties, spec.model ? undefined : field);
}

/** Calls `visit` for each instance and container that `target` holds directly. */
export function eachChild(
  target: Properties,
  field: RuntimeField | undefined,
  visit: (child: Properties, container: RuntimeField | undefined, key: Key) => void,
): void {
  eachDeepPart(target, field, (part, stored, key) =>
    withChild(part, stored, (child, container) => visit(child, container, key)),
  );
}

/** The keys under which `parent` holds `node`. */
export function keysOf(parent: Node, node: Node): Key[] {
  const keys: Key[] = [];
  eachChild(parent.target, parent.field, (child, _container, key) => {
    // The parent may hold a Proxy of the node's target, or the other way round.
    if (child === node.target || child[NODE] === node) keys.push(key);
  });
  return keys;
}

/** Reads all that is inside one of Vue's proxies, so that a kept value depends on it there too. */
export function readThrough(instance: object): void {
  if (unwrap(instance) === instance) return;
  const found = new Map<Properties, RuntimeField | undefined>([
    [instance as Properties, undefined],
  ]);
  for (const [target, container] of found) {
    if (container) Object.values(target);
    else for (const field of (target as Instance)[LAYOUT].fields) field.held(target);
    eachChild(target, container, (child, field) => found.set(child, field));
  }
}
