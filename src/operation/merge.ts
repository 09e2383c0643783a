// Works out what a merge patch would write, and all that is wrong with it, before anything is written.

import { isPlainObject, ownValue, put } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { storedFormOf } from '../composite/fallback.js';
import { editKept, type Kept, keptFieldOf, keptValue } from '../instance/kept-edits.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { nodeOf } from '../instance/node.js';
import {
  gather,
  MAX_DEPTH,
  notAnObject,
  Refusal,
  refuse,
  refuseWith,
  tooDeep,
  unknownKey,
} from '../issue/refusal.js';
import { frozenJson } from '../kind/json.js';
import { copyInstance, copyStored } from '../load/copy-stored.js';
import {
  candidatesOf,
  childOf,
  containerOf,
  layersOf,
  mapParts,
  modelOf,
  resolve,
  withResolved,
} from '../value/parts.js';
import { JSON_DATA, VALUES } from '../value/source.js';
import type { ContainerSpec, Place, RuntimeField } from '../value/spec.js';
import { checkChange } from '../write/check.js';
import { nodeToWrite } from '../write/links.js';
import { checkPartly } from '../write/verify.js';
import { mergeJson, storesNull } from './merge-json.js';
import { mergeWhole, needsConverting, valueAt } from './merge-whole.js';
import { storeAll, valuesAfter } from './patch.js';

/** What one patch comes to. */
interface MergePlan {
  /**
   * The writes to make. If it is `undefined`, nothing may be written, and the merge gives a changed
   * copy.
   */
  readonly writes: (() => void)[] | undefined;
  /** How many keys of the patch no field has taken. */
  strays: number;
}

/** The merge into one instance. */
interface Merge {
  readonly instance: ModelInstance;
  readonly plan: MergePlan;
  /** The names of the attributes that may change, if not all may. */
  readonly only: readonly string[] | undefined;
  /** The new stored forms. */
  readonly changes: Map<RuntimeField, unknown>;
  /** The fields whose new values are not at hand: they were refused, or will be written inside. */
  readonly unsettled: Set<RuntimeField>;
}

/** Refuses a key that the option `only` does not allow. */
export function refuseOutside(): Refusal {
  return refuseWith('unknown', 'is not among the keys that may be changed');
}

/** Runs `step` for each entry of a patch, and gathers what it refuses. */
function forEachEntry(
  patch: Properties,
  step: (key: string, value: unknown) => unknown,
): Refusal | undefined {
  let all: Refusal | undefined;
  for (const [key, value] of Object.entries(patch)) {
    const result = value === undefined ? undefined : step(key, value);
    if (result instanceof Refusal) all = gather(all, result, key);
    if (all?.isFinal) break;
  }
  return all;
}

/** Merges into a container that takes a patch key by key. */
function mergeEntries(
  field: RuntimeField,
  stored: Properties,
  patch: Properties,
  plan: MergePlan,
  depth: number,
): unknown {
  const { partAt, entries } = field.spec as ContainerSpec &
    Required<Pick<ContainerSpec, 'entries'>>;
  const changes = new Map<string, unknown>();
  const refusal = forEachEntry(patch, (given, value) => {
    const key = Object.hasOwn(stored, given) ? given : entries.acceptKey(given);
    const isRemoval = value === null && !storesNull(partAt(given), false);
    // No entry can have a key that is refused, so there is none to remove.
    if (key instanceof Refusal) return isRemoval ? undefined : key;
    if (changes.has(key)) return refuse('unique', 'a key that no other key becomes', given);
    const before = ownValue(stored, key);

    const after = isRemoval ? undefined : mergeValue(partAt(key), before, value, plan, depth + 1);
    changes.set(key, after);
    return after;
  });
  if (refusal) return refusal;
  if (plan.writes) {
    plan.writes.push(() => {
      for (const [key, value] of changes) entries.write(stored as never, key, value);
    });
    return stored;
  }
  const copy = mapParts(field, stored, (part, item) => copyStored(part, item, depth, new Map()));
  for (const [key, value] of changes) {
    if (value === undefined) delete (copy as Properties)[key];
    else put(copy as Properties, key, value);
  }
  return containerOf(field)?.checkParts?.(copy as never, JSON_DATA) ?? copy;
}

