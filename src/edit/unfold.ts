// The JSON form of an instance, made one level at a time, so that what an edit leaves alone never
// passes through JSON.

import { put } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import type { Json } from '../field/types.js';
import { type Kept, keptFieldOf, keptValue } from '../instance/kept-edits.js';
import type { ModelInstance } from '../instance/layout.js';
import type { Key } from '../issue/refusal.js';
import { placesOfSecrets } from '../operation/merge-whole.js';
import { clone } from '../value/clone.js';
import { holdsSecret, underAttribute } from '../value/secrecy.js';
import type { ContainerSpec, Place, RuntimeField } from '../value/spec.js';

/** A stored value in a document, in place of its JSON form. */
export class Folded {
  readonly field: RuntimeField;
  /** The attribute that it stands in, to whose name an envelope is bound. */
  readonly attribute: string;
  /** It has left its place, so that only its JSON form counts. */
  isDisplaced = false;
  /** The instance whose attribute it is. */
  holder: object | undefined;
  readonly #get: () => unknown;

  /** `get` gives the stored form. That of a computed attribute is worked out only if it is needed. */
  constructor(field: RuntimeField, attribute: string, get: () => unknown) {
    this.field = field;
    this.attribute = attribute;
    this.#get = get;
  }

  get stored(): unknown {
    return this.#get();
  }

  /** Whether a secret is in it. */
  get hasSecret(): boolean {
    return holdsSecret(this.field) && placesOfSecrets(this.field, this.stored).size > 0;
  }

  toJson(): unknown {
    return underAttribute(this.attribute, () => this.field.toJson(this.stored, 0));
  }

  /** A part of the container that it is. */
  partAt(owner: RuntimeField, key: Key, stored: unknown): Folded {
    return new Folded((owner.spec as ContainerSpec).partAt(key), this.attribute, () => stored);
  }
}

/** What stands for an attribute in a document; nothing if it has no value. */
type Fold = (field: RuntimeField) => Folded | undefined;

/** The value that an instance stores for a field, folded; nothing if it has none. */
export function foldStored(instance: object, field: RuntimeField): Folded | undefined {
  const stored = field.held(instance);
  if (stored === undefined) return undefined;
  return Object.assign(new Folded(field, field.name, () => stored), { holder: instance });
}

function unfoldPlace(place: Place, kept: Kept, fold: Fold): Properties {
  const record: Properties = {};
  for (const key of new Set([...(kept?.keys ?? []), ...place.keys()])) {
    const claim = place.get(key);
    let value: unknown;
    if (claim instanceof Map) {
      const inner = kept?.inner(key);
      const parts = unfoldPlace(claim, inner, fold);
      value = inner || Object.keys(parts).length ? parts : inner;
    } else value = claim ? fold(claim) : clone(keptValue(kept, key), 0);
    if (value !== undefined) put(record, key, value);
  }
  return record;
}

/** The JSON form of an instance or its past, in which the values of its attributes are still folded. */
export function unfoldInstance(instance: ModelInstance, fold: Fold): Properties {
  const layout = instance[LAYOUT];
  return unfoldPlace(layout.places, keptFieldOf(layout)?.held(instance) as Kept, fold);
}

/** A path as a JSON Pointer (RFC 6901). */
export function pointerOf(path: readonly Key[]): string {
  return path.map((key) => `/${`${key}`.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** The keys of a JSON Pointer; nothing for any other value. */
export function readPointer(pointer: unknown): string[] | undefined {
  if (typeof pointer !== 'string' || /^[^/]|~(?![01])/.test(pointer)) return undefined;
  return pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** One operation of a JSON Patch (RFC 6902). Its paths and values are those of the JSON form. */
export type PatchOperation =
  | { op: 'add' | 'replace' | 'test'; path: string; value: Json }
  | { op: 'remove'; path: string }
  | { op: 'move' | 'copy'; from: string; path: string };
