import { byteLength, MAX_NAME_BYTES } from '../dialect.js';

/** 32-bit FNV-1a, over code points. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (const letter of text) sum = Math.imul(sum ^ (letter.codePointAt(0) as number), 0x01000193);
  return (sum >>> 0).toString(16).padStart(8, '0');
}

/** As much of `start` as fits into a name of `hashedName`. */
export function namePrefix(start: string, kind: string): string {
  const letters = [...start];
  while (byteLength(`${letters.join('')}_${kind}_00000000`) > MAX_NAME_BYTES) letters.pop();
  return letters.join('');
}

/** A name for a constraint or an index that is short enough, and changes with its `definition`. */
export function hashedName(start: string, kind: string, definition: string): string {
  return `${namePrefix(start, kind)}_${kind}_${hash(definition)}`;
}
