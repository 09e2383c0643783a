import { assertArgument } from '../base/arguments.js';
import { isDay } from '../base/calendar.js';
import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { dayFromText } from '../text/date.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { comparing, natural, type RangeOptions, rangeOptions, rangeRules } from './range.js';

/** A field of calendar days, held as `YYYY-MM-DD`. Limits are written the same way. */
export const date: FieldFactory<string, string, string, RangeOptions<string>> = (
  given?: unknown,
) => {
  const options = fieldOptions<RangeOptions<string>>('date', given, rangeOptions('string'));
  const limits = rangeRules('date', options, comparing<string>(natural));
  for (const { code, limit } of limits) {
    assertArgument(isDay(limit), 'date', `${code} is no YYYY-MM-DD`);
  }
  const type = rule('format', 'a calendar day as YYYY-MM-DD', 'date', isDay);
  return createLeaf({ kind: 'date', type, limits, text: { fromText: dayFromText } }, options);
};
