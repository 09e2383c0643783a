import { isRecord, put, take } from '../base/data.js';
import { generate, literal } from '../base/generate.js';
import type { Properties } from '../base/protocol.js';
import type { Layout } from '../instance/layout.js';

/** Puts one JSON form per slot together into the JSON of a whole instance. */
export type ToDocument = (forms: readonly unknown[]) => Properties;

/** A copy of a record with a value at a path. */
function withValue(record: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  const copied: Properties = isRecord(record) ? { ...record } : {};
  put(copied, key, withValue(take(copied, key), rest, value));
  return copied;
}

/** The `ToDocument` of a model. */
export function documentMakerOf({ fields, storedFields }: Layout): ToDocument {
  const isFlat =
    storedFields.length === fields.length &&
    fields.every(({ path }) => path.length === 1 && path[0] !== '__proto__');
  const entries = fields.map(({ path }, index) => `${literal(path[0])}: forms[${index}],`);
  const body = `return function toDocument(forms) {
    return {
      ${entries.join('\n')}
    };
  };`;
  const general: ToDocument = (forms) => {
    let document = forms[fields.length] ?? {};
    for (const [index, { path }] of fields.entries()) {
      if (forms[index] !== undefined)
        document = withValue(document, path, forms[index]) as Properties;
    }
    return document as Properties;
  };
  return (isFlat && generate<ToDocument>('document', {}, body)) || general;
}
