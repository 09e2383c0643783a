// All that no field reads of a record: the objects on the way to the fields, and unknown keys.

import { dig, holdsData, isBuiltIn, take } from '../base/data.js';
import { keyFilter } from '../base/key-filter.js';
import type { Properties } from '../base/protocol.js';
import { gather, notAnObject, Refusal, refuse, refuseWith, unknownKey } from '../issue/refusal.js';
import { copyInput } from '../value/clone.js';
import type { FieldTable, Place, RuntimeField } from '../value/spec.js';
import { KeptKeys } from './kept-keys.js';
import { fieldsUnder } from './places.js';

/** Looks at the other keys of a record, and gives what is kept of them or what is refused. */
export type OtherKeysReader = (record: Properties, depth: number) => KeptKeys | Refusal | undefined;

type Claims = ReadonlyMap<string, RuntimeField | Place>;

/** For input by attribute name: refuses a JSON key whose value would be lost. */
function refuseJsonKey(record: Properties, claim: RuntimeField | Place): Refusal | undefined {
  const missed = fieldsUnder(claim).find(
    ({ name, path }) => dig(record, path) !== undefined && take(record, name) === undefined,
  );
  return (
    missed &&
    refuseWith(
      'unknown',
      `is a key of the JSON form: write ${missed.name}, or use parse`,
      missed.name,
    )
  );
}

/** Whether nothing of an object would reach JSON, as with an uploaded `File`. */
function hasNoData(part: object): boolean {
  return !(
    Array.isArray(part) ||
    holdsData(part) ||
    'toJSON' in part ||
    isBuiltIn(part) ||
    ArrayBuffer.isView(part)
  );
}

/** A copy of the value of an unclaimed key, or a `Refusal`. */
function copyToKeep(value: unknown, depth: number): unknown {
  let refusal: Refusal | undefined;
  const copy = copyInput(value, depth, (part) => {
    if (hasNoData(part)) refusal ??= refuse('type', 'a JSON value', part, 'json');
  });
  return refusal ?? copy;
}

/** `jsonClaims` are given if the input goes by attribute name, and so has other keys than JSON. */
function readerOf(
  claims: Claims,
  unknown: FieldTable['unknown'] = 'strip',
  jsonClaims?: Claims,
): OtherKeysReader | undefined {
  const isField = (key: string): boolean => claims.has(key) && !(claims.get(key) instanceof Map);
  const notable = [...(jsonClaims ?? claims).keys()].filter((key) => !isField(key));
  if (unknown === 'strip' && !notable.length) return undefined;
  const otherKeys = unknown === 'strip' ? () => notable : keyFilter(isField);
  const innerReaders = new Map<string, OtherKeysReader | undefined>();
  for (const [key, claim] of claims) {
    if (claim instanceof Map) innerReaders.set(key, readerOf(claim, unknown));
  }

  function readKey(record: Properties, key: string, depth: number, kept?: KeptKeys): unknown {
    const value = take(record, key);
    if (value === undefined) return undefined;
    if (innerReaders.has(key)) {
      if (value !== null && !holdsData(value)) return notAnObject();
      const inner = value && innerReaders.get(key)?.(value, depth + 1);
      return inner instanceof Refusal ? inner : kept?.keepInner(key, inner ?? null);
    }
    const jsonClaim = jsonClaims?.get(key);
    const refusal = jsonClaim && refuseJsonKey(record, jsonClaim);
    if (refusal || unknown === 'strip') return refusal;
    if (!kept) return unknownKey();
    if (jsonClaim) {
      return refuseWith('unknown', 'is a key of the JSON form: use parse, or attribute names');
    }
    const copy = typeof value === 'object' ? copyToKeep(value, depth + 1) : value;
    return copy instanceof Refusal ? copy : kept.keep(key, copy);
  }

  return (record, depth) => {
    const kept = unknown === 'keep' ? new KeptKeys(Object.keys(record)) : undefined;
    let all: Refusal | undefined;
    for (const key of otherKeys(record)) {
      const result = readKey(record, key, depth, kept);
      if (result instanceof Refusal) all = gather(all, result, key);
      if (all?.isFinal) break;
    }
    return all ?? kept;
  };
}

/** The reader for a model's input, in JSON shape or by attribute name. None if it has nothing to do. */
export function otherKeysReader(
  { places, declared, unknown }: Omit<FieldTable, 'storedFields'>,
  json: boolean,
): OtherKeysReader | undefined {
  return json ? readerOf(places, unknown) : readerOf(declared, unknown, places);
}
