import { mapParts } from '../collection/container.js';
import type { RuntimeField } from '../field/field.js';
import { keysOf, type Node, type Replacement } from '../instance/node.js';
import type { Key } from '../issue/refusal.js';

/** One committed change, as a watcher hears of it. */
export interface Change {
  /** Attribute names, indexes and keys, from the watched instance down. */
  readonly path: Key[];
  /** The value before; `undefined` if there was none. A list or dict comes as a plain copy. */
  readonly from: unknown;
  /** The value after; `undefined` if there is none. */
  readonly to: unknown;
}

/** A stored value as a watcher gets it. Containers are copied, as later writes would alter them. */
function plainValue(field: RuntimeField, stored: unknown, owner: object | undefined): unknown {
  if (!field.deep || stored == null) return field.read(stored, owner);
  const { pick, part } = field.spec;
  if (pick) return plainValue(...pick(stored as never), owner);
  return part ? mapParts(field, stored, (inner, item) => plainValue(inner, item, owner)) : stored;
}

/** What a write that was just made has changed, with paths from the written node. */
function localChanges(node: Node, { field, key, removed, added }: Replacement): Change[] {
  const owner = node.field ? node.owner : node.target;
  const value = (stored: unknown): unknown => plainValue(field, stored, owner);
  if (typeof key === 'string')
    return [{ path: [key], from: value(removed[0]), to: value(added[0]) }];
  const items = node.target as unknown as unknown[];
  const end = key + added.length;
  if (removed.length !== added.length && end < items.length) {
    // The items behind have moved, so the list is reported as a whole.
    const before = items.slice(0, key).concat(removed, items.slice(end));
    return [{ path: [], from: before.map(value), to: items.map(value) }];
  }
  const changes: Change[] = [];
  const report = (offset: number): unknown =>
    changes.push({ path: [key + offset], from: value(removed[offset]), to: value(added[offset]) });
  for (let offset = 0; offset < added.length; offset++) {
    if (offset >= removed.length || !Object.is(removed[offset], added[offset])) report(offset);
  }
  for (let offset = removed.length - 1; offset >= added.length; offset--) report(offset);
  return changes;
}

/** A way down to the written node: a key, and the rest of the way. */
type Way = { key: Key; rest: Way } | undefined;

/** Every path by which `root` holds `source`. */
function pathsTo(root: Node, source: Node): Key[][] {
  const paths: Key[][] = [];
  const queue: [Node, Way][] = [[source, undefined]];
  for (const [node, way] of queue) {
    if (node === root) {
      const path: Key[] = [];
      for (let step = way; step; step = step.rest) path.push(step.key);
      paths.push(path);
    } else {
      for (const link of node.parents.length > 1 ? new Set(node.parents) : node.parents) {
        const parent = link.deref();
        if (parent)
          for (const key of keysOf(parent, node)) queue.push([parent, { key, rest: way }]);
      }
    }
  }
  return paths;
}

/** What a write that was just made to `source` has changed, with paths from `root`. */
export function changesOf(root: Node, source: Node, replacement: Replacement): Change[] {
  const changes = localChanges(source, replacement);
  if (root === source) return changes;
  return pathsTo(root, source).flatMap((above) =>
    changes.map(({ path, from, to }) => ({ path: above.concat(path), from, to })),
  );
}

function isSimple(value: unknown): boolean {
  return Object(value) !== value;
}

/**
 * Joins the writes of one commit to the same attribute, and drops those that cancel out. A change
 * of an object, or at an index, may shift what a path means, so nothing is joined across one.
 */
export function merge(changes: Change[]): Change[] {
  if (changes.length < 2) return changes;
  const merged: Change[] = [];
  const open = new Map<string, number>();
  for (const change of changes) {
    const { path, from, to } = change;
    const place = JSON.stringify(path);
    const position = open.get(place);
    if (!isSimple(from) || !isSimple(to) || typeof path.at(-1) === 'number') {
      open.clear();
      merged.push(change);
    } else if (position === undefined) open.set(place, merged.push(change) - 1);
    else merged[position] = { path, from: merged[position]?.from, to };
  }
  return merged.filter(
    ({ path, from, to }) => typeof path.at(-1) === 'number' || !Object.is(from, to),
  );
}
