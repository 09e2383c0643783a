import type { Slots } from '../descriptor/protocol.js';
import type { Engine } from '../field/field.js';
import { demand } from '../field/options.js';
import { clone, isRecord, put, take } from '../field/plain.js';
import { gather, type Refusal, refuseWith, tooDeep } from '../field/refusal.js';
import { deeper, ValidationError } from '../field/validation-error.js';
import { type Instance, LAYOUT, REST } from './layout.js';

/** One object of a model's JSON: under each key a field, or the object that holds further ones. */
export type Place = Map<string, Engine | Place>;

/** The tree of the fields' paths. Two fields cannot claim one place, or one inside the other. */
export function placesOf(fields: readonly Engine[]): Place {
  const root: Place = new Map();
  for (const field of fields) {
    let place = root;
    field.path.forEach((key, index, path) => {
      const last = index === path.length - 1;
      let claim = place.get(key);
      if (claim && (last || !(claim instanceof Map))) {
        while (claim instanceof Map) [claim] = claim.values();
        demand(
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

/** The value at a path of a document. */
export function dig(document: Slots, path: readonly string[]): unknown {
  let value: unknown = document;
  for (const key of path) value = isRecord(value) ? take(value, key) : undefined;
  return value;
}

/**
 * What `unknown: 'keep'` kept. The unclaimed values are its own properties, by the path of their
 * object. The order of keys is private, so that it plays no part in equality.
 */
export class Rest {
  [path: string]: unknown;
  #order = new Map<string, string[] | null>();

  /** The keys that the object at a path had; `null` if it was `null`. */
  order(path: string): string[] | null | undefined {
    return this.#order.get(path);
  }

  note(path: string, keys: string[] | null): void {
    this.#order.set(path, keys);
  }

  /** Reactive libraries leave an object with a tag of its own unwrapped. */
  get [Symbol.toStringTag](): string {
    return 'Rest';
  }
}

/** Looks at all that no field has read: the objects on the way to the fields, and unknown keys. */
export function sift(
  record: Slots,
  claims: ReadonlyMap<string, Engine | Place>,
  reject: boolean,
  rest: Rest | undefined,
  depth: number,
  at = '/',
): Refusal | undefined {
  let all: Refusal | undefined;
  const keys = Object.keys(record);
  rest?.note(at, keys);
  for (const key of keys) {
    const claim = claims.get(key);
    if (claim ? !(claim instanceof Map) : !(reject || rest)) continue;
    const value = record[key];
    let refusal: Refusal | undefined;
    if (value === undefined) continue;
    if (claim instanceof Map) {
      if (value === null) rest?.note(`${at}${key}/`, null);
      else if (!isRecord(value)) refusal = refuseWith('type', 'expected an object', 'object');
      else refusal = sift(value, claim, reject, rest, depth + 1, `${at}${key}/`);
    } else if (rest) {
      try {
        rest[at] ??= {};
        put(rest[at] as Slots, key, clone(value, depth + 1));
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        refusal = tooDeep();
      }
    } else refusal = refuseWith('unknown', 'is an unknown key');
    if (refusal) all = gather(all, refusal, key);
    if (all?.final) break;
  }
  return all;
}

function writePlace(
  instance: Instance,
  place: Place,
  depth: number,
  at: string,
): Slots | null | undefined {
  const rest = instance[REST] as Rest | undefined;
  const kept = rest?.[at] as Slots | undefined;
  const order = rest?.order(at);
  const record: Slots = {};
  let empty = true;
  function emit(key: string): void {
    const claim = place.get(key);
    let value: unknown;
    if (!claim) value = kept && clone(take(kept, key), depth);
    else if (claim instanceof Map) value = writePlace(instance, claim, depth + 1, `${at}${key}/`);
    else value = claim.toJson(claim.held(instance), depth);
    if (value === undefined) return;
    put(record, key, value);
    empty = false;
  }
  order?.forEach(emit);
  for (const key of place.keys()) if (!Object.hasOwn(record, key)) emit(key);
  return empty && !order ? order : record;
}

/** An instance as plain data in JSON shape. */
export function toDocument(instance: Instance, depth: number): Slots {
  return writePlace(instance, instance[LAYOUT].places, deeper(depth, instance), '/') ?? {};
}
