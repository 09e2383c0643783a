import { refuse, refuseWith } from '../issue/refusal.js';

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

/** The value of JSON as it is saved, or a `Refusal` that quotes none of it: it may hold a secret. */
export function readJson(saved: unknown): unknown {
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
  try {
    return JSON.parse((text as string).replace(/^\uFEFF/, ''));
  } catch (error) {
    const where = / at position \d+/.exec((error as Error).message) ?? '';
    return refuseWith('format', `expected JSON, got text with a syntax error${where}`, 'json');
  }
}
