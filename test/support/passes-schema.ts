import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import * as a from 'attrium';
import { isGenerated, testIf } from './applies.js';
import { holderOf } from './holder.js';

/** A test that uses Ajv, which needs code generation. */
export const schemaTest = testIf(isGenerated);

/** A function that tells whether Ajv, with `options`, passes a value under the schema of a field. */
export function passesSchema(field, io = 'input', options = {}) {
  const validate = addFormats(new Ajv2020(options)).compile(
    a.toJsonSchema(holderOf(field), { io }),
  );
  return (value) => validate({ value });
}
