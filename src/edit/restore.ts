import { ownValue } from '../base/data.js';
import { LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import { loading, onRollback } from '../base/state.js';
import { followerOf } from '../field/lead.js';
import { isSameKept, type Kept } from '../instance/kept-edits.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import { KEPT, layoutOf, type ModelInstance, type ModelType } from '../instance/layout.js';
import { nodeFor, nodeOf } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import { deeper } from '../issue/validation-error.js';
import { type Copies, copyStored } from '../load/copy-stored.js';
import type { AnyModel } from '../model/types.js';
import { instanceOfPast, pastOf } from '../operation/past.js';
import { snapshot } from '../operation/snapshot.js';
import { childOf, containerOf, withResolved } from '../value/parts.js';
import type { ContainerSpec, Held, RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import {
  carryOut,
  isFixed,
  type PlannedWrite,
  planAttributes,
  planEntries,
  planItems,
  storedFallback,
  verifyAgain,
} from './plan.js';
import {
  alikeChildren,
  isSameValue,
  loadState,
  matchItems,
  pastOfState,
  type State,
} from './state.js';

/** One pass over an instance and the state that it is to have. */
class Restoration {
  readonly #copies: Copies = new Map();
  /** The state came as plain data, which has no kept keys, and has the values of fallbacks. */
  readonly #isPlain: boolean;
  /** Whether a child with several holders is written in place. Otherwise a copy takes its place. */
  readonly #writesShared: boolean;
  /** The state is an earlier one of the instance itself, and so knows which children it had. */
  readonly #isOwn: boolean;
  hasWrittenShared = false;

  constructor(isPlain: boolean, isOwn: boolean, writesShared: boolean) {
    this.#isOwn = isOwn;
    this.#isPlain = isPlain;
    this.#writesShared = writesShared;
  }

  /** The stored form that a part is to have: the one that it has, if the writes go inside that. */
  #part(
    plan: PlannedWrite[],
    part: RuntimeField,
    held: unknown,
    wanted: unknown,
    depth: number,
    isByKey = false,
  ): unknown {
    const isStranger = !isByKey && this.#isStranger(part, held, wanted);
    const original = isStranger ? this.#original(part, wanted) : undefined;
    if (original) return original;
    const alike = alikeChildren(part, held, wanted);
    if (!alike)
      return isSameValue(part, held, wanted) ? held : this.#bringBack(part, wanted, depth);
    const [owner, child, past] = alike;
    if (isCurrent(child, past)) return held;
    const { length } = plan;
    const isShared = !!nodeOf(child)?.sharers?.size;
    const isPlanned = this.#inside(plan, owner, child, past, deeper(depth, child));
    if (isPlanned && plan.length === length) return held;
    if (isPlanned && !isStranger && !isFixed(child) && (this.#writesShared || !isShared)) {
      this.hasWrittenShared ||= isShared;
      return held;
    }
    plan.length = length;
    return this.#copy(part, wanted, depth);
  }

  /**
   * Whether the part now holds another instance than in the state, one that was handed in. Others
   * may hold that instance too, so it is replaced and not written to.
   */
  #isStranger(part: RuntimeField, held: unknown, wanted: unknown): boolean {
    const child = this.#isOwn && childOf(part, held)?.[1];
    const past = childOf(part, wanted)?.[1];
    return (
      !!child &&
      !!past &&
      loading.handedIn.has(unwrap(child)) &&
      instanceOfPast(past) !== unwrap(child)
    );
  }

  /** The instance that stood there, if it was handed in and is as it was. */
  #original(part: RuntimeField, wanted: unknown): unknown {
    const past = childOf(part, wanted)?.[1];
    const original = past && instanceOfPast(past);
    const isAsItWas =
      this.#isOwn && original && loading.handedIn.has(original) && isCurrent(original, past);
    return isAsItWas ? withResolved(wanted, original) : undefined;
  }

  #bringBack(part: RuntimeField, wanted: unknown, depth: number): unknown {
    return this.#original(part, wanted) ?? this.#copy(part, wanted, depth);
  }

  #copy(part: RuntimeField, wanted: unknown, depth: number): unknown {
    return copyStored(part, wanted, depth, this.#copies);
  }

  /** Plans the writes inside a child. Tells whether it allows them. */
  #inside(
    plan: PlannedWrite[],
    owner: RuntimeField,
    child: Properties,
    past: Properties,
    depth: number,
  ): boolean {
    const container = containerOf(owner);
    if (container?.isIndexed) return this.#items(plan, owner, child as never, past as never, depth);
    if (container) this.#entries(plan, owner, child, past, depth);
    else this.attributes(plan, child as ModelInstance, past as ModelInstance, depth);
    return true;
  }

  #items(
    plan: PlannedWrite[],
    owner: RuntimeField,
    list: unknown[],
    past: unknown[],
    depth: number,
  ): boolean {
    const { partAt, items: movable } = owner.spec as ContainerSpec;
    const made: unknown[] = [];
    // Pasts are the same objects where nothing has changed.
    const present = (pastOf(nodeOf(list)?.snapshot) ?? list) as unknown[];
    const items = matchItems(owner, present, past).map((from, index) => {
      const held = list[from];
      if (from >= 0 && Object.is(present[from], past[index])) return held;
      const item =
        from < 0
          ? this.#bringBack(partAt(index), past[index], depth)
          : this.#part(
              plan,
              partAt(index),
              held,
              past[index],
              depth,
              movable?.keyOf?.(held) !== undefined,
            );
      if (item !== held) made.push(item);
      return item;
    });
    const isPlanned = planItems(plan, owner, list, items);
    planVerifying(
      plan,
      list,
      owner,
      made.map((item) => [partAt(0), item]),
    );
    return isPlanned;
  }

  #entries(
    plan: PlannedWrite[],
    owner: RuntimeField,
    dict: Properties,
    past: Properties,
    depth: number,
  ): void {
    const { partAt } = owner.spec as ContainerSpec;
    const keys = Object.keys(past);
    // A key comes last when it is added, so from the first one that is out of order, all are added again.
    const staying = Object.keys(dict).filter((key) => Object.hasOwn(past, key));
    const removals = Object.keys(dict).filter((key) => !Object.hasOwn(past, key));
    const writes: [string, unknown][] = removals.map((key) => [key, undefined]);
    const named = staying.filter((key) => !isArrayIndex(key));
    let inOrder = 0;
    let isBehind = false;
    for (const key of keys) {
      const held = ownValue(dict, key);
      const stored = this.#part(plan, partAt(key), held, past[key], depth);
      if (!isArrayIndex(key)) isBehind ||= named[inOrder++] !== key;
      const isMoved = isBehind && held !== undefined && !isArrayIndex(key);
      if (isMoved) writes.push([key, undefined]);
      if (isMoved || !Object.is(stored, held)) writes.push([key, stored]);
    }
    planEntries(plan, owner, dict, writes);
    planVerifying(
      plan,
      dict,
      owner,
      writes.map(([key, stored]) => [partAt(key), stored]),
    );
  }

  /** Whether a state that came as plain data has nothing to say of an attribute. */
  #isSilentOn(field: RuntimeField, instance: ModelInstance, state: ModelInstance): boolean {
    if (field.slot === KEPT) return !(field.held(state) as KeptKeys).values;
    if (!field.options.fallback || field.held(instance) !== undefined) return false;
    return field.isEqual(storedFallback(field, state), field.held(state));
  }

  attributes(
    plan: PlannedWrite[],
    instance: ModelInstance,
    past: ModelInstance,
    depth: number,
  ): void {
    const { storedFields, places } = instance[LAYOUT];
    const changes = new Map<RuntimeField, unknown>();
    for (const field of storedFields) {
      if (this.#isPlain && this.#isSilentOn(field, instance, past)) continue;
      const [held, wanted] = [field.held(instance), field.held(past)];
      const isSame = field.slot === KEPT && isSameKept(places, held as Kept, wanted as Kept);
      const stored = isSame ? held : this.#part(plan, field, held, wanted, depth);
      if (!Object.is(stored, held)) changes.set(field, stored);
    }
    // A follower would be derived anew, and may have had another value.
    for (const field of changes.keys()) {
      const follower = followerOf(instance, field);
      if (follower && !changes.has(follower)) changes.set(follower, follower.held(instance));
    }
    planAttributes(plan, instance, changes);
    planVerifying(plan, instance, undefined, [...changes]);
  }
}

