// What `restore` and `diff` compare: the past of an instance or a snapshot.

import { append, isPlainObject, isRecord } from '../base/data.js';
import { INSTANCE_BRAND, LAYOUT, type Properties } from '../base/protocol.js';
import { loadersOf } from '../codegen/loaders.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { orThrow } from '../load/construct.js';
import { copyInstance } from '../load/copy-stored.js';
import type { AnyModel } from '../model/types.js';
import { pastOf } from '../operation/past.js';
import { type Snapshot, snapshot } from '../operation/snapshot.js';
import { childOf, containerOf, isChosen, resolve } from '../value/parts.js';
import { READ_VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { OPTION } from '../value/symbols.js';

/** An instance of a model, or its values as `snapshot` gives them. */
export type State<Target extends AnyModel> = Target | Snapshot<Target>;

/** The past of an instance or of a snapshot that `snapshot` has made of one; nothing for plain data. */
export function pastOfState(state: unknown): ModelInstance | undefined {
  const isInstance = isRecord(state) && LAYOUT in state;
  const past = pastOf(isInstance ? snapshot(state as never) : state);
  return past && LAYOUT in past ? (past as ModelInstance) : undefined;
}

/** Plain data with a new instance for each snapshot or instance in it, so that those lose nothing. */
function withInstances(data: unknown, depth: number): unknown {
  const past = pastOfState(data);
  if (past) return copyInstance(past, depth, new Map());
  if (depth >= MAX_DEPTH) return data;
  if (Array.isArray(data)) return data.map((item) => withInstances(item, depth + 1));
  if (!isPlainObject(data) || INSTANCE_BRAND in data) return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, item]) => [key, withInstances(item, depth + 1)]),
  );
}

/** A new instance with the values of a snapshot that has been copied or edited as plain data. */
export function loadState(type: ModelType, data: unknown): ModelInstance {
  return orThrow(type, loadersOf(type).read(withInstances(data, 0), READ_VALUES, 0));
}

/** Whether writes to `before` could make it `after`: it is of that class, and `once` is not in the way. */
function canBecome(before: ModelInstance, after: ModelInstance): boolean {
  if (before.constructor !== after.constructor) return false;
  return before[LAYOUT].fields.every((field) => {
    const first = field.options.once ? field.held(before) : undefined;
    if (first === undefined) return true;
    const second = field.held(after);
    return childOf(field, first) ? !!childOf(field, second) : field.isEqual(first, second);
  });
}

/** The instances or containers of two stored values, if the one can be changed into the other part by part. */
export function alikeChildren(
  field: RuntimeField,
  before: unknown,
  after: unknown,
): [owner: RuntimeField, before: Properties, after: Properties] | undefined {
  const [owner, left] = childOf(field, before) ?? [];
  const [other, right] = childOf(field, after) ?? [];
  if (!owner || !left || !right || !isSameOption(before, after)) return undefined;
  const isAlike = containerOf(owner)
    ? owner.spec === other?.spec
    : !containerOf(other) && canBecome(left as ModelInstance, right as ModelInstance);
  return isAlike ? [owner, left, right] : undefined;
}

function isSameOption(left: unknown, right: unknown): boolean {
  if (!isChosen(left) || !isChosen(right)) return isChosen(left) === isChosen(right);
  return left[OPTION] === right[OPTION] && isSameOption(left.value, right.value);
}

/** Whether nobody could tell two stored values apart. A secret that was sealed again is still the same. */
export function isSameValue(field: RuntimeField, before: unknown, after: unknown): boolean {
  if (Object.is(before, after) || field.isUnchanged(before, after)) return true;
  const [owner] = resolve(field, before);
  return owner.sensitive && !owner.isMutable && field.isEqual(before, after);
}

/**
 * For each item of `after`, the index of the item of `before` that it is, or -1. Items go by their
 * keys, and those that have none by their order.
 */
export function matchItems(
  owner: RuntimeField,
  before: readonly unknown[],
  after: readonly unknown[],
): number[] {
  const keyOf = containerOf(owner)?.items?.keyOf;
  if (!keyOf) return after.map((_item, index) => (index < before.length ? index : -1));
  const isInPlace = (item: unknown, index: number): boolean =>
    index < before.length && (before[index] === item || keyOf(before[index]) === keyOf(item));
  const start = after.findIndex((item, index) => !isInPlace(item, index));
  const indexes = new Map<unknown, number[]>();
  for (let index = before.length - 1; start >= 0 && index >= start; index--)
    append(indexes, keyOf(before[index]), index);
  return after.map((item, index) =>
    start < 0 || index < start ? index : (indexes.get(keyOf(item))?.pop() ?? -1),
  );
}
