import { listedValuesOf } from '../composite/union-tag.js';
import { BASE64, BASE64URL, type BytesOptions } from '../kind/bytes.js';
import { DECIMAL, type DecimalOptions, SCIENTIFIC, scaleOf } from '../kind/decimal.js';
import type { EmailOptions } from '../kind/email.js';
import type { NumberOptions } from '../kind/number.js';
import type { StringOptions } from '../kind/string.js';
import { SCHEME, schemesOf, type UrlOptions } from '../kind/url.js';
import type { RuntimeField } from '../value/spec.js';
import { also, defined, type JsonSchema } from './subschemas.js';

/** A pattern as JSON Schema reads one, with the flag `u` alone; none if it cannot be written so. */
function patternText({ source, flags, sticky }: RegExp): string | undefined {
  if (/[imsv]/.test(flags)) return undefined;
  // With `u`, only a sign that has a meaning may be escaped.
  const text = source.replace(/\\([\s\S])/g, (escaped, sign: string) =>
    /[ !"#%&',:;<=>@_`~-]/.test(sign) ? `\\x${sign.charCodeAt(0).toString(16)}` : escaped,
  );
  for (const candidate of [source, text]) {
    try {
      new RegExp(candidate, 'u');
      return sticky ? `^(?:${candidate})` : candidate;
    } catch {}
  }
  return undefined;
}

function text({ minLength, maxLength, pattern }: StringOptions, format?: string): JsonSchema {
  return defined({
    type: 'string',
    format,
    minLength,
    maxLength,
    pattern: pattern && patternText(pattern),
  });
}

function email(options: EmailOptions): JsonSchema {
  const schema = text(options, 'email');
  return options.requireDot ? also(schema, { pattern: '\\.[^@.\\]]+$' }) : schema;
}

/** The format `uri` would refuse much that is a URL, such as `|`, `[` and letters beyond ASCII. */
function url(options: UrlOptions): JsonSchema {
  const eitherCase = (name: string): string =>
    name.replace(/./g, (sign) => `[${[...new Set([sign.toUpperCase(), sign])].join('')}]`);
  const scheme = schemesOf(options)?.map(eitherCase).join('|') ?? SCHEME;
  return also(text(options), { pattern: `^(?:${scheme}):[^\\s\\\\]*$` });
}

/** A pattern counts the digits of a decimal. No keyword limits the value of text. */
function decimal(options: DecimalOptions, io: 'input' | 'output'): JsonSchema {
  const { precision } = options;
  const scale = scaleOf(options);
  const room = precision === undefined ? undefined : precision - (scale ?? 0);
  const whole = room === undefined ? '\\d+' : room ? `\\d{1,${room}}` : '0';
  if (io === 'output') {
    const fraction = scale === undefined ? '(?:\\.\\d+)?' : scale ? `\\.\\d{${scale}}` : '';
    return { type: 'string', pattern: `^-?${whole}${fraction}$` };
  }
  const zeros = room === undefined ? '' : '0*';
  const fraction = scale ? `\\d{1,${scale}}0*` : '0+';
  const plain = scale === undefined ? DECIMAL.source : `^-?${zeros}${whole}(?:\\.${fraction})?$`;
  // A limit as a double may lie on either side of the limit itself, so all are taken as inclusive.
  const { min = options.gt, max = options.lt } = options;
  const [minimum, maximum] = [min, max].map((limit) => (limit === undefined ? limit : +limit));
  const number = defined({ type: scale === 0 ? 'integer' : 'number', minimum, maximum });
  return { anyOf: [{ type: 'string', pattern: `${plain}|${SCIENTIFIC.source}` }, number] };
}

/** Four characters hold up to three bytes, so the limits on the text are a little loose. */
function bytes({ minLength, maxLength, encoding = 'base64' }: BytesOptions): JsonSchema {
  const padded = (count: number): number => Math.ceil(count / 3) * 4;
  const [contentEncoding, pattern, least, most] = {
    base64: ['base64', BASE64.source, padded, padded] as const,
    base64url: [
      'base64url',
      BASE64URL.source,
      (count: number) => Math.ceil((count * 4) / 3),
      padded,
    ] as const,
    hex: [
      'base16',
      '^(?:[\\da-fA-F]{2})*$',
      (count: number) => count * 2,
      (count: number) => count * 2,
    ] as const,
  }[encoding];
  return defined({
    type: 'string',
    contentEncoding,
    pattern,
    minLength: minLength && least(minLength),
    maxLength: maxLength && most(maxLength),
  });
}

function numeric(type: string, { min, max, gt, lt, multipleOf }: NumberOptions): JsonSchema {
  return defined({
    type,
    minimum: min,
    maximum: max,
    exclusiveMinimum: gt,
    exclusiveMaximum: lt,
    multipleOf,
  });
}

function integer(options: NumberOptions): JsonSchema {
  const safe = Number.MAX_SAFE_INTEGER;
  const { min = -safe, max = safe, gt = -Infinity, lt = Infinity } = options;
  const low = Math.max(min, -safe);
  const high = Math.min(max, safe);
  return numeric('integer', {
    ...options,
    min: gt < low ? low : undefined,
    max: lt > high ? high : undefined,
  });
}

function literals(values: readonly unknown[]): JsonSchema {
  const types = new Set(values.map((value) => (value === null ? 'null' : typeof value)));
  return defined({ type: types.size === 1 ? [...types][0] : undefined, enum: [...values] });
}

/** The format `date-time` demands a zone, so text that may lack one is told by its shape. */
const TIMESTAMP =
  '^\\d{4}-\\d\\d-\\d\\d[Tt ]\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?(?:[Zz]|[+-]\\d\\d:\\d\\d)?$';

/** The schema of a built-in field that holds no other. A kind that is not listed takes anything. */
export function scalarSchema(field: RuntimeField, io: 'input' | 'output'): JsonSchema {
  const { kind } = field;
  const options = field.options as UrlOptions & NumberOptions & { assumeUtc?: boolean };
  switch (kind) {
    case 'string':
      return text(options);
    case 'email':
      return email(options);
    case 'uuid':
      return text(options, kind);
    case 'url':
      return url(options);
    case 'number':
      return numeric(kind, options);
    case 'integer':
      return integer(options);
    case 'bigint':
      return { type: 'string', pattern: '^-?\\d{1,4096}$' };
    case 'decimal':
      return decimal(options, io);
    case 'bytes':
      return bytes(options);
    case 'boolean':
      return { type: 'boolean' };
    case 'oneOf':
      return literals(listedValuesOf(field));
    case 'date':
      return { type: 'string', format: 'date' };
    case 'datetime':
      return options.assumeUtc
        ? { type: 'string', pattern: TIMESTAMP }
        : { type: 'string', format: 'date-time' };
    default:
      return {};
  }
}
