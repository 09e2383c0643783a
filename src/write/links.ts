// A write inside a value must reach all that hold it, so children link back to their holders. Links
// cost time and memory, and are made only once a holder cares: when it is watched, keeps a cached
// value, or has rules and something is written inside it. Until then its children have a tie.
// Assignment can build chains of any length, so the walks here keep a queue and do not recurse.

import { INSTANCE_BRAND, LAYOUT, type Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { hasRules, type ModelInstance } from '../instance/layout.js';
import type { Replacement } from '../instance/node.js';
import { forEachChild, type Node, nodeFor, nodeOf, type Reached } from '../instance/node.js';
import { NO_TIE, type Tie } from '../instance/tie.js';
import type { Key } from '../issue/refusal.js';
import { childOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';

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
    child.at = holder.field ? holder : key;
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

/** Links the holder that an instance is tied to, if it is tied to one. */
export function followTie(instance: object): void {
  if ((instance as Properties)[INSTANCE_BRAND] === NO_TIE) return;
  // A Proxy may wrap what it gives, and a wrapped tie leads nowhere.
  linkTied(Object.getOwnPropertyDescriptor(instance, INSTANCE_BRAND)?.value);
}

function linkTied(tie: Tie | undefined): void {
  const holder = tie?.release?.();
  if (holder) linkInside(holder);
}

/** The node of an instance or container, with links to it from everything inside. */
export function linkInside(target: object, field?: RuntimeField): Node {
  const root = nodeFor(target, field);
  if (!root.isLinked && !root.field) followTie(target);
  if (root.isLinked) return root;
  root.isLinked = true;
  const queue = [root];
  for (const holder of queue) {
    forEachChild(holder, (stored, owner, key) => {
      const child = nodeFor(stored, owner);
      addHolder(child, holder, key, stored);
      if (child.isLinked) return;
      child.isLinked = true;
      queue.push(child);
      // The link takes the place of the tie, which would keep the holder alive.
      if (child.field) linkTied(child.tie);
      else followTie(stored);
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
  node.cache = node.snapshot = node.shownItems = node.childKeys = node.index = undefined;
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

/** Whether a field is one of those that the model of `holder` was declared with. */
export function isDeclared(holder: object, field: RuntimeField): boolean {
  return (holder as Partial<ModelInstance>)[LAYOUT]?.byName.get(field.name) === field;
}

/** Links the value of a field that `define` has added, which no layout would lead a walk to. */
export function linkAdded(holder: object, field: RuntimeField): void {
  if (!(LAYOUT in holder || field.hasInnerRules)) return;
  if (nodeOf(holder)?.addedFields?.includes(field)) return;
  const node = linkInside(holder);
  node.addedFields = [...(node.addedFields ?? []), field];
  link(node, field, field.held(node.target), field.name);
}

/** The node of an instance whose `field` is about to be written, linked to all whose rules care. */
export function nodeToWrite(instance: object, field?: RuntimeField): Node | undefined {
  if (field?.isMutable && !isDeclared(instance, field)) linkAdded(instance, field);
  const node = nodeOf(instance);
  if (node?.isLinked) return node;
  if ((instance as Partial<ModelInstance>)[LAYOUT]?.hasOwnRules || field?.hasInnerRules)
    return linkInside(instance);
  followTie(instance);
  return nodeOf(instance);
}

/** Links a container that is about to be written to all whose rules care. */
export function linkToWrite(container: Node): void {
  if (container.isLinked) return;
  linkTied(container.tie);
  const instance = container.instance as Partial<ModelInstance> | undefined;
  if (instance?.[LAYOUT] && hasRules(instance[LAYOUT])) linkInside(instance);
  else if (instance) followTie(instance);
}

/** A written node and all that hold it, nearest first. */
export function reachedFrom(source: Node | undefined, replacement?: Replacement): Reached[] {
  const all: Reached[] = source ? [{ node: source, through: [], replacement }] : [];
  let known: Map<Node, Reached> | undefined;
  for (const child of all) {
    const { owner, sharers } = child.node;
    // A short chain of owners, as in any tree, cannot meet a holder twice.
    if (!known && !sharers?.size && all.length < 16) {
      if (owner) all.push({ node: owner, through: [child] });
      continue;
    }
    known ??= new Map(all.map((reached) => [reached.node, reached]));
    for (const node of owner ? [...sharersOf(child.node), owner] : sharersOf(child.node)) {
      const through = known.get(node)?.through;
      if (!through) known.set(node, all[all.push({ node, through: [child] }) - 1] as Reached);
      else if (through.at(-1) !== child) through.push(child);
    }
  }
  return all;
}
