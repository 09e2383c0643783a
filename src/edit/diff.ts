import { assertArgument } from '../base/arguments.js';
import { isPlainObject } from '../base/data.js';
import { LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import { followerOf } from '../field/lead.js';
import type { Json } from '../field/types.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { gather, type Key, Refusal, refuseWith } from '../issue/refusal.js';
import { toError, ValidationError } from '../issue/validation-error.js';
import { copyInstance, copyStored } from '../load/copy-stored.js';
import type { AnyModel } from '../model/types.js';
import { cacheOf } from '../operation/past.js';
import { canonicalText } from '../value/canonical.js';
import { isEqual } from '../value/compare.js';
import { containerOf } from '../value/parts.js';
import { underAttribute } from '../value/secrecy.js';
import { JSON_DATA } from '../value/source.js';
import type { ContainerSpec, RuntimeField } from '../value/spec.js';
import { movesFor } from './moves.js';
import { commonEnds } from './plan.js';
import {
  alikeChildren,
  isSameValue,
  loadState,
  matchItems,
  pastOfState,
  type State,
} from './state.js';
import { Folded, type PatchOperation, pointerOf, unfoldInstance } from './unfold.js';

/** The instances that have been made of pasts, to work out their computed attributes. */
const revived = /* @__PURE__ */ new WeakMap<object, ModelInstance>();

/** A past's computed attribute. One that its field refuses has no JSON form, and so counts as absent. */
function computedIn(past: ModelInstance, field: RuntimeField): unknown {
  const cache = cacheOf(past);
  if (!field.isMutable && cache?.has(field)) return cache.get(field);
  if (!revived.has(past)) revived.set(past, copyInstance(past, 0, new Map()));
  try {
    return field.held(revived.get(past) as ModelInstance);
  } catch (error) {
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

function unfoldPast(past: ModelInstance): Properties {
  return unfoldInstance(past, (field) => {
    const stored = field.computation ? computedIn(past, field) : field.held(past);
    return stored === undefined ? undefined : new Folded(field, field.name, () => stored);
  });
}

/** The operations between two pasts of one class. */
class Comparison {
  readonly operations: PatchOperation[] = [];
  readonly #type: ModelType;

  constructor(type: ModelType) {
    this.#type = type;
  }

  /** The JSON form of a part of a document. It throws if a secret would not come back from that. */
  #jsonOf(value: unknown, path: Key[]): Json {
    if (isPlainObject(value)) {
      const entries = Object.entries(value).map(([key, one]) => [
        key,
        this.#jsonOf(one, [...path, key]),
      ]);
      return Object.fromEntries(entries);
    }
    if (!(value instanceof Folded)) return value as Json;
    const { field, attribute } = value;
    if (field.computation) return value.toJson() as Json;
    const stored = copyStored(field, value.stored, 0, new Map());
    const json = new Folded(field, attribute, () => stored).toJson();
    if (value.hasSecret) {
      const again = underAttribute(attribute, () => field.accept(json, JSON_DATA, 1));
      if (again instanceof Refusal || !field.isEqual(stored, again)) {
        const stock = 'a patch cannot carry the new value of a secret that has no cipher';
        const refusal = gather(undefined, refuseWith('secret', stock, 'cipher'), ...path);
        throw toError(this.#type, refusal);
      }
    }
    // In an array, JSON writes an absent item as `null`.
    return (json ?? null) as Json;
  }

  #put(op: 'add' | 'replace', path: Key[], value: unknown): void {
    this.operations.push({ op, path: pointerOf(path), value: this.#jsonOf(value, path) });
  }

  /**
   * Compares two objects of the JSON form. A value for which `isForced` holds is sent even if it is
   * unchanged.
   */
  #records(
    before: Properties,
    after: Properties,
    path: Key[],
    isForced?: (value: unknown) => boolean,
  ): void {
    for (const key of Object.keys(before)) {
      if (!Object.hasOwn(after, key))
        this.operations.push({ op: 'remove', path: pointerOf([...path, key]) });
    }
    for (const [key, value] of Object.entries(after)) {
      if (!Object.hasOwn(before, key)) this.#put('add', [...path, key], value);
      else if (isForced?.(value)) this.#put('replace', [...path, key], value);
      else this.#values(before[key], value, [...path, key], isForced);
    }
  }

  #values(
    before: unknown,
    after: unknown,
    path: Key[],
    isForced?: (value: unknown) => boolean,
  ): void {
    if (before instanceof Folded && after instanceof Folded) this.#folded(before, after, path);
    else if (isPlainObject(before) && isPlainObject(after))
      this.#records(before, after, path, isForced);
    else if (isPlainObject(after) || canonicalText(before) !== canonicalText(after))
      this.#put('replace', path, after);
  }

  #folded(before: Folded, after: Folded, path: Key[]): void {
    const { field } = after;
    if (Object.is(before.stored, after.stored)) return;
    if (field.computation && !field.sensitive) {
      this.#values(before.toJson(), after.toJson(), path);
      return;
    }
    const alike = alikeChildren(field, before.stored, after.stored);
    if (!alike) {
      if (!isSameValue(field, before.stored, after.stored)) this.#put('replace', path, after);
      return;
    }
    const [owner, left, right] = alike;
    const container = containerOf(owner);
    const entries = (whole: Folded, dict: Properties): Properties =>
      container?.map(dict as never, (stored, key) =>
        whole.partAt(owner, key, stored),
      ) as Properties;
    if (!container) this.instances(left as ModelInstance, right as ModelInstance, path);
    else if (container.isIndexed) this.#items(after, owner, left as never, right as never, path);
    else this.#records(entries(before, left), entries(after, right), path);
  }

  #items(
    whole: Folded,
    owner: RuntimeField,
    earlier: unknown[],
    later: unknown[],
    path: Key[],
  ): void {
    const [start, end] = commonEnds(earlier, later);
    const before = earlier.slice(start, earlier.length - end);
    const after = later.slice(start, later.length - end);
    const match = containerOf(owner)?.items?.keyOf ? matchItems : matchEnds;
    const matches = match(owner, before, after);
    const pathTo = (index: number): Key[] => [...path, start + index];
    const fold = (items: unknown[], index: number): Folded =>
      whole.partAt(owner, start + index, items[index]);
    for (const move of movesFor(before.length, matches)) {
      const at = pathTo(move.at);
      if (move.op === 'add') this.#put('add', at, fold(after, move.item));
      else if (move.op === 'remove') this.operations.push({ op: 'remove', path: pointerOf(at) });
      else
        this.operations.push({
          op: 'move',
          from: pointerOf(pathTo(move.from)),
          path: pointerOf(at),
        });
    }
    matches.forEach((from, index) => {
      if (from >= 0 && before[from] !== after[index])
        this.#folded(fold(before, from), fold(after, index), pathTo(index));
    });
  }

  instances(before: ModelInstance, after: ModelInstance, path: Key[]): void {
    // A patch that names a leader alone would have its follower derived anew.
    const followers = after[LAYOUT].leaders
      .filter((leader) => !isSameValue(leader, leader.held(before), leader.held(after)))
      .map((leader) => followerOf(after, leader));
    const isForced = (value: unknown): boolean =>
      value instanceof Folded && followers.includes(value.field);
    this.#records(unfoldPast(before), unfoldPast(after), path, isForced);
  }
}

