// A class field, or another member of a subclass, may hide an attribute from its instances. The
// source of the class tells nearly always, and a Proxy watches for the names that it does not tell.

import { ATTRIBUTE, LAYOUT } from '../base/protocol.js';
import { outlineOf, storesPrivately } from '../descriptor/class-fields.js';
import { hiddenByClassField } from '../descriptor/install.js';
import type { ModelInstance } from '../instance/layout.js';
import { RUNS_USER_CODE } from '../write/bind.js';
import type { ClassPlan } from './class-plan.js';

/** `new` does not tell whether the constructors finished, so several instances are looked at. */
const SUSPECT_INSTANCES = 16;

/** Refuses a method, or an `accessor` field, in place of an attribute. */
function assertNoHidingMember({ type, layout }: ClassPlan, prototype: object): void {
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (!layout.byName.has(name)) continue;
    const { get, set, value } = Object.getOwnPropertyDescriptor(prototype, name) ?? {};
    const stores = value || storesPrivately(`${set}`);
    if (stores && !(ATTRIBUTE in Object(get))) throw hiddenByClassField(type, name);
  }
}

/** Reads the classes that the user wrote between `type` and its models. */
export function examine(plan: ClassPlan): void {
  const { type, layout } = plan;
  const isAttribute = (name: string): boolean => layout.byName.has(name);
  for (let level = type; level[LAYOUT]; level = Object.getPrototypeOf(level)) {
    if (Object.hasOwn(level, LAYOUT)) continue;
    const outline = outlineOf(Function.prototype.toString.call(level));
    const hidden = outline.fields.find(isAttribute);
    if (hidden !== undefined) throw hiddenByClassField(type, hidden);
    assertNoHidingMember(plan, level.prototype);
    plan.hasConstructor ||= outline.hasConstructor;
    plan.runsUserCode ||= outline.addsToConstruction;
    if (outline.hasComputedField || outline.possibleFields.some(isAttribute)) {
      plan.suspectInstances = SUSPECT_INSTANCES;
    }
  }
  if (plan.runsUserCode) Reflect.defineProperty(type.prototype, RUNS_USER_CODE, { value: true });
}

/**
 * Class fields are defined after the model's constructor has returned, so where the source does not
 * tell their names, only a Proxy can see one hide an attribute.
 */
export function watchClassFields(instance: ModelInstance, plan: ClassPlan): ModelInstance {
  plan.suspectInstances--;
  return new Proxy(instance, {
    defineProperty(target, name, descriptor) {
      if (plan.layout.byName.has(name as string) && 'value' in descriptor) {
        plan.suspectInstances = SUSPECT_INSTANCES;
        throw hiddenByClassField(plan.type, name as string);
      }
      return Reflect.defineProperty(target, name, descriptor);
    },
  });
}
