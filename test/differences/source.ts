// Values as the source text of a program.

/** Source text that stands among data: a variable, a callback or a call. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export const code = (text: string) => new Code(text);

const isName = (key: string) => /^[a-z]\w*$/i.test(key);

/** The text that follows an object to read one of its keys. */
export const member = (key: string) => (isName(key) ? `.${key}` : `[${JSON.stringify(key)}]`);

/** An expression that makes the value anew. */
export function literal(value): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value);
  if (value instanceof Date) return `new Date(${value.getTime()})`;
  if (value instanceof Map) return `new Map(${literal([...value])})`;
  if (value instanceof Uint8Array) return `Uint8Array.of(${value.join(', ')})`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  const entries = Object.entries(value).map(
    ([key, part]) => `${isName(key) ? key : `[${literal(key)}]`}: ${literal(part)}`,
  );
  return entries.length ? `{ ${entries.join(', ')} }` : '{}';
}

/** A call whose last argument, the options, is left out if it is empty. */
export function call(callee: string, first: unknown[], options: object = {}): string {
  const all = Object.keys(options).length ? [...first, options] : first;
  return `${callee}(${all.map(literal).join(', ')})`;
}