/** Matches items without a key by position: from the end as far as they are equal, and else from the start. */
function matchEnds(owner: RuntimeField, before: unknown[], after: unknown[]): number[] {
  const shift = before.length - after.length;
  const part = (owner.spec as ContainerSpec).partAt(0);
  let end = after.length;
  while (
    shift &&
    end > 0 &&
    end + shift > 0 &&
    isEqual(part, before[end - 1 + shift], after[end - 1])
  )
    end--;
  return after.map((_item, index) =>
    index >= end ? index + shift : index < end + shift ? index : -1,
  );
}

/**
 * The JSON Patch (RFC 6902) that turns the JSON form of one state into that of another. Each is an
 * instance or a snapshot, and both are of one class. In a list with a `key`, a move is one operation.
 *
 * @example
 * const saved = a.snapshot(book);
 * book.price = 5;
 * a.diff(saved, book); // [{ op: 'replace', path: '/price', value: 5 }]
 * @throws ValidationError if a secret without a cipher has changed, since no patch could carry it.
 */
export function diff<Target extends AnyModel>(
  before: State<Target>,
  after: Target,
): PatchOperation[];
export function diff<Target extends AnyModel>(
  before: Target,
  after: State<Target>,
): PatchOperation[];
export function diff<Values extends object>(before: Values, after: Values): PatchOperation[];
export function diff(...states: unknown[]): PatchOperation[] {
  const pasts = [pastOfState(states[0]), pastOfState(states[1])];
  const type = (pasts[0] ?? pasts[1])?.constructor as ModelType | undefined;
  assertArgument(type, 'diff', 'expected an instance, or what snapshot has returned');
  const [before, after] = pasts.map(
    (past, index) => past ?? pastOfState(loadState(type, states[index])),
  ) as [ModelInstance, ModelInstance];
  if (before.constructor !== after.constructor) {
    throw new TypeError(
      `diff: expected states of one class, got ${nameOf(type)} and ${nameOf(after.constructor)}`,
    );
  }
  const comparison = new Comparison(type);
  if (before !== after) comparison.instances(before, after, []);
  return comparison.operations;
}
