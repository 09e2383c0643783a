// Binary data and its forms in JSON.

/** The option `encoding` of a `bytes` field. */
export type Encoding = 'base64' | 'base64url' | 'hex';

/** The bytes that a JSON form stands for. */
export function bytesOf(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'hex') {
    const byteAt = (index: number): number =>
      Number.parseInt(text.slice(index * 2, index * 2 + 2), 16);
    return new Uint8Array(text.length / 2).map((_, index) => byteAt(index));
  }
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

/** The JSON form of bytes. */
export function textOfBytes(data: Uint8Array, encoding: Encoding): string {
  if (encoding === 'hex')
    return Array.from(data, (byte) => byte.toString(16).padStart(2, '0')).join('');
  let binary = '';
  // A call takes only so many arguments.
  for (let start = 0; start < data.length; start += 8192) {
    binary += Reflect.apply(String.fromCharCode, undefined, data.subarray(start, start + 8192));
  }
  const base64 = btoa(binary);
  if (encoding === 'base64') return base64;
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}
