import type { RuntimeField } from '../field/field.js';
import type { UrlOptions } from '../kind/format.js';
import type { NumberOptions } from '../kind/number.js';
import type { StringOptions } from '../kind/string.js';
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

function url(options: UrlOptions): JsonSchema {
  const { protocols = ['http', 'https'] } = options;
  const eitherCase = (name: string): string =>
    name.replace(':', '').replace(/./g, (sign) => {
      const cases = new Set([sign.toUpperCase(), sign.toLowerCase()]);
      return `[${[...cases].join('')}]`;
    });
  return also(text(options, 'uri'), { pattern: `^(?:${protocols.map(eitherCase).join('|')}):` });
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
export function scalarSchema({ kind, options: given, spec }: RuntimeField): JsonSchema {
  const options = given as UrlOptions & NumberOptions & { assumeUtc?: boolean };
  switch (kind) {
    case 'string':
      return text(options);
    case 'email':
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
    case 'boolean':
      return { type: 'boolean' };
    case 'oneOf':
      return literals(spec.values ?? []);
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
