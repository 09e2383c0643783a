// An instance or container with some new parts, each a stored form or a `Refusal`. The result is the
// same object with its writes planned, or a changed copy, or a `Refusal` with paths as JSON has them.

import { ownValue, put } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { keptFieldOf } from '../instance/kept-edits.js';
import type { KeptKeys } from '../instance/kept-keys.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { gather, type Key, Refusal, refuse } from '../issue/refusal.js';
import { assemble, refusalOf } from '../load/construct.js';
import { planOf } from '../load/plan-of.js';
import { valuesAfter } from '../operation/patch.js';
import { isMadeAgain } from '../value/compare.js';
import { childOf, mapParts } from '../value/parts.js';
import { brokenRules } from '../value/rule.js';
import { JSON_DATA } from '../value/source.js';
import type { ContainerSpec, IsDerived, RuntimeField } from '../value/spec.js';
import { checkChange } from '../write/check.js';
import { type Plan, planAttributes, planEntries, planItems, untouched } from './plan.js';
import { isSameValue } from './state.js';

/** A new instance. `valueFor` gives what it stores for each field, or a `Refusal`. */
export function build(
  type: ModelType,
  valueFor: (field: RuntimeField) => unknown,
  isDerived: IsDerived,
  others?: Refusal,
): unknown {
  const layout = type[LAYOUT];
  const keptField = keptFieldOf(layout);
  const values = layout.fields.map(valueFor);
  // All its parts are its own, so it may bind them at once.
  const construction = { plan: planOf(type), source: JSON_DATA, depth: 0, known: -1 };
  return assemble(
    construction,
    values,
    isDerived,
    undefined,
    others ?? (keptField && (valueFor(keptField) as KeptKeys)),
  );
}

/**
 * An instance with `parts` for some of its attributes. `others` is what was refused of its other
 * keys.
 */
export function changedInstance(
  plan: Plan,
  instance: ModelInstance,
  parts: ReadonlyMap<RuntimeField, unknown>,
  others?: Refusal,
): unknown {
  const type = instance.constructor as ModelType;
  const changes = new Map<RuntimeField, unknown>();
  // What is written inside is not at hand yet, so no invariant can be asked about it.
  const unsettled: [RuntimeField, Refusal][] = [];
  const hasLeader = [...parts.keys()].some(({ leads }) => leads);
  for (const [field, after] of parts) {
    const before = field.held(instance);
    if (plan && childOf(field, before) && after === before)
      unsettled.push([field, new Refusal([])]);
    else if (after instanceof Refusal || hasLeader || !isSameValue(field, before, after)) {
      const checked = checkChange(instance, field, after);
      if (checked) changes.set(field, checked === true ? after : checked);
    }
  }
  if (!plan) {
    return build(
      type,
      (field) =>
        changes.has(field) ? changes.get(field) : untouched(plan, field, field.held(instance)),
      (follower, leader) => changes.has(leader) && !changes.has(follower),
      others,
    );
  }
  if (others || [...changes.values()].some((after) => after instanceof Refusal))
    return refusalOf(
      type,
      valuesAfter(instance, new Map([...changes, ...unsettled])),
      JSON_DATA,
      others,
    );
  planAttributes(plan, instance, changes);
  return instance;
}

/** What is refused among the parts of a container, each under its key. */
export function refusalAmong(parts: Iterable<readonly [Key, unknown]>): Refusal | undefined {
  let all: Refusal | undefined;
  for (const [key, part] of parts)
    if (part instanceof Refusal && !all?.isFinal) all = gather(all, part, key);
  return all;
}

/** A new container of parts, or what its rules refuse of it. */
function checkedContainer(owner: RuntimeField, parts: object): unknown {
  const container = owner.spec as ContainerSpec;
  return (
    brokenRules(container, parts) ?? container.checkParts?.(parts as never, JSON_DATA) ?? parts
  );
}

/** A list or tuple with `items` in place of all that it has. */
export function changedItems(
  plan: Plan,
  owner: RuntimeField,
  list: readonly unknown[],
  items: unknown[],
): unknown {
  return (
    refusalAmong(items.entries()) ??
    (plan && planItems(plan, owner, list, items) ? list : checkedContainer(owner, items))
  );
}

/**
 * A dict with `parts` for some of its entries, under keys as they were given. `undefined` removes
 * an entry.
 */
export function changedEntries(
  plan: Plan,
  owner: RuntimeField,
  dict: Properties,
  parts: ReadonlyMap<string, unknown>,
): unknown {
  const { entries, partAt } = owner.spec as ContainerSpec;
  const accepted = new Map<string, unknown>();
  const results = [...parts].map(([given, part]): [string, unknown] => {
    const key = Object.hasOwn(dict, given)
      ? given
      : (entries?.acceptKey(given) as string | Refusal);
    if (key instanceof Refusal) return [given, part === undefined ? part : key];
    if (accepted.get(key) !== undefined)
      return [
        given,
        part === undefined ? part : refuse('unique', 'a key that no other key becomes', given),
      ];
    accepted.set(key, part);
    return [given, part];
  });
  const refusal = refusalAmong(results);
  if (refusal) return refusal;
  if (plan) {
    const differs = ([key, part]: [string, unknown]): boolean =>
      !isSameValue(partAt(key), ownValue(dict, key), part);
    planEntries(plan, owner, dict, [...accepted].filter(differs));
    return dict;
  }
  const copy = mapParts(owner, dict, (part, stored) => untouched(plan, part, stored)) as Properties;
  for (const [key, part] of accepted) {
    if (part === undefined) delete copy[key];
    else put(copy, key, part);
  }
  return checkedContainer(owner, copy);
}

/** `after`, unless it is only a copy of `before` in which nothing has changed. */
export function unlessMadeAgain(
  plan: Plan,
  field: RuntimeField,
  before: unknown,
  after: unknown,
): unknown {
  return plan && !(after instanceof Refusal) && isMadeAgain(field, before, after) ? before : after;
}
