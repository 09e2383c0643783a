// The generated `toJSON` of one model.

import { put } from '../base/data.js';
import { literal } from '../base/generate.js';
import { type ToJson, writeClaim } from '../instance/document.js';
import { deeper } from '../issue/validation-error.js';
import type { FieldTable } from '../value/spec.js';
import { glueScope } from './accept-code.js';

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
    if (claim instanceof Map || claim.computation) {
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
    if (others.length || claim.absence.mayBeUnset || key === '__proto__') {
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
