import { type OptionTypes, readOptions } from '../base/options.js';
import { readMessages } from '../issue/validation-error.js';

/** The options that every field takes, with their types. */
export const FIELD_OPTIONS: OptionTypes = {
  optional: 'boolean',
  nullable: 'boolean',
  default: 'any',
  fallback: 'function',
  once: 'boolean',
  convert: 'function',
  takes: 'object',
  check: 'function',
  message: 'string|function|object',
  doc: 'string',
  examples: 'array',
  deprecated: 'boolean|string',
  path: 'string|array',
};

/** The options of a field: the common ones, and `own`. */
export function fieldOptions<Options>(kind: string, options: unknown, own?: OptionTypes): Options {
  const checked = readOptions(
    kind,
    options as Options,
    own ? { ...own, ...FIELD_OPTIONS } : FIELD_OPTIONS,
  );
  const { message } = checked as { message?: unknown };
  if (typeof message === 'object') readMessages(`${kind}: option message`, message);
  return checked;
}
