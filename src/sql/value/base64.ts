/** The bytes that base64 stands for. */
export function fromBase64(text: string): Uint8Array {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

/** Bytes as base64. */
export function toBase64(data: Uint8Array): string {
  let binary = '';
  // A call takes only so many arguments.
  for (let start = 0; start < data.length; start += 8192) {
    binary += Reflect.apply(String.fromCharCode, undefined, data.subarray(start, start + 8192));
  }
  return btoa(binary);
}

/** The bytes that hexadecimal digits stand for. */
export function fromHex(text: string): Uint8Array {
  const byteAt = (index: number): number =>
    Number.parseInt(text.slice(index * 2, index * 2 + 2), 16);
  return new Uint8Array(text.length / 2).map((_, index) => byteAt(index));
}
