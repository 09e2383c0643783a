// For the kinds that never round: which numbers of JSON text `JSON.parse` has rounded.

import { type Refusal, refuseWith } from '../issue/refusal.js';
import type { Source } from '../value/source.js';
import { exactInteger, NUMBER_PARTS, TOKENS } from './inexact-numbers.js';

/** A double keeps 15 digits, unless it is tiny. */
const MAY_ROUND = /\d[\d.]{15}|\d[eE]-0*[1-9]\d\d/;

/** One spelling for the size of a number. */
function normalised(token: string): string {
  const [, whole, fraction = '', exponent] = NUMBER_PARTS.exec(token) ?? [];
  const digits = `${whole}${fraction}`.replace(/^[-0]+/, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return end ? `${digits.slice(0, end)}e${Number(exponent) + digits.length - fraction.length}` : '';
}

function findRounded(json: string): Set<number> {
  const found = new Set<number>();
  if (!MAY_ROUND.test(json)) return found;
  for (const [, token] of json.matchAll(TOKENS)) {
    if (token && normalised(token) !== normalised(`${+token}`) && !exactInteger(token))
      found.add(+token);
  }
  return found;
}

/**
 * Refuses a number that stood in JSON text with other digits. A field does not know its place in
 * the text, so this also refuses an exact number that has such a twin elsewhere in it.
 */
export function refuseRounded(input: unknown, { jsonText }: Source): Refusal | undefined {
  if (typeof input !== 'number' || !jsonText) return undefined;
  jsonText.rounded ??= findRounded(jsonText.json);
  if (!jsonText.rounded.has(input)) return undefined;
  return refuseWith('type', 'a number would lose its digits: write it as a string', 'string');
}
