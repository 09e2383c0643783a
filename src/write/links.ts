// A write inside a value must reach all that hold it, so children link back to their holders. Links
// cost time and memory, and are made only once a holder cares: when it is watched, keeps a cached
// value, or has rules and someone may write inside it.
// Assignment can build chains of any length, so the walks here keep a queue and do not recurse.
import { LAYOUT } from '../base/protocol.js';
import { loading } from '../base/state.js';
import type { RuntimeField } from '../field/kind.js';
import { childOf } from '../field/parts.js';
import type { Instance } from '../instance/layout.js';
import { forEachChild, type Holders, type Node, nodeFor, nodeOf } from '../instance/node.js';
import type { Key } from '../issue/refusal.js';

/** The holders that a child was handed to. It forgets those that have been collected. */
function sharersOf({ sharers }: Node): Node[] {
  const alive: Node[] = [];
  for (const link of sharers?.keys() ?? []) {
    const holder = link.deref();
    if (holder) alive.push(holder);
    else sharers?.delete(link);
  }
  return alive;
}

function addHolder(child: Node, holder: Node, key: Key, target: object): void {
  holder.childKeys?.add(child, key);
  if (child.field) {
    child.instance = holder.field ? holder.instance : holder.target;
    child.place = holder.field ? holder : key;
  }
  if (!child.owner && (child.field || !loading.handedIn.has(target))) {
    child.owner = holder;
    return;
  }
  holder.weakSelf ??= new WeakRef(holder);
  child.sharers ??= new Map();
  if (child.sharers.size >= child.sweepAt) child.sweepAt = sharersOf(child).length * 2 + 32;
  child.sharers.set(holder.weakSelf, (child.sharers.get(holder.weakSelf) ?? 0) + 1);
}

function removeHolder(child: Node, holder: Node): void {
  const link = holder.weakSelf as WeakRef<Node>;
  const places = child.sharers?.get(link) ?? 0;
  if (places > 1) child.sharers?.set(link, places - 1);
  else if (places) child.sharers?.delete(link);
  else if (child.owner === holder) child.owner = undefined;
  // Only `Object.assign` between two instances gives a container a second holder.
  if (child.field && !child.owner && !child.sharers?.size) unlinkInside(child);
}

/** Counts a frozen model in or out of all that is inside it. A frozen model there does its own. */
function freezeInside(root: Node, change: 1 | -1): void {
  const inside = new Set([root]);
  for (const node of inside) {
    node.frozenBy += change;
    forEachChild(node, (target, field) => {
      const child = nodeFor(target, field);
      if (!child.layout?.frozen) inside.add(child);
    });
  }
}

/** The node of an instance or container, with links to it from everything inside. */
export function linkInside(target: object, field?: RuntimeField): Node {
  const root = nodeFor(target, field);
  if (root.isLinked) return root;
  root.isLinked = true;
  const queue = [root];
  for (const holder of queue) {
    forEachChild(holder, (stored, owner, key) => {
      const child = nodeFor(stored, owner);
      addHolder(child, holder, key, stored);
      if (!child.isLinked) queue.push(child);
      child.isLinked = true;
    });
  }
  for (const node of queue) if (node.layout?.frozen) freezeInside(node, 1);
  return root;
}

/** Takes the links to a node away: the rules of a discarded holder must not bind its children. */
export function unlinkInside(node: Node): void {
  if (!node.isLinked) return;
  if (node.layout?.frozen) freezeInside(node, -1);
  node.isLinked = false;
  node.cache = node.snapshot = node.childKeys = node.index = undefined;
  forEachChild(node, (stored, field) => removeHolder(nodeFor(stored, field), node));
}

/** Links a value that `holder` has come to have under `key`, if `holder` is linked. */
export function link(
  holder: Node | undefined,
  part: RuntimeField,
  stored: unknown,
  key: Key,
): void {
  const found = holder?.isLinked && childOf(part, stored);
  if (!found) return;
  const [field, target] = found;
  addHolder(nodeFor(target, field), holder, key, target);
  linkInside(target, field);
}

/** Unlinks a value that `holder` no longer has under `key`. */
export function unlink(
  holder: Node | undefined,
  part: RuntimeField,
  stored: unknown,
  key: Key,
): void {
  const found = holder?.isLinked && childOf(part, stored);
  if (!found) return;
  const child = nodeFor(found[1], found[0]);
  holder.childKeys?.remove(child, key);
  removeHolder(child, holder);
}

/** Whether a write inside an instance could break one of its rules. */
export function hasRules({ [LAYOUT]: layout }: Instance): boolean {
  return layout.hasOwnRules || layout.mutableFields.some((field) => field.hasInnerRules);
}

/** The node of an instance that is about to be written, linked if it has invariants or is frozen. */
export function nodeToWrite(instance: object): Node | undefined {
  const node = nodeOf(instance);
  if (node?.isLinked || !(instance as Partial<Instance>)[LAYOUT]?.hasOwnRules) return node;
  return linkInside(instance);
}

/** A node and all that hold it. */
export function holdersOf(source: Node | undefined): Holders {
  const holders: Holders = new Map(source && [[source, []]]);
  for (const child of holders.keys()) {
    const above = child.sharers ? sharersOf(child) : [];
    if (child.owner) above.push(child.owner);
    for (const holder of above) {
      const children = holders.get(holder);
      if (!children) holders.set(holder, [child]);
      else if (children.at(-1) !== child) children.push(child);
    }
  }
  return holders;
}
