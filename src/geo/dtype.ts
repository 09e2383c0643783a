import { defineField, type FieldFactory } from '../index.js';

/** Each type by NumPy's name: its kind and size, its one-letter code, and its other names. */
const SPELLINGS = {
  bool: ['b1', '?', 'bool_'],
  int8: ['i1', 'b', 'byte'],
  int16: ['i2', 'h', 'short'],
  int32: ['i4', 'i', 'intc'],
  int64: ['i8', 'q', 'longlong', 'int'],
  uint8: ['u1', 'B', 'ubyte'],
  uint16: ['u2', 'H', 'ushort'],
  uint32: ['u4', 'I', 'uintc'],
  uint64: ['u8', 'Q', 'ulonglong', 'uint'],
  float16: ['f2', 'e', 'half'],
  float32: ['f4', 'f', 'single'],
  float64: ['f8', 'd', 'double', 'float'],
  complex64: ['c8', 'F', 'csingle'],
  complex128: ['c16', 'D', 'cdouble', 'complex'],
} as const;

/** NumPy's name for a numeric data type. */
export type Dtype = keyof typeof SPELLINGS;

/** An alias, so that the declarations of a user's model can spell it out. */
type TypedArrayClass = {
  new (length: number): ArrayBufferView;
  readonly BYTES_PER_ELEMENT: number;
};

function listSpellings(): Map<unknown, Dtype> {
  const names = new Map<unknown, Dtype>();
  for (const name of Object.keys(SPELLINGS) as Dtype[]) {
    const [size, code, ...others] = SPELLINGS[name];
    const ordered = ['', '<', '>', '=', '|'].flatMap((order) => [order + size, order + code]);
    for (const spelling of [name, ...others, ...ordered]) names.set(spelling, name);
  }
  return names;
}

const NAMES = /* @__PURE__ */ listSpellings();

/** The name for a typed-array class or a subclass of one; anything else as it is. */
function toText(input: unknown): unknown {
  for (let type = input; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    const [, name] = /^(?:Big)?((?:Int|Uint|Float)\d+)(?:Clamped)?Array$/.exec(type.name) ?? [];
    if (name && 'BYTES_PER_ELEMENT' in type) return name.toLowerCase();
  }
  return input;
}

/** Byte order means nothing to a type of one byte. */
function isBigEndian(text: string): boolean {
  return text.startsWith('>') && !SPELLINGS[NAMES.get(text) as Dtype][0].endsWith('1');
}

const field = /* @__PURE__ */ defineField<Dtype, TypedArrayClass | string, string, unknown, string>(
  {
    kind: 'dtype',
    sql: 'text',
    jsonSchema: () => ({ type: 'string', enum: [...NAMES.keys()] }),
    fromText: (text) => text,
    parse(input, { refuse }) {
      const text = toText(input);
      if (NAMES.has(text)) return text as string;
      const expected = 'a NumPy data type such as float32 or <f4, or a typed-array class';
      return refuse(expected, input, { code: 'format', limit: 'dtype' });
    },
    read: (text) => NAMES.get(text) as Dtype,
    identity: (text) => `${isBigEndian(text) ? '>' : ''}${NAMES.get(text)}`,
  },
);

/**
 * A field of numeric data types. It takes NumPy's spellings (`float32`, `<f4`) or a typed-array
 * class, reads as NumPy's name, and writes the spelling that it was given back to JSON.
 */
export const dtype: FieldFactory<Dtype, TypedArrayClass | string, string> = (options?: {
  default?: unknown;
}) =>
  // A class as the default would be taken for a function that makes one.
  field(
    (options?.default ? { ...options, default: toText(options.default) } : options) as never,
  ) as never;
