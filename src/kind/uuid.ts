import { createLeaf } from '../field/field.js';
import type { FieldFactory } from '../field/types.js';
import { fieldOptions } from '../value/options.js';
import { rule } from '../value/rule.js';
import { STRING_OPTIONS, type StringOptions, stringSpec } from './string.js';

// With each digit written out, V8 matches three times as fast as with counts such as {8}.
const UUID = /* @__PURE__ */ new RegExp(
  /* @__PURE__ */ '^xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx$'.replaceAll('x', '[\\da-fA-F]'),
);

function isUuid(text: string): boolean {
  return UUID.test(text);
}

/** A field of UUIDs of any version, as 8-4-4-4-12 hexadecimal digits in either case. */
export const uuid: FieldFactory<string, string, string, StringOptions> = (given?: unknown) => {
  const options = fieldOptions<StringOptions>('uuid', given, STRING_OPTIONS);
  return createLeaf(stringSpec('uuid', options, rule('format', 'a UUID', 'uuid', isUuid)), options);
};
