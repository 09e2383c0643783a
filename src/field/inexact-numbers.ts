// Numbers of JSON text that a double would change. `JSON.parse` does not show their digits, so a
// document that has one is parsed again, and the number becomes a bigint or stays infinite.
import type { Properties } from '../base/protocol.js';
import { gather, MAX_DEPTH, Refusal, refuseWith } from '../issue/refusal.js';
import type { Source } from './source.js';

/** Whether parsed JSON has a number beyond the safe integers. V8 inlines this half of the walk. */
export function hasHugeNumber(data: unknown, depth = 0): boolean {
  if (typeof data === 'number') return Math.abs(data) >= 2 ** 53;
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

function changesDigits(digits: string): boolean {
  return `${+digits}` !== digits && hasHugeNumber(+digits);
}

/** The `data` of `text`, with a bigint for each integer that would be written with other digits. */
export function withExactIntegers(data: unknown, text: string): unknown {
  const quoted = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|([-\d][\w.+-]*)/g, (token, number) =>
    number ? `"${token}"` : token,
  );
  return replaceValues(data, JSON.parse(quoted), (value, token) => {
    const digits = typeof value === 'number' && /^(-?\d{1,4096})(\.0+)?$/.exec(`${token}`)?.[1];
    return digits && changesDigits(digits) ? BigInt(digits) : value;
  });
}

/** Data that will be held with its numbers as doubles: rounded if the caller asked, or refused. */
export function asDoubles(data: unknown, { jsonText }: Source): unknown {
  return replaceValues(data, data, (value) => {
    const isInexact =
      typeof value === 'bigint'
        ? changesDigits(`${value}`)
        : value === Infinity || value === -Infinity;
    if (!isInexact) return value;
    if (jsonText?.roundNumbers) return Number(value);
    const advice = 'a number would lose its digits: use a bigint field, or the option roundNumbers';
    return refuseWith('format', advice, 'roundNumbers');
  });
}
