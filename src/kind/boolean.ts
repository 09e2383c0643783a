import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { BOOLEAN_TEXT } from '../text/boolean.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';

/**
 * A field of `true` or `false`. Only text input, as in `parseText`, also takes `yes` and `no`, `on`
 * and `off`, or `1` and `0`.
 *
 * @example
 * const Task = a.model({ done: a.boolean({ default: false }) });
 * Task.parseText({ done: 'yes' }).done; // true
 * @throws TypeError if an option is unknown, has the wrong type or contradicts another.
 */
export const boolean: FieldFactory<boolean> = (options?: unknown) =>
  createLeaf(
    {
      kind: 'boolean',
      type: rule('type', 'a boolean', 'boolean', (value) => typeof value === 'boolean'),
      text: BOOLEAN_TEXT,
    },
    fieldOptions('boolean', options),
  );