/** Merges into the instance or dict that a field holds. A frozen one gives way to a changed copy. */
function mergeInside(
  field: RuntimeField,
  stored: unknown,
  patch: Properties,
  plan: MergePlan,
  depth: number,
): unknown {
  const [owner, child] = childOf(field, stored) as [RuntimeField, ModelInstance];
  const isModel = owner.spec.sort === 'model';
  const node = nodeOf(child);
  const isFixed = (isModel && child[LAYOUT].frozen) || node?.refuseWrite || node?.storeStandIn;
  const inner = isFixed ? { writes: undefined, strays: 0 } : plan;
  const merged = isModel
    ? mergeInstance(child, patch, inner, depth)
    : mergeEntries(owner, child, patch, inner, depth);
  if (inner !== plan) plan.strays += inner.strays;
  return withChild(field, stored, merged);
}

/** A stored value with `result` for its instance or container: that itself, a changed copy, or a `Refusal`. */
export function withChild(field: RuntimeField, stored: unknown, result: unknown): unknown {
  if (result === resolve(field, stored)[1]) return stored;
  if (isRefusal(result))
    return layersOf(field, stored).reduceRight((all: unknown, [one]) => one.finish(all), result);
  // A write inside runs each `check` around it when it is committed, but a copy must pass them now.
  const copy = withResolved(stored, result);
  return (
    layersOf(field, copy)
      .map(([one, value]) => one.finish(value))
      .find(isRefusal) ?? copy
  );
}

function isRefusal(result: unknown): result is Refusal {
  return result instanceof Refusal;
}

/** Whether a patch names another tag, or has keys that only another option knows, and refuses. */
function isMeantForOther(inside: unknown, whole: Refusal, patch: Properties): boolean {
  if (isRefusal(inside)) return inside.problems.some(({ code }) => code === 'oneOf');
  return whole.problems.every(({ path }) => path.length && valueAt(patch, path) !== undefined);
}

/** In a union, the value stays with its option unless the patch makes it fit another one better. */
function mergeOption(
  field: RuntimeField,
  stored: unknown,
  patch: Properties,
  plan: MergePlan,
  depth: number,
): unknown {
  const attempt: MergePlan = { writes: plan.writes && [], strays: 0 };
  const inside = mergeInside(field, stored, patch, attempt, depth);
  // The model of `otherwise` would accept a tag that belongs to another option. Only parsing the
  // whole value through the union finds that out.
  const mayTakeAnyTag = layersOf(field, stored).some(([{ options }]) => options.otherwise);
  if (isRefusal(inside) ? !inside.isFinal : attempt.strays || mayTakeAnyTag) {
    const whole = mergeWhole(field, stored, patch, depth);
    const isForOther = isRefusal(whole)
      ? isMeantForOther(inside, whole, patch)
      : optionOf(field, whole) !== optionOf(field, stored);
    if (isForOther) {
      return whole;
    }
  }
  for (const write of attempt.writes ?? []) plan.writes?.push(write);
  plan.strays += attempt.strays;
  return inside;
}

/**
 * A token for the option of a union that holds a value. Values of one option have the same token.
 */
export function optionOf(field: RuntimeField, stored: unknown): unknown {
  const [{ spec }, value] = resolve(field, stored);
  if (spec.sort !== 'model') return spec;
  // The value may be of a subclass of the option.
  return candidatesOf(field).find(
    ({ spec: option }) => option.sort === 'model' && (value as object) instanceof option.model,
  );
}

/** The stored form after a patch, or a `Refusal`. It is `stored` where the writes go inside that. */
function mergeValue(
  field: RuntimeField,
  stored: unknown,
  patch: unknown,
  plan: MergePlan,
  depth: number,
): unknown {
  const [owner] = childOf(field, stored) ?? [];
  const takesKeys = owner && (modelOf(owner) ?? containerOf(owner)?.entries);
  if (!takesKeys || !isPlainObject(patch) || needsConverting(field, stored, patch, depth)) {
    return mergeWhole(field, stored, patch, depth);
  }
  if (depth >= MAX_DEPTH) return tooDeep();
  const merge = candidatesOf(field).length > 1 ? mergeOption : mergeInside;
  return merge(field, stored, patch, plan, depth);
}

/** Merges into a copy of what an attribute without a value reads as. */
function mergeFallback(
  { instance, plan }: Merge,
  field: RuntimeField,
  patch: Properties,
  depth: number,
): unknown {
  // A secret is replaced whole.
  const value =
    field.sensitive && !field.isMutable ? undefined : field.options.fallback?.(instance);
  const stored = typeof value === 'object' && value ? storedFormOf(field, value) : undefined;
  const copying: MergePlan = { writes: undefined, strays: 0 };
  const merged = mergeValue(field, isRefusal(stored) ? undefined : stored, patch, copying, depth);
  plan.strays += copying.strays;
  return merged;
}

