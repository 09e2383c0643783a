import { assertArgument } from '../base/arguments.js';
import { isPlainObject } from '../base/data.js';
import { literal } from '../base/generate.js';
import { show } from '../base/show.js';
import { createLeaf } from '../field/field.js';
import type { Exact, FieldWith } from '../field/types.js';
import type { Hint } from '../interop/hints.js';
import { hasHugeNumber } from '../json/inexact-numbers.js';
import { oneOfFromText } from '../text/one-of.js';
import { type FieldOptions, fieldOptions } from '../value/options.js';
import { type Rule, rule } from '../value/rule.js';

type Literal = string | number | boolean | null;

/** An enum. Plain `string` keys would cover numbers, which a numeric enum maps back to its names. */
type Enum<Value> = { readonly [name: string & {}]: Value };

function isLiteral(value: unknown): boolean {
  return value === null || Number.isFinite(value) || ['string', 'boolean'].includes(typeof value);
}

/** Comparing a few strings is quicker than hashing one, if the comparison never sees another type. */
function comparisons(values: readonly unknown[]): Rule['inline'] {
  if (values.length > 8 || values.some((value) => typeof value !== 'string')) return undefined;
  return (variable) => {
    const each = values.map((value) => `${variable} === ${literal(value)}`);
    return `typeof ${variable} === 'string' && (${each.join(' || ')})`;
  };
}

/** The values of an enum. A numeric one also maps each number back to its name, which is no value. */
function enumValues(members: Record<string, unknown>): unknown[] {
  const isReverse = (key: string, value: unknown): boolean =>
    typeof value === 'string' && typeof members[value] === 'number' && `${members[value]}` === key;
  return Object.entries(members).flatMap(([key, value]) => (isReverse(key, value) ? [] : [value]));
}

/** "one of …", naming at most ten values. */
export function oneOfWords(values: readonly unknown[]): string {
  const shown = values.slice(0, 10).map(show).join(', ');
  if (values.length === 1) return shown;
  return `one of ${shown}${values.length > 10 ? ` and ${values.length - 10} more` : ''}`;
}

/**
 * A field that holds one of some strings, numbers, booleans or `null`, given as an array or an
 * enum. Its type is their union. For a choice between fields or models, use `union`.
 *
 * @example
 * const Post = a.model({ status: a.oneOf(['draft', 'published'], { default: 'draft' }) });
 * Post.parse({ status: 'lost' }); // throws expected one of "draft", "published", got "lost"
 * @throws TypeError if there are no values, a value is of another type or an option is wrong.
 */
export function oneOf<const Value extends Literal, Self = unknown, const Options = unknown>(
  values: readonly Value[] | Enum<Value> | Hint<'write oneOf([1, 2]), or for fields union([…])'>,
  options?: Exact<Options, FieldOptions<Value, Value, Self>>,
): FieldWith<NoInfer<Value>, NoInfer<Value>, NoInfer<Value>, Options, Self> {
  const listed: unknown = isPlainObject(values) ? enumValues(values) : values;
  assertArgument(
    Array.isArray(listed) && listed.length && listed.every(isLiteral),
    'oneOf',
    'expected an array of strings, numbers, booleans or null, or an enum, not empty',
  );
  const allowed = new Set<unknown>(listed);
  const all = Object.freeze([...allowed]);
  const test = (value: unknown): boolean => allowed.has(value);
  const type = rule('oneOf', oneOfWords(all), all, test, comparisons(all));
  const text = { fromText: oneOfFromText(allowed) };
  return createLeaf(
    { kind: 'oneOf', values: all, showsType: true, type, text, holdsDoubles: hasHugeNumber(all) },
    fieldOptions('oneOf', options),
  );
}
