import { createField } from '../field/field.js';
import { fieldOptions } from '../field/options.js';
import { rule } from '../field/rule.js';
import type { FieldFactory } from '../field/types.js';
import { STRING_OPTIONS, type StringOptions, stringKind } from './string.js';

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
  return createField(
    stringKind('uuid', options, rule('format', 'a UUID', 'uuid', isUuid)),
    options,
  );
};
