import { assertArgument } from '../base/arguments.js';
import { holdsData, put, take } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { clone, copyInput } from '../field/clone.js';
import type { RuntimeField } from '../field/field.js';
import { gather, Refusal, refuseWith } from '../issue/refusal.js';
import { deeper } from '../issue/validation-error.js';
import { type Instance, KEPT, LAYOUT } from './layout.js';

/** One object of a model's JSON: under each key a field, or the object that holds further ones. */
export type Place = Map<string, RuntimeField | Place>;

/** The tree of the fields' paths. Two fields cannot claim one place, or one inside the other. */
export function placesOf(fields: readonly RuntimeField[]): Place {
  const root: Place = new Map();
  for (const field of fields) {
    let place = root;
    field.path.forEach((key, index, path) => {
      const last = index === path.length - 1;
      let claim = place.get(key);
      if (claim && (last || !(claim instanceof Map))) {
        while (claim instanceof Map) [claim] = claim.values();
        assertArgument(
          false,
          'model',
          `${claim?.name} and ${field.name} both claim ${path.slice(0, index + 1).join('.')}`,
        );
      }
      claim ??= last ? field : new Map();
      place.set(key, claim);
      place = claim as Place;
    });
  }
  return root;
}

/**
 * What `unknown: 'keep'` kept of one object of a document. Its layout is private, so that the order
 * of keys plays no part in equality.
 */
export class KeptKeys {
  /** The unclaimed values, and under the key of each inner place those of that place. */
  values: Properties | undefined = undefined;
  #keys: readonly string[] | undefined;
  #inner: Map<string, KeptKeys | null> | undefined;

  /** The keys that the object had, in their order. */
  get keys(): readonly string[] | undefined {
    return this.#keys;
  }

  set keys(keys) {
    this.#keys = keys;
  }

  /** What was kept of the place under a key: `null` if that was `null`, nothing if it was absent. */
  inner(key: string): KeptKeys | null | undefined {
    return this.#inner?.get(key);
  }

  keep(key: string, value: unknown): void {
    this.values ??= {};
    put(this.values, key, value);
  }

  keepInner(key: string, inner: KeptKeys | null): void {
    this.#inner ??= new Map();
    this.#inner.set(key, inner);
    if (inner?.values) this.keep(key, inner.values);
  }

  /** Reactive libraries leave an object with a tag of its own unwrapped. */
  get [Symbol.toStringTag](): string {
    return 'Rest';
  }
}

/**
 * Looks at all that no field has read: the objects on the way to the fields, and unknown keys.
 * `claims` are the keys of the input, and differ from `places` if it goes by attribute name.
 */
export function sift(
  record: Properties,
  claims: ReadonlyMap<string, RuntimeField | Place>,
  reject: boolean,
  rest: KeptKeys | undefined,
  depth: number,
  places = claims,
): Refusal | undefined {
  let all: Refusal | undefined;
  const keys = Object.keys(record);
  if (rest) rest.keys = keys;
  for (const key of keys) {
    const claim = claims.get(key);
    if (claim ? !(claim instanceof Map) : !(reject || rest)) continue;
    const value = record[key];
    let refusal: Refusal | undefined;
    if (value === undefined) continue;
    if (claim instanceof Map) {
      if (value === null) rest?.keepInner(key, null);
      else if (!holdsData(value)) refusal = refuseWith('type', 'expected an object', 'object');
      else {
        const inner = rest && new KeptKeys();
        refusal = sift(value, claim, reject, inner, depth + 1);
        if (inner) rest?.keepInner(key, inner);
      }
    } else if (!rest) refusal = refuseWith('unknown', 'is an unknown key');
    else if (places !== claims && places.has(key)) {
      refusal = refuseWith('unknown', 'is a key of the JSON form: use parse, or attribute names');
    } else {
      const copy = copyInput(value, depth + 1);
      if (copy instanceof Refusal) refusal = copy;
      else rest.keep(key, copy);
    }
    if (refusal) all = gather(all, refusal, key);
    if (all?.final) break;
  }
  return all;
}

function writeClaim(
  instance: Instance,
  claim: RuntimeField | Place,
  rest: KeptKeys | undefined,
  key: string,
  depth: number,
): unknown {
  if (!(claim instanceof Map)) return claim.toJson(claim.held(instance), depth);
  const inner = rest?.inner(key);
  const record = writePlace(instance, claim, inner ?? undefined, depth + 1);
  // An object that the document lacked is made only for a value to stand in.
  return inner || Object.keys(record).length ? record : inner;
}

/** One object of the JSON form: the keys that it came with in their order, then the new ones. */
function writePlace(
  instance: Instance,
  place: Place,
  rest: KeptKeys | undefined,
  depth: number,
): Properties {
  const record: Properties = {};
  const kept = rest?.values;
  const keys = rest?.keys ?? [];
  let claimed = 0;
  for (const key of keys) {
    const claim = place.get(key);
    const value = claim
      ? writeClaim(instance, claim, rest, key, depth)
      : kept && clone(take(kept, key), depth);
    if (claim) claimed++;
    if (value !== undefined) put(record, key, value);
  }
  if (claimed === place.size) return record;
  for (const [key, claim] of place) {
    if (keys.includes(key)) continue;
    const value = writeClaim(instance, claim, rest, key, depth);
    if (value !== undefined) put(record, key, value);
  }
  return record;
}

/** An instance as plain data in JSON shape. */
export function toDocument(instance: Instance, depth: number): Properties {
  const rest = instance[KEPT] as KeptKeys | undefined;
  return writePlace(instance, instance[LAYOUT].places, rest, deeper(depth, instance));
}
