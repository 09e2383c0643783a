// Giving a new instance its brand and its slots.

import { INSTANCE_BRAND } from '../base/protocol.js';
import { loading } from '../base/state.js';
import type { Layout, ModelInstance } from './layout.js';
import { SLOTS } from './own-keys.js';
import { NO_TIE, SPENT_TIE } from './tie.js';

/** The members of a layout that fill an instance. */
export type Filling = Pick<Layout, 'fill' | 'argumentFor'>;

/** Gives a new instance its first key and, with `enumerable`, the hidden home of its slots. */
export function brand(instance: ModelInstance, { hasOwnRules, enumerable, fields }: Layout): void {
  if (hasOwnRules || enumerable)
    Object.defineProperty(instance, INSTANCE_BRAND, {
      value: hasOwnRules ? SPENT_TIE : NO_TIE,
      configurable: true,
      enumerable: !enumerable,
    });
  else instance[INSTANCE_BRAND] = NO_TIE;
  if (enumerable)
    Object.defineProperty(instance, SLOTS, { value: new Array(fields.length), writable: true });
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