/** `patch` is `undefined` for a removal. */
function mergeField(merge: Merge, field: RuntimeField, patch: unknown, depth: number): unknown {
  const { instance, plan, only, changes, unsettled } = merge;
  if (only && !only.includes(field.name)) {
    unsettled.add(field);
    return refuseOutside();
  }
  if (field.computation) return undefined;
  nodeToWrite(instance, field);
  const before = field.held(instance);
  // Reading tells a dict where it stands, for its messages.
  if (field.isMutable) field.read(before, instance, field.name);
  const after =
    before === undefined && isPlainObject(patch)
      ? mergeFallback(merge, field, patch, depth)
      : mergeValue(field, before, patch, plan, depth);
  const checked =
    field.isMutable && after === before ? undefined : checkChange(instance, field, after);
  if (typeof checked === 'boolean') changes.set(field, after);
  else unsettled.add(field);
  return checked;
}

/** Removes all that stands in an object on the way to fields. */
function removePlace(merge: Merge, place: Place, kept: Kept, depth: number): Refusal | undefined {
  const { instance, only } = merge;
  const keys = new Set([...place.keys(), ...(kept?.keys ?? [])]);
  return forEachEntry(Object.fromEntries([...keys].map((key) => [key, null])), (key) => {
    const claim = place.get(key);
    if (claim instanceof Map) return removePlace(merge, claim, kept?.inner(key), depth + 1);
    if (!claim) return only && refuseOutside();
    const isSet = !claim.computation && claim.held(instance) !== undefined;
    return isSet && mergeField(merge, claim, undefined, depth + 1);
  });
}

/** Merges into one object of an instance's JSON form, and gives what is kept of it afterwards. */
function mergePlace(
  merge: Merge,
  place: Place,
  kept: Kept,
  patch: Properties,
  depth: number,
): Kept | Refusal {
  const { unknown } = merge.instance[LAYOUT];
  const edits = new Map<string, unknown>();

  function mergeInner(key: string, inner: Place, value: unknown): unknown {
    const before = kept?.inner(key);
    if (value === null) return removePlace(merge, inner, before, depth + 1);
    if (!isPlainObject(value)) return notAnObject();
    return mergePlace(merge, inner, before, value, depth + 1) ?? editKept(null, inner, new Map());
  }

  function mergeUnclaimed(key: string, value: unknown): unknown {
    if (merge.only) return refuseOutside();
    if (value === null) return undefined;
    if (unknown === 'reject') return unknownKey();
    if (unknown === 'keep') {
      return frozenJson(mergeJson(keptValue(kept, key), value, [], depth + 1), depth + 1);
    }
    merge.plan.strays++;
    return undefined;
  }

  const refusal = forEachEntry(patch, (key, value) => {
    const claim = place.get(key);
    if (claim && !(claim instanceof Map)) {
      const isRemoval = value === null && !storesNull(claim, true);
      return mergeField(merge, claim, isRemoval ? undefined : value, depth + 1);
    }
    const after = claim ? mergeInner(key, claim, value) : mergeUnclaimed(key, value);
    if (after !== (claim ? kept?.inner(key) : keptValue(kept, key))) edits.set(key, after);
    return after;
  });
  return refusal ?? (edits.size && unknown === 'keep' ? editKept(kept, place, edits) : kept);
}

/** The instance, with its writes entered into the plan; or a changed copy; or a `Refusal`. */
export function mergeInstance(
  instance: ModelInstance,
  patch: Properties,
  plan: MergePlan,
  depth: number,
  only?: readonly string[],
): ModelInstance | Refusal {
  const layout = instance[LAYOUT];
  const changes = new Map<RuntimeField, unknown>();
  const keptField = keptFieldOf(layout);
  const before = keptField?.held(instance) as Kept;
  const unsettled = new Set<RuntimeField>();
  const merge = { instance, plan, only, changes, unsettled };
  const after = mergePlace(merge, layout.places, before, patch, depth);
  if (isRefusal(after)) {
    for (const field of unsettled) changes.set(field, after);
    checkPartly(instance.constructor as ModelType, valuesAfter(instance, changes), VALUES, after);
    return after;
  }
  if (keptField && after !== before) changes.set(keptField, after);
  if (!plan.writes) return copyInstance(instance, depth, new Map(), changes);
  plan.writes.push(() => storeAll(instance, changes));
  return instance;
}
