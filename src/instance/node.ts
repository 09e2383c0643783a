import { Given } from '../base/given.js';
import { INSPECT, INSTANCE_BRAND, LAYOUT, NODE, type Properties } from '../base/protocol.js';
import { activity, sharedState } from '../base/state.js';
import { unwrap } from '../interop/vue.js';
import type { Key } from '../issue/refusal.js';
import { childOf, containerOf, forEachPart, partsOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import type { Layout, ModelInstance } from './layout.js';
import { NO_TIE, SPENT_TIE, type Tie } from './tie.js';

/** Keeps the node of a container on its stored form, where nothing that copies or prints can see it. */
class WithNode extends Given {
  readonly #node: Node;

  constructor(node: Node) {
    super(node.target);
    this.#node = node;
  }

  static nodeOf(stored: object): Node | undefined {
    return #node in stored ? stored.#node : undefined;
  }
}

const nodes = /* @__PURE__ */ sharedState('nodes', {
  WithNode,
  /** The nodes of objects that cannot take a key of ours: sealed instances, and those of no model. */
  apart: /* @__PURE__ */ new WeakMap<object, Node>(),
});

/** The parts that a write takes out of its target and puts in: under `key`, or from it on. */
export interface Replacement {
  readonly field: RuntimeField;
  readonly key: Key;
  readonly removed: readonly unknown[];
  readonly added: readonly unknown[];
  /** The added items are the removed ones in another order. */
  readonly isReorder?: boolean;
}

/** A node that a write has reached: the written one, or one that holds it. */
export interface Reached {
  readonly node: Node;
  /** Its children that the write came through. */
  readonly through: Reached[];
  /** For the written node, what was written. */
  readonly replacement?: Replacement | undefined;
}

/** Is told of each write to a node or to anything inside it, just after it was made. */
export interface Observer {
  /** `observed` is that node, and `source` the one that was written. */
  written(observed: Reached, source: Node, replacement: Replacement): void;
  /** Called instead of `written` for a write by the route `alone`, which is committed already. */
  committed(field: RuntimeField, before: unknown, stored: unknown): void;
}

/** The keys under which a container has each child. */
export interface ChildKeys {
  of(child: Node): readonly Key[];
  add(child: Node, key: Key): void;
  remove(child: Node, key: Key): void;
}

/** What a container has worked out from its children, and can bring up to date child by child. */
export interface ChildIndex {
  noteChanged(children: readonly Reached[]): void;
}

/** What is known about one instance or container beyond its values. It is made on first need. */
export class Node {
  declare readonly target: Properties;
  /** For a container, its field. */
  declare readonly field: RuntimeField | undefined;
  /** For an instance of a model, its layout. */
  declare readonly layout: Layout | undefined;
  /** For an instance: fields with values that can change inside, which `define` has added. */
  addedFields: RuntimeField[] | undefined;

  /** Whether everything inside it links back to it. */
  isLinked = false;
  /** For a container, its tie. For an instance, the tie that it has locked its children with. */
  tie: Tie | undefined;
  /** The holder inside which it came into being. */
  owner: Node | undefined;
  /** The holders that it was handed to, which it must not keep alive, and in how many places. */
  sharers: Map<WeakRef<Node>, number> | undefined;
  /** The number of sharers at which to look for collected ones again. */
  sweepAt = 32;
  weakSelf: WeakRef<Node> | undefined;
  /** The number of frozen models that it is, or stands in. */
  frozenBy = 0;

  observers: Set<Observer> | undefined;
  /** For the stand-in of a fallback: stores it in its attribute, after a write to `source` inside it. */
  storeStandIn: ((source: Node) => void) | undefined;
  /** For a value that was read from a store: throws, as a write inside it would not get there. */
  refuseWrite: (() => never) | undefined;
  /** The values of `cached` attributes, and the snapshot. A change inside drops them. */
  cache: Map<unknown, unknown> | undefined;
  snapshot: object | undefined;

  /** For a list: the items of its last snapshot, most of which serve for the next. */
  shownItems: ChildIndex | undefined;
  /** The other instance whose state `restore` has given it, until a store has taken note. */
  restoredFrom: object | undefined;
  /** For a container: what users hold in its place. */
  view: object | undefined;
  /** For a container: the instance that it belongs to, and the attribute or node around it. */
  instance: object | undefined;
  at: unknown;
  childKeys: ChildKeys | undefined;
  index: ChildIndex | undefined;

  constructor(target: object, field?: RuntimeField) {
    this.target = target as Properties;
    this.field = field;
    this.layout = field ? undefined : (target as Partial<ModelInstance>)[LAYOUT];
  }

  get [Symbol.toStringTag](): string {
    return 'Node';
  }

  /** A console that shows hidden keys would find all that holds an instance. */
  [INSPECT](): string {
    return 'Node';
  }
}

/** The node of an instance or container, if it has one yet. */
export function nodeOf(target: object): Node | undefined {
  return (
    ((target as Properties)[NODE] as Node | null | undefined) ??
    nodes.WithNode.nodeOf(unwrap(target)) ??
    nodes.apart.get(target)
  );
}

/** Makes the setters of a class look up the nodes of its sealed instances. No other class pays. */
function announceSealed(instance: object): void {
  const get = function (this: object): Node | undefined {
    return nodes.apart.get(this);
  };
  const prototype = Object.getPrototypeOf(instance);
  if (Object.getOwnPropertyDescriptor(prototype, NODE)?.get) return;
  // If the prototype is frozen too, `busy` is raised for good, so that no setter of any class
  // stores directly again.
  if (!Reflect.defineProperty(prototype, NODE, { get, configurable: true })) activity.busy++;
}

/** The node of a container. `stored` may be Vue's proxy of its stored form. */
export function containerNode(stored: object, field: RuntimeField): Node {
  const known = nodes.WithNode.nodeOf(stored);
  if (known) return known;
  if (unwrap(stored) !== stored) return containerNode(unwrap(stored), field);
  const node = new Node(stored, field);
  new nodes.WithNode(node);
  return node;
}

/** The node of a container, or of an instance if `field` is not that of a container. */
export function nodeFor(given: object, field?: RuntimeField): Node {
  if (field?.spec.sort === 'container') return containerNode(given, field);
  const target = unwrap(given) as Properties;
  const known = (target[NODE] as Node | null | undefined) ?? nodes.apart.get(target);
  if (known) return known;
  const node = new Node(target);
  const { layout } = node;
  if (layout && !layout.hasOwnRules) {
    const tie = target[INSTANCE_BRAND];
    const value = tie === NO_TIE ? SPENT_TIE : tie;
    Reflect.defineProperty(target, INSTANCE_BRAND, { value, writable: false });
  }
  if (!layout || !Reflect.defineProperty(target, NODE, { value: node, configurable: true })) {
    nodes.apart.set(target, node);
    if (layout && !layout.hasOwnRules) announceSealed(target);
  }
  return node;
}

/** The fields of an instance whose values can change inside: those of its model, and `added`. */
export function mutableFieldsOf(
  instance: object,
  added: RuntimeField[] | undefined,
): readonly RuntimeField[] {
  const declared = (instance as Partial<ModelInstance>)[LAYOUT]?.mutableFields ?? [];
  return added ? [...declared, ...added] : declared;
}

/** Whether a part of a container can be an instance or a container. */
export function holdsChildren(container: RuntimeField): boolean {
  return partsOf(container).some((part) => part.isMutable);
}

/** An instance or container, as the walks need it. A `Node` is one. */
export type Holder = Pick<Node, 'target' | 'field'> & Partial<Pick<Node, 'addedFields'>>;

/** Calls `visit` for each instance and container that a holder has directly, with its own field. */
export function forEachChild(
  { target, field, addedFields }: Holder,
  visit: (child: Properties, field: RuntimeField, key: Key) => void,
): void {
  function visitPart(part: RuntimeField, stored: unknown, key: Key): void {
    const found = childOf(part, stored);
    if (found) visit(found[1], found[0], key);
  }
  if (!field || !containerOf(field)) {
    for (const part of mutableFieldsOf(target, addedFields)) {
      visitPart(part, part.held(target), part.name);
    }
  } else if (holdsChildren(field)) {
    forEachPart(target, field, visitPart);
  }
}

/** Reads all that is inside one of Vue's proxies, so that a kept value depends on it there too. */
export function readThrough(instance: object): void {
  if (unwrap(instance) === instance) return;
  const found = new Map<Properties, RuntimeField | undefined>([
    [instance as Properties, undefined],
  ]);
  for (const [target, field] of found) {
    forEachPart(target, field, () => {});
    forEachChild({ target, field }, (child, owner) => found.set(child, owner));
  }
}
