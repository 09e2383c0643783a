// The envelope is a stored format: docs/documents.md describes it, and a test pins it.

const MARKER = 'attrium-secret:';
const KEY_ID = '[\\w.-]{1,64}';
const AFTER_MARKER = `v1:(${KEY_ID}):([\\w-]{16}):([\\w-]{22,})$`;

/** The pattern of an envelope, for JSON Schema. */
export const ENVELOPE_PATTERN = `^${MARKER}${AFTER_MARKER}`;

/** The parts of an envelope. `data` is the ciphertext followed by its tag. */
interface Envelope {
  readonly keyId: string;
  readonly nonce: Uint8Array;
  readonly data: Uint8Array;
}

function toBase64Url(bytes: Uint8Array): string {
  let binary = '';
  for (const byte of bytes) binary += String.fromCharCode(byte);
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** The bytes of text that `toBase64Url` would write; a second spelling of them is a change too. */
function fromBase64Url(text: string): Uint8Array | undefined {
  if (text.length % 4 === 1) return undefined;
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  return toBase64Url(bytes) === text ? bytes : undefined;
}

/** Whether an envelope can carry this key id. */
export function isKeyId(id: string): boolean {
  return new RegExp(`^${KEY_ID}$`).test(id);
}

/** Whether either end of a value is an envelope's, so that a damaged one is not taken for text. */
export function resemblesEnvelope(value: unknown): value is string {
  return typeof value === 'string' && (value.includes(MARKER) || !!value.match(AFTER_MARKER));
}

/** What the tag vouches for besides the ciphertext: the version, the key id and the attribute. */
export function associatedData(keyId: string, attribute: string): Uint8Array {
  return new TextEncoder().encode(`${MARKER}v1:${keyId}:${attribute}`);
}

/** An envelope as text. */
export function writeEnvelope({ keyId, nonce, data }: Envelope): string {
  return `${MARKER}v1:${keyId}:${toBase64Url(nonce)}:${toBase64Url(data)}`;
}

/** The parts of an envelope, or `undefined` if the text is none of this version. */
export function readEnvelope(text: string): Envelope | undefined {
  const [, keyId, ...encoded] = text.match(ENVELOPE_PATTERN) ?? [];
  const [nonce, data] = encoded.map(fromBase64Url);
  return keyId && nonce && data ? { keyId, nonce, data } : undefined;
}
