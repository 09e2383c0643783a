import { assertArgument } from '../base/arguments.js';
import { createField } from '../field/field.js';
import { rule } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import type { FieldFactory, TextOptions } from '../field/types.js';
import { type Refusal, refuse } from '../issue/refusal.js';
import { comparing, natural, type RangeOptions, rangeOptions, rangeRules } from './range.js';

/** Whether a value is `YYYY-MM-DD` and names a day of the Gregorian calendar. */
export function isDay(value: unknown): boolean {
  if (typeof value !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(value)) return false;
  const year = +value.slice(0, 4);
  const month = +value.slice(5, 7);
  const day = +value.slice(8);
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const last = month === 2 ? (leap ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
  return month >= 1 && month <= 12 && day >= 1 && day <= last;
}

/** Rewrites a day at the start of `text` as `YYYY-MM-DD`, if its order is known. */
export function dayFromText(text: string, { dateOrder }: TextOptions): string | Refusal {
  const match = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})(?!\d)/.exec(text);
  if (!match) return text;
  const [whole, first = '', , second = '', third = ''] = match;
  let parts = [first, second, third];
  if (first.length < 4) {
    if (!dateOrder) {
      return refuse('dateOrder', "YYYY-MM-DD, or the option dateOrder: 'dmy' or 'mdy'", text);
    }
    parts = [...'ymd'].map((letter) => parts[dateOrder.indexOf(letter)] as string);
  }
  if (parts[0]?.length !== 4)
    return refuse('format', 'a date with a four-digit year', text, 'date');
  return parts.map((part) => part.padStart(2, '0')).join('-') + text.slice(whole.length);
}

/** A field of calendar days, held as `YYYY-MM-DD`. Limits are written the same way. */
export const date: FieldFactory<string, string, string, RangeOptions<string>> = (
  given?: unknown,
) => {
  const options = fieldOptions<RangeOptions<string>>('date', given, rangeOptions('string'));
  const limits = rangeRules('date', options, comparing<string>(natural));
  for (const { code, limit } of limits)
    assertArgument(isDay(limit), 'date', `${code} is no YYYY-MM-DD`);
  const rules = [rule('format', 'a calendar day as YYYY-MM-DD', 'date', isDay), ...limits];
  return createField({ kind: 'date', rules, fromText: dayFromText }, options);
};
