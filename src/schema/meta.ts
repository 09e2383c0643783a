import { assertArgument } from '../base/arguments.js';
import { isPlainObject } from '../base/data.js';
import { frozenJson } from '../kind/json.js';
import type { JsonSchema } from './subschemas.js';

/** Keywords that only describe, so that `meta` may say them in place of a nested model or a secret. */
const DESCRIBING = ['title', 'description', '$comment'];

/**
 * A schema with the keywords of the option `meta`. `ofRules` is the schema of the field's own
 * rules, which `schema` may have wrapped, as in an `anyOf` with `null`.
 */
export function withMeta(
  subject: string,
  schema: JsonSchema,
  meta: object | undefined,
  ofRules = schema,
): JsonSchema {
  if (!meta) return schema;
  const keywords = frozenJson(meta, 0);
  assertArgument(
    isPlainObject(keywords),
    subject,
    'option meta: expected an object of JSON values',
  );
  for (const keyword of Object.keys(keywords)) {
    const isSet = Object.hasOwn(schema, keyword) || Object.hasOwn(ofRules, keyword);
    const problem = `option meta: ${keyword} is set by its own rules`;
    assertArgument(!isSet || DESCRIBING.includes(keyword), subject, problem);
  }
  return { ...schema, ...keywords };
}
