import { trimmed } from '../base/data.js';
import { createLeaf, type Leaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { fieldOptions } from '../value/options.js';
import { type Rule, rule } from '../value/rule.js';
import { LENGTH_OPTIONS, type LengthOptions, lengthRules } from './length.js';

/** The options of `string` and of the formats built on it. */
export interface StringOptions extends LengthOptions {
  /** Must match somewhere in the text; anchor it to match the whole. */
  pattern?: RegExp;
  /** Removes white space from both ends before the rules. */
  trim?: boolean;
}

/** The types of `StringOptions`, to check them at run time. */
export const STRING_OPTIONS = { ...LENGTH_OPTIONS, pattern: 'RegExp', trim: 'boolean' };

function isString(value: unknown): boolean {
  return typeof value === 'string';
}

function codePoints(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}

// A code point is one or two units, so the length in units nearly always decides.
function atLeast(limit: number): (text: string) => boolean {
  return (text) => text.length >= limit * 2 - 1 || codePoints(text) >= limit;
}

function atMost(limit: number): (text: string) => boolean {
  return (text) => text.length <= limit || codePoints(text) <= limit;
}

function sureIf(comparison: string): Rule['inline'] {
  return (text, test) => `(${text}.length ${comparison} || ${test}(${text}))`;
}

/** The spec of `string`, with one more rule for a format. */
export function stringSpec(kind: string, options: StringOptions, format?: Rule): Leaf {
  const type = rule('type', 'a string', 'string', isString);
  const limits = [
    ...(format ? [format] : []),
    ...lengthRules(kind, 'character', options, atLeast, atMost, {
      minLength: (limit) =>
        limit > 1 ? sureIf(`>= ${limit * 2 - 1}`) : (text) => `${text}.length > 0`,
      maxLength: (limit) => sureIf(`<= ${limit}`),
    }),
  ];
  if (options.pattern) {
    // The flags g and y make a pattern remember where it stopped. Sticky means "at the start".
    const { source, flags, sticky } = options.pattern;
    const pattern = new RegExp(
      sticky ? `(?<![^])(?:${source})` : source,
      flags.replace(/[gy]/g, ''),
    );
    const test = (text: string): boolean => pattern.test(text);
    limits.push(rule('pattern', `text matching ${options.pattern}`, options.pattern, test));
  }
  if (!options.trim) return { kind, type, limits };
  return {
    kind,
    type,
    limits,
    text: { fromText: (text) => text },
    prepare: (input) => (typeof input === 'string' ? trimmed(input) : input),
  };
}

/**
 * A field of text. It takes the empty string unless it has a `minLength`. Lengths count code
 * points.
 *
 * @example
 * const title = a.string({ minLength: 1, maxLength: 200, trim: true });
 * a.parse(title, ' Dune '); // 'Dune'
 * @throws TypeError if an option is unknown, has the wrong type or contradicts another.
 */
export const string: FieldFactory<string, string, string, StringOptions> = (given?: unknown) => {
  const options = fieldOptions<StringOptions>('string', given, STRING_OPTIONS);
  return createLeaf(stringSpec('string', options), options);
};
