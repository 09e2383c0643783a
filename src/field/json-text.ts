import { refuse, refuseWith } from '../issue/refusal.js';
import { type Source, sourceOf } from './source.js';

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

/** As a kind's `fromText`: a cell of text holds JSON. `accept` knows it, and reads that itself. */
export function jsonCell(text: string): string {
  return text;
}

/**
 * What `accept` makes of JSON as it is saved, or a `Refusal` that quotes none of it: it may hold a
 * secret. `outer` is the source of the cell that it stands in.
 */
export function acceptJson(
  saved: unknown,
  outer: Partial<Source>,
  accept: (data: unknown, source: Source) => unknown,
): unknown {
  let text = saved;
  if (typeof text !== 'string') {
    if (!ArrayBuffer.isView(saved) && !(saved instanceof ArrayBuffer)) {
      return refuse('type', 'JSON as text or bytes', saved, 'string');
    }
    try {
      const view = ArrayBuffer.isView(saved) ? saved : new DataView(saved);
      text = decode(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
    } catch {
      return refuseWith('format', 'expected bytes in UTF-8 or UTF-16', 'encoding');
    }
  }
  const json = (text as string).replace(/^\uFEFF/, '');
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch (error) {
    const where = / at position \d+/.exec((error as Error).message) ?? '';
    return refuseWith('format', `expected JSON, got text with a syntax error${where}`, 'json');
  }
  return accept(data, sourceOf('json', undefined, false, outer.attempts));
}
