// What it takes to construct one class. A subclass may add a constructor or class fields to its
// model, so this is worked out for each class, when its first instance is made.

import { isInherited } from '../base/data.js';
import { INSTANCE_BRAND, LAYOUT, type Properties } from '../base/protocol.js';
import { chainOf } from '../descriptor/lookup.js';
import type { Layout, ModelType } from '../instance/layout.js';
import { ownAccessor } from '../instance/own-keys.js';
import { NO_TIE } from '../instance/tie.js';
import { flatKeysOf } from '../text/record.js';
import { BLANK, type ClassPlan } from './class-plan.js';
import { examine } from './hidden-attributes.js';

/**
 * After a class's seventh instance, V8 takes back the room that no live instance uses. If those had
 * all been collected by then, every later one of a wide model would be a dictionary. So the first
 * ones are made here, at once. The one that is returned keeps its layout alive.
 */
function reserveRoom(type: ModelType, { storedFields }: Layout): object {
  const Root = chainOf(type).findLast((level) => LAYOUT in level) as ModelType;
  const first: Properties = Reflect.construct(Root, [BLANK], type);
  // A slot that has held `undefined` shares its numbers and does not copy them. That is slower to
  // write and smaller, and V8 makes the same choice for a plain object from 128 keys on.
  const sharesNumbers = storedFields.length >= 128;
  first[INSTANCE_BRAND] = NO_TIE;
  for (const { slot } of storedFields) first[sharesNumbers ? slot : Symbol()] = undefined;
  for (let count = 1; count < 8; count++) Reflect.construct(Root, [BLANK], type);
  return first;
}

const plans = /* @__PURE__ */ new WeakMap<object, ClassPlan>();

/** The plan of a class. It throws, each time, if a member of the class hides an attribute. */
export function planOf(type: ModelType): ClassPlan {
  const known = plans.get(type);
  if (known) return known;
  const layout = type[LAYOUT];
  const plan: ClassPlan = {
    type,
    layout,
    hasConstructor: false,
    runsUserCode: false,
    suspectInstances: 0,
    ownAccessors: layout.enumerable
      ? layout.fields.map(({ name }) => ownAccessor(type.prototype, name))
      : undefined,
    flatKeys: flatKeysOf(layout),
    plainKeys: layout.fields.map(({ path: [key, more] }) =>
      more || isInherited(`${key}`) ? undefined : key,
    ),
  };
  examine(plan);
  if (layout.fields.length > 10 && !layout.enumerable) plan.throwaway = reserveRoom(type, layout);
  plans.set(type, plan);
  return plan;
}
