// Giving a new instance its brand and its slots.

import { INSTANCE_BRAND } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { nearestProperty } from '../descriptor/lookup.js';
import type { Layout, ModelInstance } from './layout.js';
import { NO_TIE, SPENT_TIE } from './tie.js';

/** The members of a layout that fill an instance. */
export type Filling = Pick<Layout, 'fill' | 'argumentFor'>;

/**
 * Gives a new instance its first key. With `enumerable`, that and the slots are hidden: they would
 * travel with a spread and undo it. Only the kept keys, which have no attribute, stay in sight.
 */
export function brand(instance: ModelInstance, { hasOwnRules, enumerable, fields }: Layout): void {
  if (hasOwnRules || enumerable)
    Object.defineProperty(instance, INSTANCE_BRAND, {
      value: hasOwnRules ? SPENT_TIE : NO_TIE,
      configurable: true,
      enumerable: !enumerable,
    });
  else instance[INSTANCE_BRAND] = NO_TIE;
  if (!enumerable) return;
  for (const { slot } of fields) {
    // The slots of a live row are accessors on its prototype.
    if (!nearestProperty(instance, slot)?.set)
      Object.defineProperty(instance, slot, { writable: true });
  }
}

/** The `Filling` of a model for which no code is generated. */
export function generalFilling(layoutOf: () => Layout): Filling {
  return {
    fill(instance, values) {
      const layout = layoutOf();
      const { storedFields } = layout;
      loading.made?.add(instance);
      brand(instance, layout);
      for (let index = 0; index < storedFields.length; index++) {
        storedFields[index]?.hold(instance, values[index]);
      }
    },
    argumentFor: (values) =>
      Object.fromEntries(
        layoutOf().fields.map((field, index) => [field.name, field.read(values[index])]),
      ),
  };
}
