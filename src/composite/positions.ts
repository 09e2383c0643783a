// Where a child stands in its holder, for the paths of issues and of changes.

import { append } from '../base/data.js';
import {
  type ChildKeys,
  forEachChild,
  mutableFieldsOf,
  type Node,
  nodeOf,
  type Reached,
} from '../instance/node.js';
import { gather, type Key, type Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { childOf } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';
import { reachedFrom } from '../write/links.js';

class Positions implements ChildKeys {
  readonly #keys = new Map<Node | undefined, Key[]>();

  of(child: Node): readonly Key[] {
    return this.#keys.get(child) ?? [];
  }

  add(child: Node | undefined, key: Key): void {
    append(this.#keys, child, key);
  }

  remove(child: Node, key: Key): void {
    const keys = this.#keys.get(child);
    keys?.splice(keys.lastIndexOf(key), 1);
    if (!keys?.length) this.#keys.delete(child);
  }
}

/** The keys under which `holder` has `child`. A linked container keeps them until its items move. */
export function keysOf(holder: Node, child: Node): readonly Key[] {
  if (holder.childKeys) return holder.childKeys.of(child);
  // A container knows its attribute.
  if (child.instance === holder.target && typeof child.at === 'string' && child.owner === holder)
    return [child.at];
  if (!holder.field) {
    const holds = (field: RuntimeField): boolean => {
      const held = childOf(field, field.held(holder.target))?.[1];
      return held === child.target || (!!held && nodeOf(held) === child);
    };
    return mutableFieldsOf(holder.target, holder.addedFields)
      .filter(holds)
      .map(({ name }) => name);
  }
  const positions = new Positions();
  forEachChild(holder, (target, _field, key) => positions.add(nodeOf(target), key));
  if (holder.isLinked) holder.childKeys = positions;
  return positions.of(child);
}

/** The instance that a node belongs to, and the path from there. */
export function locate(node: Node): [instance: object, path: Key[]] {
  const { field, at, instance = node.target } = node;
  if (!field || at === undefined) return [instance, []];
  if (typeof at === 'string') return [instance, [at]];
  return [instance, [...locate(at as Node)[1], ...keysOf(at as Node, node).slice(0, 1)]];
}

/** The error for a refusal at a node, with the whole path from its instance. */
export function errorAt(node: Node, refusal: Refusal): Error {
  const [instance, path] = locate(node);
  return toError(instance, gather(undefined, refusal, ...path));
}

/** Each path by attribute names from `holder` down to `node`. There is none if it does not hold that. */
export function* pathsTo(holder: Node, node: Node): Generator<Key[]> {
  function* down({ node: at, through }: Reached, path: Key[]): Generator<Key[]> {
    if (at === node) yield path;
    for (const child of through) {
      for (const key of keysOf(at, child.node)) yield* down(child, [...path, key]);
    }
  }
  const top = reachedFrom(node).find((reached) => reached.node === holder);
  if (top) yield* down(top, []);
}
