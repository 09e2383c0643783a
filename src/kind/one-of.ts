import { assertArgument } from '../base/arguments.js';
import { show } from '../base/show.js';
import { createField } from '../field/field.js';
import { type Rule, rule } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import type { Exact, FieldOptions, FieldWith, TextOptions } from '../field/types.js';
import { Refusal } from '../issue/refusal.js';
import { booleanFromText } from './boolean.js';
import { plainDigits } from './number-text.js';

type Literal = string | number | boolean | null;

function isLiteral(value: unknown): boolean {
  return value === null || Number.isFinite(value) || ['string', 'boolean'].includes(typeof value);
}

/** Comparing a few strings is quicker than hashing one, if the comparison never sees another type. */
function comparisons(values: readonly unknown[]): Rule['inline'] {
  if (values.length > 8 || values.some((value) => typeof value !== 'string')) return undefined;
  return (variable) => {
    const each = values.map((value) => `${variable}===${JSON.stringify(value)}`);
    return `typeof ${variable}==='string'&&(${each.join('||')})`;
  };
}

/** "one of …", naming at most ten values. */
export function oneOfWords(values: readonly unknown[]): string {
  const shown = values.slice(0, 10).map(show).join(', ');
  if (values.length === 1) return shown;
  return `one of ${shown}${values.length > 10 ? ` and ${values.length - 10} more` : ''}`;
}

/**
 * A field that holds one of some literal values. Its type is their union.
 *
 * @example
 * a.oneOf(['draft', 'published'], { default: 'draft' })
 */
export function oneOf<const Value extends Literal, Self = unknown, const Options = unknown>(
  values: readonly Value[],
  options?: Exact<Options, FieldOptions<Value, Value, Self>>,
): FieldWith<NoInfer<Value>, NoInfer<Value>, NoInfer<Value>, Options, Self> {
  const listed = Array.isArray(values) && values.length && values.every(isLiteral);
  assertArgument(
    listed,
    'oneOf',
    'expected an array of strings, numbers, booleans or null, not empty',
  );
  const allowed = new Set<unknown>(values);
  const all = Object.freeze([...allowed]);
  const test = (value: unknown): boolean => allowed.has(value);
  const rules = [rule('oneOf', oneOfWords(all), all, test, comparisons(all))];

  function fromText(text: string, textOptions: TextOptions): unknown {
    const digits = plainDigits(text, textOptions);
    const readings = [
      text,
      digits instanceof Refusal ? text : Number(digits),
      booleanFromText(text),
    ];
    return readings.find(test) ?? text;
  }

  return createField(
    { kind: 'oneOf', values: all, rules, fromText },
    fieldOptions('oneOf', options),
  );
}
