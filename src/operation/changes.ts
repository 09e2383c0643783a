// From the writes of one commit to the changes that one watcher hears of.

import { onRollback } from '../base/state.js';
import { keysOf } from '../composite/positions.js';
import { forEachKeptChange, type Kept } from '../instance/kept-edits.js';
import { KEPT, type Layout } from '../instance/layout.js';
import { type Node, nodeOf, type Reached, type Replacement } from '../instance/node.js';
import type { Key } from '../issue/refusal.js';
import { clone } from '../value/clone.js';
import { childOf, containerOf, mapParts } from '../value/parts.js';
import type { RuntimeField } from '../value/spec.js';

/** One committed change, as a watcher hears of it. */
export interface Change {
  /** Attribute names, indexes and keys, from the watched instance down. */
  readonly path: Key[];
  /** The value before; `undefined` if there was none. A list or dict comes as a plain copy. */
  readonly from: unknown;
  /** The value after; `undefined` if there is none. */
  readonly to: unknown;
}

type OpenChange = { -readonly [Name in keyof Change]: Change[Name] };

/** A way down from the watched node: the last key, and the way before it. */
type Way = { key: Key; before: Way } | undefined;

function isSimple(value: unknown): boolean {
  return Object(value) !== value;
}

/**
 * Joins the writes of one commit to the same attribute, and drops those that cancel out. A change
 * of an object, or at an index, may shift what a path means, so nothing is joined across one.
 */
function merge(changes: Change[]): Change[] {
  if (changes.length < 2) return changes;
  const merged: Change[] = [];
  const open = new Map<string, number>();
  for (const change of changes) {
    const { path, from, to } = change;
    if (!isSimple(from) || !isSimple(to) || typeof path.at(-1) === 'number') {
      if (open.size) open.clear();
      merged.push(change);
      continue;
    }
    const place = JSON.stringify(path);
    const position = open.get(place);
    if (position === undefined) open.set(place, merged.push(change) - 1);
    else merged[position] = { path, from: merged[position]?.from, to };
  }
  return merged.filter(
    ({ path, from, to }) => typeof path.at(-1) === 'number' || !Object.is(from, to),
  );
}

/** Sets or deletes an entry until the transaction is rolled back. */
function setTentatively<Value>(map: Map<Node, Value>, key: Node, value: Value | undefined): void {
  const assign = (one: Value | undefined): unknown => (one ? map.set(key, one) : map.delete(key));
  const before = map.get(key);
  assign(value);
  onRollback(() => assign(before));
}

/**
 * The changes that one watcher will hear of if the open transaction commits.
 *
 * A write that moves the items of a list is reported with two copies of the whole list. To keep
 * many such writes linear, the second one leaves its change open: it takes in all later writes to
 * that list and inside it, and gets its `to` at the end.
 */
export class ChangeLog {
  readonly #changes: OpenChange[] = [];
  /** For each list whose items have moved, the changes that last said so: one for each path. */
  #moved: Map<Node, OpenChange[]> | undefined;
  /** Like `#moved`, it is made only when it is needed, which in most commits it is not. */
  #open: Map<Node, OpenChange[]> | undefined;

  /** A stored value as a watcher gets it. Containers are copied, as later writes would alter them. */
  #plain(part: RuntimeField, stored: unknown, instance: object | undefined): unknown {
    const found = childOf(part, stored);
    if (!found) return part.read(stored, instance);
    const [field, child] = found;
    if (!containerOf(field)) return child;
    const copy = mapParts(field, child, (inner, item) => this.#plain(inner, item, instance));
    // A change that comes later shows the list, so an open one must not go beyond this state.
    const node = this.#open?.size ? nodeOf(child) : undefined;
    for (const change of (node && this.#open?.get(node)) || []) change.to = copy;
    if (node && this.#open?.has(node)) setTentatively(this.#open, node, undefined);
    return copy;
  }

  #plainList(list: Node): unknown {
    return this.#plain(list.field as RuntimeField, list.target, list.instance);
  }

  /** Every path from the watched node to `source`, but for those through a list with an open change. */
  #pathsTo(source: Node, observed: Reached): Key[][] {
    const paths: Key[][] = [];
    const queue: { reached: Reached; way: Way }[] = [{ reached: observed, way: undefined }];
    for (const { reached, way } of queue) {
      const { node, through } = reached;
      if (this.#open?.has(node)) continue;
      if (node === source) {
        const path: Key[] = [];
        for (let step = way; step; step = step.before) path.push(step.key);
        paths.push(path.reverse());
      }
      for (const child of through) {
        for (const key of keysOf(node, child.node))
          queue.push({ reached: child, way: { key, before: way } });
      }
    }
    return paths;
  }

  #recordMove(list: Node, paths: Key[][], { field, key, removed, added }: Replacement): void {
    const changes = this.#changes;
    this.#moved ??= new Map();
    this.#open ??= new Map();
    const earlier = this.#moved.get(list);
    let recorded = earlier;
    if (!recorded || recorded.at(-1) !== changes.at(-1)) {
      const items = list.target as unknown as unknown[];
      const start = key as number;
      const before = items.slice(0, start).concat(removed, items.slice(start + added.length));
      const from = before.map((item) => this.#plain(field, item, list.instance));
      const to = earlier ? undefined : this.#plainList(list);
      recorded = paths.map((path) => ({ path, from, to }));
      for (const change of recorded) changes.push(change);
      setTentatively(this.#moved, list, recorded);
    }
    if (earlier) setTentatively(this.#open, list, recorded);
  }

  /** Takes note of a write that was just made to `source`, and has reached the watched node. */
  record(observed: Reached, source: Node, replacement: Replacement): void {
    const { field, key, removed, added } = replacement;
    const changes = this.#changes;
    const { length } = changes;
    const paths = this.#pathsTo(source, observed);
    if (!paths.length) return;
    onRollback(() => changes.splice(length));
    if (field.slot === KEPT) {
      const { places } = source.layout as Layout;
      forEachKeptChange(places, removed[0] as Kept, added[0] as Kept, (keys, from, to) => {
        for (const path of paths)
          changes.push({ path: [...path, ...keys], from: clone(from, 0), to: clone(to, 0) });
      });
      return;
    }
    const isList = typeof key === 'number';
    if (
      isList &&
      removed.length !== added.length &&
      key + added.length < (source.target.length as number)
    ) {
      this.#recordMove(source, paths, replacement);
      return;
    }
    const instance = source.field ? source.instance : source.target;
    const local: { last: Key; from: unknown; to: unknown }[] = [];
    const report = (offset: number): unknown =>
      local.push({
        last: isList ? key + offset : key,
        from: this.#plain(field, removed[offset], instance),
        to: this.#plain(field, added[offset], instance),
      });
    for (let offset = 0; offset < added.length; offset++) {
      if (offset >= removed.length || !Object.is(removed[offset], added[offset])) report(offset);
    }
    for (let offset = removed.length - 1; offset >= added.length; offset--) report(offset);
    for (const path of paths) {
      for (const { last, from, to } of local) changes.push({ path: [...path, last], from, to });
    }
  }

  /** The changes, once the transaction has committed. */
  finish(): Change[] {
    if (this.#open) for (const list of this.#open.keys()) this.#plainList(list);
    return merge(this.#changes);
  }
}
