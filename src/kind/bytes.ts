import { createLeaf, type Leaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { refuse } from '../issue/refusal.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { LENGTH_OPTIONS, type LengthOptions, lengthRules } from './length.js';

/** The options of `bytes`. Lengths count bytes. */
export interface BytesOptions extends LengthOptions {
  /** Its form in JSON and in text. By default `'base64'`. */
  encoding?: 'base64' | 'base64url' | 'hex';
}

/**
 * Base64 whose unused bits are zero, so that equal bytes have equal text. It does not test that the
 * length divides by 4.
 */
export const BASE64 = /^[A-Za-z0-9+/]*(?:[AQgw]==|[AEIMQUYcgkosw048]=)?$/;

/** How many bytes pass as the arguments of one call. It divides by 3, so pieces need no padding. */
const PIECE = 6144;

/** `Uint8Array<ArrayBuffer>`, in words that TypeScript before 5.7 knows too. */
type OwnBytes = ReturnType<Uint8Array['slice']>;

type Input = Uint8Array | string;

/** Whether a value is base64, or a `Uint8Array` from this realm or another. */
function isInput(value: unknown): boolean {
  if (typeof value === 'string') return value.length % 4 === 0 && BASE64.test(value);
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

function byteLength(input: Input): number {
  if (typeof input !== 'string') return input.length;
  return (input.length / 4) * 3 - (input.endsWith('==') ? 2 : input.endsWith('=') ? 1 : 0);
}

function encode(data: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < data.length; start += PIECE) {
    const piece = data.subarray(start, start + PIECE);
    pieces.push(btoa(Reflect.apply(String.fromCharCode, undefined, piece)));
  }
  return pieces.join('');
}

function decode(text: string): Uint8Array {
  const binary = atob(text);
  const data = new Uint8Array(binary.length);
  for (let index = 0; index < data.length; index++) data[index] = binary.charCodeAt(index);
  return data;
}

/** Text may be in lines, in the alphabet for URLs, and without padding. */
function fromText(text: string): string {
  const plain = text.replace(/\r?\n/g, '').replaceAll('-', '+').replaceAll('_', '/');
  const padded = plain.padEnd(Math.ceil(plain.length / 4) * 4, '=');
  return isInput(padded) ? padded : text;
}

/** Base64 in the alphabet for URLs, with or without padding. */
export const BASE64URL = /^[\w-]*={0,2}$/;
/** Hexadecimal digits. There must be an even number of them. */
const HEX = /^[\da-fA-F]*$/;

/** Another form of bytes in JSON. `read` gives input for base64, or nothing if the text is not of that form. */
interface Encoding {
  read(text: string): Input | undefined;
  write(base64: string): string;
}

const ENCODINGS: Record<string, Encoding> = {
  base64url: {
    read: (text) => (BASE64URL.test(text) && isInput(fromText(text)) ? fromText(text) : undefined),
    write: (base64) => base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', ''),
  },
  hex: {
    read(text) {
      if (text.length % 2 || !HEX.test(text)) return undefined;
      return new Uint8Array(text.length / 2).map((_zero, at) =>
        Number.parseInt(text.slice(at * 2, at * 2 + 2), 16),
      );
    },
    write: (base64) =>
      Array.from(decode(base64), (byte) => byte.toString(16).padStart(2, '0')).join(''),
  },
};

/**
 * A field of binary data, which is text in JSON. Each read gives a fresh `Uint8Array`, so the way
 * to change it is to assign one.
 *
 * @example
 * a.bytes({ minLength: 32, maxLength: 32 })
 */
export const bytes: FieldFactory<OwnBytes, Uint8Array, string, BytesOptions> = (
  given?: unknown,
) => {
  const options = fieldOptions<BytesOptions>('bytes', given, {
    ...LENGTH_OPTIONS,
    encoding: "'base64'|'base64url'|'hex'",
  });
  const { encoding = 'base64' } = options;
  const type = `a Uint8Array (in JSON, ${encoding} text)`;
  // The stored form is the base64 text: nobody can change it, and it compares by value.
  const spec: Leaf = {
    kind: 'bytes',
    type: rule('type', type, 'bytes', isInput),
    limits: lengthRules<Input>(
      'bytes',
      'byte',
      options,
      (limit) => (input) => byteLength(input) >= limit,
      (limit) => (input) => byteLength(input) <= limit,
    ),
    text: { fromText },
    parse(input: Input, source) {
      if (typeof input !== 'string') return encode(input);
      // Outside JSON, a word such as 'test' is more likely a slip than base64.
      return source.json ? input : refuse('type', type, input, 'bytes');
    },
    read: decode,
  };
  const other = ENCODINGS[encoding];
  if (!other) return createLeaf(spec, options);
  const prepare: Leaf['prepare'] = (input, { json }) =>
    typeof input === 'string'
      ? ((json ? other.read(input) : undefined) ?? refuse('type', type, input, 'bytes'))
      : input;
  const text = { fromText: (cell: string) => cell.replace(/\r?\n/g, '') };
  return createLeaf({ ...spec, text, prepare, toJson: other.write }, options);
};
