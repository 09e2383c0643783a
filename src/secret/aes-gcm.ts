import { gcm } from '@noble/ciphers/aes.js';
import { isBytes, randomBytes } from '@noble/ciphers/utils.js';
import { associatedData, isKeyId, readEnvelope, writeEnvelope } from './envelope.js';

const KEY_BYTES = 32;
const NONCE_BYTES = 12;

const SEALER = Symbol.for('attrium.sealer');

/** Puts text into envelopes and takes it out again. */
export interface Sealer {
  /** A new envelope for `text`, which opens only for the same attribute. */
  seal(text: string, attribute: string): string;
  /** The text in an envelope, or the words that end "expected …" if it does not open. */
  open(envelope: string, attribute: string): { text: string } | { expected: string };
}

/** Keys for the option `cipher` of `secret`. Only `aesGcm` makes one. */
export interface Cipher {
  /** For the type checker only. */
  readonly '~cipher': true;
}

/** The workings of a cipher. Nothing else is taken for one: `parse` would not know what it wrote. */
export function sealerOf(cipher: Cipher): Sealer {
  const sealer: Sealer | undefined = Object(cipher)[SEALER];
  if (!sealer) throw new TypeError('secret: option cipher: expected the result of aesGcm()');
  return sealer;
}

/** Copies of the keys. No message quotes what was given: it may be a key in the wrong place. */
function readKeys(keys: unknown): Map<string, Uint8Array> {
  const copies = new Map<string, Uint8Array>();
  if (typeof keys !== 'object' || !keys || isBytes(keys)) {
    throw new TypeError('aesGcm: expected { keys: { id: bytes }, current: id }');
  }
  for (const [id, key] of Object.entries(keys)) {
    if (!isKeyId(id)) {
      throw new TypeError('aesGcm: a key id has 1 to 64 letters, digits, dots, "-" or "_"');
    }
    if (!isBytes(key) || key.length !== KEY_BYTES) {
      throw new TypeError(`aesGcm: key "${id}": expected a Uint8Array of ${KEY_BYTES} bytes`);
    }
    copies.set(id, new Uint8Array(key));
  }
  return copies;
}

/**
 * A cipher that uses AES-256-GCM. It seals with the key named by `current` and opens with any of
 * `keys`, so that keys can be rotated. Each key is 32 random bytes.
 *
 * @example
 * aesGcm({ keys: { 2025: oldKey, 2026: newKey }, current: '2026' })
 */
export function aesGcm(options: {
  keys: Readonly<Record<string, Uint8Array>>;
  current: string | number;
}): Cipher {
  const { keys: given, current, ...others } = { ...options };
  const [unknown] = Object.keys(others);
  const keys = readKeys(given);
  if (unknown) throw new TypeError(`aesGcm: unknown option "${unknown}"; known: keys,current`);
  const keyId = String(current);
  const currentKey = keys.get(keyId);
  const known = [...keys.keys()].join(', ');
  if (!currentKey) throw new TypeError(`aesGcm: current must be the id of a key (${known})`);

  const sealer: Sealer = {
    seal(text, attribute) {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = gcm(currentKey, nonce, associatedData(keyId, attribute));
      return writeEnvelope({ keyId, nonce, data: cipher.encrypt(new TextEncoder().encode(text)) });
    },

    open(text, attribute) {
      const envelope = readEnvelope(text);
      if (!envelope) {
        return { expected: 'an envelope of version 1, got a changed one or another version' };
      }
      const key = keys.get(envelope.keyId);
      if (!key) {
        return {
          expected: `an envelope under a known key (${known}), got the unknown key "${envelope.keyId}"`,
        };
      }
      try {
        const cipher = gcm(key, envelope.nonce, associatedData(envelope.keyId, attribute));
        return { text: new TextDecoder().decode(cipher.decrypt(envelope.data)) };
      } catch {
        return {
          expected:
            'an envelope that decrypts, got one that was changed, or sealed for another attribute or with another key',
        };
      }
    },
  };
  return Object.freeze({ [SEALER]: Object.freeze(sealer) }) as never;
}
