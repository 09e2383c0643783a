import { activity } from '../base/state.js';
import { errorAt, keysOf } from '../composite/positions.js';
import { type ChildIndex, type Node, nodeFor, type Reached } from '../instance/node.js';
import { gather, type Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { identityOf } from '../value/compare.js';
import { childOf, leafOf } from '../value/parts.js';
import type { Source } from '../value/source.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';

/** When two items of a list count as one. */
export interface Sameness {
  /** What such items share. */
  keyOf(stored: unknown): unknown;
  /** Refuses an item that repeats an earlier one. */
  refuse(stored: unknown, source: Source): Refusal;
}

/**
 * For the option `unique`. An item that is held by reference counts as itself: its content could
 * come to repeat another's, and nobody would see it.
 */
export function sameValue(item: RuntimeField): Sameness {
  return {
    keyOf: (stored) => (leafOf(item)?.byReference ? stored : identityOf(item, stored)),
    refuse(stored) {
      if (item.isMutable) return refuseWith('unique', 'repeats an earlier item', true);
      return refuse('unique', 'an item that is not yet in the list', item.read(stored), true);
    },
  };
}

/** Refuses each item that repeats an earlier one. */
export function refuseRepeats(
  sameness: Sameness,
  items: readonly unknown[],
  source: Source,
): Refusal | undefined {
  const seen = new Set<unknown>();
  let all: Refusal | undefined;
  for (let position = 0; position < items.length && !all?.isFinal; position++) {
    const { size } = seen;
    seen.add(sameness.keyOf(items[position]));
    if (seen.size === size) all = gather(all, sameness.refuse(items[position], source), position);
  }
  return all;
}

/** Changes how often `counts` has a key, and returns the new count. */
function count(counts: Map<unknown, number>, key: unknown, change: number): number {
  const total = (counts.get(key) ?? 0) + change;
  if (total) counts.set(key, total);
  else counts.delete(key);
  return total;
}

/** How often a list holds each value, so that a write costs the same in a list of any length. */
export class UniqueIndex implements ChildIndex {
  readonly #item: RuntimeField;
  readonly #sameness: Sameness;
  readonly #counts = new Map<unknown, number>();
  /** For each item that can change inside, the key under which it is counted. */
  readonly #counted = new Map<Node, { stored: unknown; key: unknown }>();
  /** Those items by their keys, and the keys that more than one of them has. */
  readonly #nodes = new Map<unknown, Set<Node>>();
  readonly #repeated = new Set<unknown>();
  readonly #list: Node;
  readonly #changed = new Set<Node>();

  /** The index of a list's node, made on first need. */
  static of(node: Node, item: RuntimeField, sameness: Sameness): UniqueIndex {
    node.index ??= new UniqueIndex(item, sameness, node);
    return node.index as UniqueIndex;
  }

  private constructor(item: RuntimeField, sameness: Sameness, list: Node) {
    this.#sameness = sameness;
    this.#item = item;
    this.#list = list;
    this.replace([], list.target as unknown as unknown[]);
  }

  #nodeOf(stored: unknown): Node | undefined {
    const found = childOf(this.#item, stored);
    return found && nodeFor(found[1], found[0]);
  }

  #countedKey(stored: unknown): unknown {
    const node = this.#nodeOf(stored);
    return node ? this.#counted.get(node)?.key : this.#sameness.keyOf(stored);
  }

  #catchUp(): void {
    if (!this.#changed.size) return;
    for (const node of this.#changed) {
      const entry = this.#counted.get(node);
      if (entry && this.#sameness.keyOf(entry.stored) !== entry.key)
        this.replace([entry.stored], [entry.stored]);
    }
    this.#changed.clear();
  }

  noteChanged(children: readonly Reached[]): void {
    for (const { node } of children) this.#changed.add(node);
  }

  #file(node: Node, key: unknown, change: 'add' | 'delete'): void {
    const nodes = this.#nodes.get(key) ?? new Set();
    nodes[change](node);
    if (nodes.size) this.#nodes.set(key, nodes);
    else this.#nodes.delete(key);
    this.#repeated[nodes.size > 1 ? 'add' : 'delete'](key);
  }

  /** Follows a write to the list. */
  replace(removed: readonly unknown[], added: readonly unknown[]): void {
    for (const stored of removed) {
      const key = this.#countedKey(stored);
      const node = this.#nodeOf(stored);
      count(this.#counts, key, -1);
      if (!node) continue;
      this.#counted.delete(node);
      this.#file(node, key, 'delete');
    }
    for (const stored of added) {
      const key = this.#sameness.keyOf(stored);
      const node = this.#nodeOf(stored);
      count(this.#counts, key, 1);
      if (!node) continue;
      this.#counted.set(node, { stored, key });
      this.#file(node, key, 'add');
    }
  }

  /** Refuses a write, from `start` on, that would add a repeat. */
  refuseAdded(
    start: number,
    removed: readonly unknown[],
    added: readonly unknown[],
  ): Refusal | undefined {
    this.#catchUp();
    const changes = new Map<unknown, number>();
    for (const stored of removed) count(changes, this.#countedKey(stored), -1);
    const offset = added.findIndex((stored) => {
      const key = this.#sameness.keyOf(stored);
      return count(changes, key, 1) + (this.#counts.get(key) ?? 0) > 1;
    });
    if (offset < 0) return undefined;
    return gather(undefined, this.#sameness.refuse(added[offset], VALUES), start + offset);
  }

  /** Refuses the repeats that writes inside the items have made. */
  refuseChanged(): Refusal | undefined {
    this.#catchUp();
    const positions = [...this.#repeated].flatMap((key) => {
      const all = [...(this.#nodes.get(key) ?? [])].flatMap((node) => keysOf(this.#list, node));
      return (all as number[]).sort((left, right) => left - right).slice(1);
    });
    let all: Refusal | undefined;
    for (const position of positions)
      all = gather(all, this.#sameness.refuse(this.#list.target[position], VALUES), position);
    return all;
  }
}

/** Lets items repeat until the open transaction commits, which then looks at the whole list. */
export function checkAtCommit(list: Node, sameness: Sameness): void {
  // An index cannot count an instance that stands in the list twice.
  const dropIndex = (): void => {
    list.index = undefined;
  };
  function commit(): void {
    dropIndex();
    const refusal = list.isLinked && refuseRepeats(sameness, list.target as never, VALUES);
    if (refusal) throw errorAt(list, refusal);
  }
  activity.journal.push({ commit, undo: dropIndex });
}
