import { AttributeError } from '../base/attribute-error.js';
import { LAYOUT, nameOf } from '../base/protocol.js';
import type { ModelInstance } from './layout.js';
import { fieldsUnder } from './places.js';

/** The number of single-letter edits between two names. */
function distance(left: string, right: string): number {
  let row = [...Array(right.length + 1).keys()];
  for (let i = 0; i < left.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < right.length; j++) {
      const kept = (row[j] as number) + +(left[i] !== right[j]);
      next.push(Math.min(kept, (row[j + 1] as number) + 1, (next[j] as number) + 1));
    }
    row = next;
  }
  return row[right.length] as number;
}

/** "; did you mean …?" with the attribute nearest to a misspelt name or a JSON key, or nothing if none is near. */
export function suggestion(instance: ModelInstance, name: string): string {
  const claim = instance[LAYOUT].places.get(name);
  let best = claim ? `${fieldsUnder(claim)[0]?.name}` : '';
  let least = claim ? 0 : Math.min(name.length / 2 + 1, 4);
  for (const known of instance[LAYOUT].byName.keys()) {
    const edits = distance(name.slice(0, 80).toLowerCase(), known.toLowerCase());
    if (edits < least) [best, least] = [known, edits];
  }
  return best && `; did you mean ${best}?`;
}

/** A link for the prototype chain that refuses assignments to names which nothing declares. */
export function refuseUndeclared(parent: object): object {
  return new Proxy(Object.create(parent), {
    set(target, name, value, instance) {
      if (typeof name === 'string' && !(name in instance)) {
        throw new AttributeError(instance, name, `is not declared${suggestion(instance, name)}`);
      }
      return Reflect.set(target, name, value, instance);
    },
  });
}

/** Refuses an argument that names what is no field of a model, or of an instance's. */
export function assertFieldNames(
  caller: string,
  model: ModelInstance,
  names: readonly unknown[],
): void {
  for (const name of names) {
    if (model[LAYOUT].declared.has(name as string)) continue;
    const problem = `${nameOf(model)} has no field ${String(name)}`;
    throw new TypeError(`${caller}: ${problem}${suggestion(model, String(name))}`);
  }
}
