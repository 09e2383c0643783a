import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import type { Instance } from '../instance/layout.js';
import {
  eachChild,
  eachDeepPart,
  NODE,
  type Node,
  nodeFor,
  nodeOf,
  withChild,
} from '../instance/node.js';
import { type Key, MAX_DEPTH, type Refusal, refuseWith, tooDeep } from '../issue/refusal.js';

// Assignment can build chains of any length, so the walks here keep a queue and do not recurse.

function addParent(child: Node, parent: Node, key: Key): void {
  if (child.field) {
    child.owner = parent.field ? parent.owner : parent.target;
    child.at = parent.field ? parent : key;
    child.parents.push(parent);
    return;
  }
  if (child.parents.length >= child.pruneAt) {
    child.parents = child.parents.filter((link) => link.deref());
    child.pruneAt = child.parents.length * 2 + 32;
  }
  parent.weak ??= new WeakRef(parent);
  child.parents.push(parent.weak);
}

/** The node of an instance or container, with links to it from everything inside. */
export function observe(target: object, field?: RuntimeField): Node {
  const root = nodeFor(target, field);
  if (root.live) return root;
  root.live = true;
  const queue = [root];
  for (const node of queue) {
    eachChild(node.target, node.field, (stored, container, key) => {
      const child = nodeFor(stored, container);
      addParent(child, node, key);
      if (!child.live) queue.push(child);
      child.live = true;
    });
  }
  return root;
}

/**
 * The node of an instance, if it has or needs one. A guarded instance is observed only from here
 * on: until then nobody has a way to what is inside it, so nothing there can be written.
 */
export function expose(instance: Instance): Node | undefined {
  const node = instance[NODE] as Node | null | undefined;
  return node === null ? observe(instance) : (node ?? nodeOf(instance));
}

/** Links a value that `parent` has come to hold, if `parent` is observed. */
export function link(
  parent: Node | undefined,
  field: RuntimeField,
  stored: unknown,
  key: Key,
): void {
  if (!field.deep || !parent?.live) return;
  withChild(field, stored, (target, container) => {
    addParent(nodeFor(target, container), parent, key);
    observe(target, container);
  });
}

/** Unlinks a value that `parent` no longer holds. */
export function unlink(parent: Node | undefined, field: RuntimeField, stored: unknown): void {
  if (!field.deep || !parent?.live) return;
  withChild(field, stored, (target, container) => {
    const child = nodeFor(target, container);
    const position = child.parents.lastIndexOf(container ? parent : (parent.weak as Node));
    if (position >= 0) child.parents.splice(position, 1);
    if (container && !child.parents.length) release(child);
  });
}

/** Stops observing: the rules of a discarded holder must not bind the instances that were in it. */
export function release(node: Node | undefined): void {
  if (!node) return;
  eachDeepPart(node.target, node.field, (field, stored) => unlink(node, field, stored));
  node.live = false;
  node.cache = node.index = undefined;
}

/** Refuses, from now on, every write to what is inside an observed node. */
export function freeze(root: Node): void {
  const queue = [root];
  for (const node of queue) {
    eachChild(node.target, node.field, (stored) => {
      const child = nodeOf(stored) as Node;
      if (!child.frozen) queue.push(child);
      child.frozen = true;
    });
  }
}

/** Refuses a value that holds `holder`, or that is nested too deeply to tell. */
export function refuseCycle(
  holder: object,
  field: RuntimeField,
  stored: unknown,
): Refusal | undefined {
  let level = new Map<Properties, RuntimeField | undefined>();
  const add = (child: Properties, container: RuntimeField | undefined): unknown =>
    level.set(child, container);
  withChild(field, stored, add);
  for (let depth = 1; level.size; depth++) {
    if (level.has(holder as Properties))
      return refuseWith('cycle', 'would contain itself, in a cycle');
    if (depth >= MAX_DEPTH) return tooDeep();
    const above = level;
    level = new Map();
    for (const [target, container] of above) eachChild(target, container, add);
  }
  return undefined;
}
