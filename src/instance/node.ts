import { INSPECT, LAYOUT, type Properties } from '../base/protocol.js';
import { activity, sharedState } from '../base/state.js';
import { unwrap } from '../base/vue.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf, forEachPart } from '../field/parts.js';
import type { Key } from '../issue/refusal.js';
import { INSTANCE_BRAND, type Instance, type Layout } from './layout.js';

/**
 * Hidden key of an object's node. Generated setters store directly while it is `undefined`,
 * so a model with invariants has `null` under it on its prototype.
 */
export const NODE = Symbol.for('attrium.node');

/** The nodes of objects that cannot take a key of ours: sealed instances, and those of no model. */
const nodesApart = /* @__PURE__ */ sharedState('nodes', new WeakMap<object, Node>());

/** The parts that a write takes out of its target and puts in: under `key`, or from it on. */
export interface Replacement {
  readonly field: RuntimeField;
  readonly key: Key;
  readonly removed: readonly unknown[];
  readonly added: readonly unknown[];
  /** The added items are the removed ones in another order. */
  readonly isReorder?: boolean;
}

/** A written node and all that hold it, nearest first, each with the children that lead to it. */
export type Holders = Map<Node, Node[]>;

/** Is told of each write to a node or to anything inside it, just after it was made. */
export interface Observer {
  written(source: Node, holders: Holders, replacement: Replacement): void;
  /** In its place, for a write to the node itself that was a commit of its own. */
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
  noteChanged(children: readonly Node[]): void;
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
  /** Runs after each write to it or inside it, within the same transaction. */
  afterWrite: ((source: Node) => void) | undefined;
  /** The values of `cached` attributes, and the snapshot. A change inside drops them. */
  cache: Map<unknown, unknown> | undefined;
  snapshot: object | undefined;

  /** For a container: what users hold in its place. */
  view: object | undefined;
  /** For a container: the instance that it belongs to, and the attribute or node around it. */
  instance: object | undefined;
  place: unknown;
  childKeys: ChildKeys | undefined;
  index: ChildIndex | undefined;

  constructor(target: object, field?: RuntimeField) {
    this.target = target as Properties;
    this.field = field;
    this.layout = field ? undefined : (target as Partial<Instance>)[LAYOUT];
  }

  get [Symbol.toStringTag](): string {
    return 'Node';
  }

  /** A console that shows hidden keys would find the whole instance behind one of its lists. */
  [INSPECT](): string {
    return 'Node';
  }
}

/** The node of an instance or container, if it has one yet. */
export function nodeOf(target: object): Node | undefined {
  return ((target as Properties)[NODE] as Node | null | undefined) ?? nodesApart.get(target);
}

/** Makes the setters of a class look up the nodes of its sealed instances. No other class pays. */
function announceSealed(instance: object): void {
  const get = function (this: object): Node | undefined {
    return nodesApart.get(this);
  };
  const prototype = Object.getPrototypeOf(instance);
  if (Object.getOwnPropertyDescriptor(prototype, NODE)?.get) return;
  // A frozen prototype leaves only the switch that all setters obey.
  if (!Reflect.defineProperty(prototype, NODE, { get, configurable: true })) activity.busy++;
}

const READ_ONLY = { writable: false };

/** The node of a container, or of an instance if `field` is not that of a container. */
export function nodeFor(given: object, field?: RuntimeField): Node {
  const known = (given as Properties)[NODE] as Node | null | undefined;
  if (known) return known;
  const target = unwrap(given);
  const isContainer = !!field?.spec.container;
  const apart = isContainer ? undefined : nodesApart.get(target);
  if (apart) return apart;
  const node = new Node(target, isContainer ? field : undefined);
  const { layout } = node;
  if (layout && !layout.hasOwnRules) Reflect.defineProperty(target, INSTANCE_BRAND, READ_ONLY);
  if (
    !(layout ?? node.field) ||
    !Reflect.defineProperty(target, NODE, { value: node, configurable: true })
  ) {
    nodesApart.set(target, node);
    if (layout && !layout.hasOwnRules) announceSealed(target);
  }
  return node;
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
  const container = field?.spec.container;
  if (!container) {
    const declared = (target as Partial<Instance>)[LAYOUT]?.mutableFields ?? [];
    for (const part of addedFields ? [...declared, ...addedFields] : declared) {
      visitPart(part, part.held(target), part.name);
    }
  } else if (field.spec.parts?.().some((part) => part.isMutable)) {
    forEachPart(target, container, visitPart);
  }
}

/** Reads all that is inside one of Vue's proxies, so that a kept value depends on it there too. */
export function readThrough(instance: object): void {
  if (unwrap(instance) === instance) return;
  const found = new Map<Properties, RuntimeField | undefined>([
    [instance as Properties, undefined],
  ]);
  for (const [target, field] of found) {
    forEachPart(target, field?.spec.container, () => {});
    forEachChild({ target, field }, (child, owner) => found.set(child, owner));
  }
}