/** Whether JavaScript keeps a key in front, in the order of numbers. */
function isArrayIndex(key: string): boolean {
  return `${+key >>> 0}` === key;
}

/** Whether an instance or container has not changed since it had a past. */
function isCurrent(child: object, past: object): boolean {
  return pastOf(nodeOf(child)?.snapshot) === past;
}

/**
 * Plans to run the rules of `parts` again at the commit. Their snapshot may have been taken inside
 * a transaction, while a rule was broken.
 */
function planVerifying(
  plan: PlannedWrite[],
  target: object,
  owner: RuntimeField | undefined,
  parts: Held[],
): void {
  function make(): void {
    for (const part of parts) verifyAgain(nodeFor(target, owner), ...part);
  }
  if (parts.length) plan.push({ target, make });
}

const STILL_DIFFERS = /* @__PURE__ */ Symbol('still differs');

/** Makes an instance equal to the past of one of its class, or with `isPlain` to one made of plain data. */
export function restoreTo(instance: ModelInstance, state: ModelInstance, isPlain: boolean): void {
  function planned(restoration: Restoration): PlannedWrite[] {
    const plan: PlannedWrite[] = [];
    // With a snapshot, each node tells at once whether it still has its past.
    snapshot(instance as never);
    restoration.attributes(plan, instance, state, 1);
    return plan;
  }
  const isOwn = instanceOfPast(state) === unwrap(instance);
  try {
    atomically(() => {
      const first = new Restoration(isPlain, isOwn, true);
      carryOut(planned(first));
      // A child that now stands in two places cannot have the different values that those places had.
      if (first.hasWrittenShared && planned(new Restoration(isPlain, isOwn, true)).length)
        throw STILL_DIFFERS;
    });
  } catch (error) {
    if (error !== STILL_DIFFERS) throw error;
    carryOut(planned(new Restoration(isPlain, isOwn, false)));
  }
}

/**
 * Makes an instance equal to a snapshot or to another instance of its class, in place, all or none.
 * Only what differs is written, and children that match stay the same objects: those of a list by
 * its `key`, or else by position.
 *
 * @example
 * const before = a.snapshot(book);
 * book.price = 5;
 * a.restore(book, before); // cancel
 * @throws ValidationError if a rule refuses a write, as `once` or the invariant of a holder may.
 */
export function restore<Target extends AnyModel>(
  instance: Target,
  state: NoInfer<State<Target>>,
): Target {
  layoutOf('restore', instance);
  const target = instance as unknown as ModelInstance;
  const type = target.constructor as ModelType;
  const past = pastOfState(state);
  if (past && past.constructor !== type) {
    throw new TypeError(
      `restore: expected a state of ${nameOf(type)}, got one of ${nameOf(past.constructor)}`,
    );
  }
  const node = linkInside(target);
  const origin = past && instanceOfPast(past);
  atomically(() => {
    const { restoredFrom } = node;
    if (origin && origin !== node.target) node.restoredFrom = origin;
    onRollback(() => Object.assign(node, { restoredFrom }));
    restoreTo(target, past ?? loadState(type, state), !past);
  });
  return instance;
}
