import { assertArgument } from '../base/arguments.js';
import { createField } from '../field/field.js';
import { fieldOptions } from '../field/options.js';
import { rule } from '../field/rule.js';
import type { FieldFactory, TextOptions } from '../field/types.js';
import { isDay } from './calendar.js';
import { dayFromText } from './date-text.js';
import { comparing, natural, type RangeOptions, rangeOptions, rangeRules } from './range.js';

function fromText(text: string, options: TextOptions): unknown {
  return isDay(text) ? text : dayFromText(text, options);
}

/** A field of calendar days, held as `YYYY-MM-DD`. Limits are written the same way. */
export const date: FieldFactory<string, string, string, RangeOptions<string>> = (
  given?: unknown,
) => {
  const options = fieldOptions<RangeOptions<string>>('date', given, rangeOptions('string'));
  const limits = rangeRules('date', options, comparing<string>(natural));
  for (const { code, limit } of limits) {
    assertArgument(isDay(limit), 'date', `${code} is no YYYY-MM-DD`);
  }
  const rules = [rule('format', 'a calendar day as YYYY-MM-DD', 'date', isDay), ...limits];
  return createField({ kind: 'date', rules, fromText }, options);
};
