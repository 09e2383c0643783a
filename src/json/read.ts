import { isOfBuiltIn } from '../base/data.js';
import { refuse, refuseWith } from '../issue/refusal.js';
import { type JsonOptions, type Source, sourceOf } from '../value/source.js';
import { hasHugeNumber, withExactIntegers } from './inexact-numbers.js';

function decode(bytes: Uint8Array): string {
  // JSON starts with an ASCII character, so without a byte-order mark a zero byte tells UTF-16.
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0
      ? 'utf-16be'
      : first === 0xff || second === 0
        ? 'utf-16le'
        : 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

function syntaxErrorIn(text: string): string {
  try {
    JSON.parse(text);
    return '';
  } catch (error) {
    return `${error}`;
  }
}

/** The line and column of a syntax error, where the engine's message leads to them. */
function placeOfError(text: string): string {
  const message = syntaxErrorIn(text);
  let position = Number(/JSON at position (\d+)( \(.*\))?$/.exec(message)?.[1]);
  if (/(valid JSON|JSON input)$/.test(message)) {
    // V8 gives no position for a stray character. A binary search finds the longest start of the
    // text that does not have this error.
    position = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2) {
      const end = position + step;
      if (end <= text.length && !syntaxErrorIn(text.slice(0, end)).endsWith('valid JSON'))
        position = end;
    }
  }
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return position >= 0 ? ` at line ${lines.length}, column ${`${lines.at(-1)}`.length + 1}` : '';
}

/**
 * What `accept` makes of JSON as it is saved, or a `Refusal` that quotes none of it: it may hold a
 * secret. `outer` is the source of the cell that it stands in.
 */
export function acceptJson(
  saved: unknown,
  outer: { text?: JsonOptions | undefined; attempts?: Source['attempts'] },
  accept: (data: unknown, source: Source) => unknown,
): unknown {
  let text = saved;
  if (typeof text !== 'string') {
    if (!ArrayBuffer.isView(saved) && !isOfBuiltIn(saved, 'ArrayBuffer')) {
      return refuse('type', 'JSON as text or bytes', saved, 'string');
    }
    try {
      const view = ArrayBuffer.isView(saved) ? saved : new DataView(saved as ArrayBuffer);
      text = decode(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    } catch {
      return refuseWith('format', 'expected bytes in UTF-8 or UTF-16', 'encoding');
    }
  }
  const json = (text as string).replace(/^\uFEFF/, '');
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    const problem = `expected JSON, got text with a syntax error${placeOfError(json)}`;
    return refuseWith('format', problem, 'json');
  }
  const isInexact = hasHugeNumber(data);
  return accept(
    isInexact ? withExactIntegers(data, json) : data,
    sourceOf(isInexact ? 'inexact' : 'json', undefined, false, outer.attempts, {
      json,
      roundNumbers: outer.text?.roundNumbers,
    }),
  );
}
