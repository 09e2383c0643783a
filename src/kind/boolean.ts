import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { BOOLEAN_TEXT } from '../text/boolean.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';

/** A field of `true` or `false`. */
export const boolean: FieldFactory<boolean> = (options?: unknown) =>
  createLeaf(
    {
      kind: 'boolean',
      type: rule('type', 'a boolean', 'boolean', (value) => typeof value === 'boolean'),
      text: BOOLEAN_TEXT,
    },
    fieldOptions('boolean', options),
  );
