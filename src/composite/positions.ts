// Where a child stands in its holder, for the paths of issues and of changes.
import { type ChildKeys, forEachChild, type Node, nodeOf } from '../instance/node.js';
import { gather, type Key, type Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';

class Positions implements ChildKeys {
  readonly #keys = new Map<Node | undefined, Key[]>();

  of(child: Node): readonly Key[] {
    return this.#keys.get(child) ?? [];
  }

  add(child: Node | undefined, key: Key): void {
    if (!this.#keys.get(child)?.push(key)) this.#keys.set(child, [key]);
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
  const positions = new Positions();
  forEachChild(holder, (target, _field, key) => positions.add(nodeOf(target), key));
  if (holder.field && holder.isLinked) holder.childKeys = positions;
  return positions.of(child);
}

/** The instance that a node belongs to, and the path from there. */
function locate(node: Node): [instance: object, path: Key[]] {
  const { field, place, instance = node.target } = node;
  if (!field || place === undefined) return [instance, []];
  if (typeof place === 'string') return [instance, [place]];
  return [instance, [...locate(place as Node)[1], ...keysOf(place as Node, node).slice(0, 1)]];
}

/** The error for a refusal at a node, made by `make`, with the whole path from its instance. */
export function errorAt(node: Node, refusal: Refusal, make = toError): Error {
  const [instance, path] = locate(node);
  return make(instance, gather(undefined, refusal, ...path));
}
