// Numbers of JSON text that a double would change. `JSON.parse` does not show their digits, so a
// document that has one is parsed again, and the number becomes a bigint or stays infinite.

import type { Properties } from '../base/protocol.js';
import { gather, MAX_DEPTH, Refusal, refuseWith } from '../issue/refusal.js';
import type { Source } from '../value/source.js';

/** Whether data has a number beyond the safe integers. V8 inlines this half of the walk. */
export function hasHugeNumber(data: unknown, depth = 0): boolean {
  if (typeof data === 'number' || typeof data === 'bigint')
    return Math.abs(Number(data)) >= 2 ** 53;
  return typeof data === 'object' && depth <= MAX_DEPTH && hasHugePart(data, depth + 1);
}

function hasHugePart(data: object | null, depth: number): boolean {
  if (Array.isArray(data)) {
    for (let index = 0; index < data.length; index++) {
      if (hasHugeNumber(data[index], depth)) return true;
    }
  } else {
    for (const key in data) if (hasHugeNumber((data as Properties)[key], depth)) return true;
  }
  return false;
}

/** Changes the simple values of `data` in place, and gathers the refusals. `twin` has its shape. */
function replaceValues(
  data: unknown,
  twin: unknown,
  replace: (value: unknown, twin: unknown) => unknown,
  depth = 0,
): unknown {
  if (typeof data !== 'object' || !data || depth > MAX_DEPTH) return replace(data, twin);
  let all: Refusal | undefined;
  for (const [key, value] of Array.isArray(data) ? data.entries() : Object.entries(data)) {
    const result = replaceValues(value, (twin as Properties)[key], replace, depth + 1);
    if (result instanceof Refusal) all = gather(all, result, key);
    else if (result !== value) Reflect.set(data, key, result);
    if (all?.isFinal) break;
  }
  return all ?? data;
}

/** Finds the strings and numbers of JSON text, and captures the numbers. */
export const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|([-\d][\w.+-]*)/g;

/** The sign and digits before the point of a JSON number, those after it, and its exponent. */
export const NUMBER_PARTS = /(-?\d+)\.?(\d*)e?(.*)/i;

type NumberParts = [token: string, whole: string, fraction: string, exponent: string];

/** The integer that a JSON number spells, if a double would be written with other digits. */
export function exactInteger(token: string): bigint | false {
  const [, whole, fraction, exponent] = NUMBER_PARTS.exec(token) as never as NumberParts;
  const all = whole + fraction;
  const point = whole.length + +exponent;
  // `6.02e23` leaves digits open, and so stands for a double.
  const isSpelled = point <= all.length || hasHugeNumber(+whole);
  const isHugeInteger = isSpelled && point <= 4096 && hasHugeNumber(+token) && !+all.slice(point);
  const integer = isHugeInteger && BigInt(all.slice(0, point).padEnd(point, '0'));
  return `${+token}` !== `${integer}` && integer;
}

/** The `data` of `text`, with a bigint for each integer that would be written with other digits. */
export function withExactIntegers(data: unknown, text: string): unknown {
  const quoted = text.replace(TOKENS, (token, number) => (number ? `"${token}"` : token));
  return replaceValues(
    data,
    JSON.parse(quoted),
    (value, token) => (typeof value === 'number' && exactInteger(token as string)) || value,
  );
}

/** Data that will be held with its numbers as doubles: rounded if the caller asked, or refused. */
export function asDoubles(data: unknown, { jsonText }: Source): unknown {
  return replaceValues(data, data, (value) => {
    // Only a bigint or an infinite number needs rounding or refusing.
    if (!hasHugeNumber(value) || Number.isFinite(value)) return value;
    if (jsonText?.roundNumbers) return Number(value);
    const advice = 'a number would lose its digits: use a bigint field, or the option roundNumbers';
    return refuseWith('format', advice, 'roundNumbers');
  });
}
