import { Refusal } from '../issue/refusal.js';
import type { TextOptions } from '../value/source.js';
import { booleanFromText } from './boolean.js';
import { integerFromText, numberFromText } from './number.js';

/** Reads text as itself, as a number or as a boolean: the first of these that is allowed. */
export function oneOfFromText(
  allowed: ReadonlySet<unknown>,
): (text: string, options: TextOptions) => unknown {
  const values = [...allowed];
  if (values.every((value) => typeof value === 'string')) return (text) => text;
  const numbers = values.filter((value) => typeof value === 'number');
  const toNumber = numbers.every(Number.isInteger) ? integerFromText : numberFromText;
  return (text, options) => {
    if (allowed.has(text)) return text;
    const number = numbers.length ? toNumber(text, options) : undefined;
    if (allowed.has(number)) return number;
    if (number instanceof Refusal && number.problems[0]?.code === 'decimal') return number;
    const flag = booleanFromText(text);
    return allowed.has(flag) ? flag : text;
  };
}
