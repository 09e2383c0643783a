// An instance as plain data in JSON shape.
import { put, take } from '../base/data.js';
import { literal } from '../base/generate.js';
import type { Properties } from '../base/protocol.js';
import { clone } from '../field/clone.js';
import { glueScope } from '../field/glue.js';
import type { FieldTable, Place, RuntimeField } from '../field/kind.js';
import { mayBeAbsent } from '../field/traits.js';
import { deeper } from '../issue/validation-error.js';
import type { KeptKeys } from './kept-keys.js';

/** Writes an instance, which stands inside `depth` objects. */
export type ToJson = (instance: object, depth: number) => Properties;

function writeClaim(
  instance: object,
  claim: RuntimeField | Place,
  kept: KeptKeys | undefined,
  key: string,
  depth: number,
): unknown {
  if (!(claim instanceof Map)) return claim.toJson(claim.held(instance), depth);
  const inner = kept?.inner(key);
  const record = writePlace(instance, claim, inner ?? undefined, depth + 1);
  // An object that the document lacked is made only for a value to stand in.
  return inner || Object.keys(record).length ? record : inner;
}

/** One object of the JSON form: the keys that it came with in their order, then the new ones. */
export function writePlace(
  instance: object,
  place: Place,
  kept: KeptKeys | undefined,
  depth: number,
): Properties {
  const record: Properties = {};
  const keptValues = kept?.values;
  const keys = kept?.keys ?? [];
  let claimed = 0;
  for (const key of keys) {
    const claim = place.get(key);
    const value = claim
      ? writeClaim(instance, claim, kept, key, depth)
      : keptValues && clone(take(keptValues, key), depth);
    if (claim) claimed++;
    if (value !== undefined) put(record, key, value);
  }
  if (claimed === place.size) return record;
  for (const [key, claim] of place) {
    if (keys.includes(key)) continue;
    const value = writeClaim(instance, claim, kept, key, depth);
    if (value !== undefined) put(record, key, value);
  }
  return record;
}

/** The generated `ToJson` of a model that keeps no keys. */
export function generateToJson({ places }: FieldTable): ToJson | undefined {
  const scope = glueScope({ deeper, put, writeClaim });
  // As far as the keys are sure to be there they stand in a literal, which V8 allocates at once.
  const sure: string[] = [];
  const others: string[] = [];
  for (const [key, claim] of places) {
    const add = (value: string): string =>
      key === '__proto__'
        ? `put(json, '__proto__', ${value});`
        : `json[${literal(key)}] = ${value};`;
    if (claim instanceof Map || claim.spec.computed) {
      const place = scope.bind(key, claim);
      others.push(`value = writeClaim(instance, ${place}, undefined, '', partDepth);
        if (value !== undefined) ${add('value')}`);
      continue;
    }
    const slot = `instance[${scope.bind(`${claim.name}_slot`, claim.slot)}]`;
    const jsonOf = (stored: string): string =>
      claim.spec.toJson
        ? `${scope.bind(`${claim.name}_toJson`, claim.toJson)}(${stored}, partDepth)`
        : stored;
    if (others.length || mayBeAbsent(claim) || key === '__proto__') {
      others.push(`value = ${slot};
        if (value !== undefined && value !== ABSENT) ${add(jsonOf('value'))}`);
    } else sure.push(`${literal(key)}: ${jsonOf(slot)},`);
  }
  return scope.run(
    'toJson',
    `return function toJson(instance, depth) {
      const partDepth = deeper(depth, instance);
      const json = {
        ${sure.join('\n')}
      };
      let value;
      ${others.join('\n')}
      return json;
    };`,
  );
}
