import { assertArgument } from '../base/arguments.js';
import type { Place, RuntimeField } from '../value/spec.js';

/** The fields that stand at or under a claim. */
export function fieldsUnder(claim: RuntimeField | Place): RuntimeField[] {
  return claim instanceof Map ? [...claim.values()].flatMap(fieldsUnder) : [claim];
}

/** The tree of the fields' paths. Two fields cannot claim one place, or one inside the other. */
export function placesOf(fields: readonly RuntimeField[]): Place {
  const root: Place = new Map();
  for (const field of fields) {
    let place = root;
    field.path.forEach((key, index, path) => {
      const isLast = index === path.length - 1;
      const taken = place.get(key);
      if (taken && (isLast || !(taken instanceof Map))) {
        const names = `${fieldsUnder(taken)[0]?.name} and ${field.name}`;
        assertArgument(false, 'model', `${names} both claim ${path.slice(0, index + 1).join('.')}`);
      }
      const claim = taken ?? (isLast ? field : new Map());
      place.set(key, claim);
      place = claim as Place;
    });
  }
  return root;
}
