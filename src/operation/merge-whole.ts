// Merging into the JSON form of a value. There a secret is its mask or its envelope, which another
// option of a union would take for ordinary text, as it would take a computed value for input.

import { isPlainObject } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import type { ModelInstance } from '../instance/layout.js';
import { type Key, Refusal } from '../issue/refusal.js';
import { canonicalText } from '../value/canonical.js';
import { copyInput } from '../value/clone.js';
import { containerOf, forEachPart, layersOf, modelOf, resolve } from '../value/parts.js';
import { JSON_DATA } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { mergeJson } from './merge-json.js';

type Path = readonly Key[];

/** Where a value stands in JSON, and where the attribute stands that holds it. */
interface JsonLocation {
  readonly path: Path;
  readonly attribute: Path;
}

/** Where a stored value has secrets in its JSON form, and where computed values. */
function placesIn(
  field: RuntimeField,
  stored: unknown,
): { secrets: JsonLocation[]; computed: JsonLocation[] } {
  const secrets: JsonLocation[] = [];
  const computed: JsonLocation[] = [];
  function visit(declared: RuntimeField, held: unknown, path: Path, attribute?: Path): void {
    const [part, value] = resolve(declared, held);
    if (value == null) return;
    if (modelOf(part)) {
      for (const inner of (value as ModelInstance)[LAYOUT].declared.values()) {
        const place = [...path, ...inner.path];
        if (inner.computation)
          computed.push({ path: place, attribute: place.slice(0, path.length + 1) });
        else visit(inner, inner.held(value), place, place);
      }
    } else if (containerOf(part)) {
      forEachPart(value, part, (inner, item, key) => visit(inner, item, [...path, key], attribute));
    } else if (part.sensitive) secrets.push({ path, attribute: attribute ?? path.slice(0, 1) });
  }
  visit(field, stored, []);
  return { secrets, computed };
}

/** The value at a path of plain data. */
export function valueAt(json: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Properties | undefined)?.[key], json);
}

function removeAt(json: unknown, path: Path): void {
  Reflect.deleteProperty(Object(valueAt(json, path.slice(0, -1))), path.at(-1) as Key);
}

/** Takes a computed value out of `json`, with the objects that were there only to hold it. */
function removeComputed(json: unknown, { path, attribute }: JsonLocation): void {
  removeAt(json, path);
  for (let { length } = path; --length >= attribute.length; ) {
    const around = path.slice(0, length);
    if (!Object.keys(Object(valueAt(json, around))).length) removeAt(json, around);
  }
}

/** The places at which a secret has taken its input, or has refused it. */
export function placesOfSecrets(field: RuntimeField, result: unknown): Set<string> {
  const places =
    result instanceof Refusal
      ? result.problems.filter(({ code }) => code === 'secret')
      : placesIn(field, result).secrets;
  return new Set(places.map(({ path }) => JSON.stringify(path)));
}

/**
 * Merges into the JSON form, and accepts the result as new input. A secret stays in that form only
 * where a secret takes it: otherwise the attribute that holds it is missing.
 */
export function mergeWhole(
  field: RuntimeField,
  stored: unknown,
  patch: unknown,
  depth: number,
): unknown {
  const before = isPlainObject(patch) ? field.toJson(stored, depth) : undefined;
  let { secrets, computed } = placesIn(field, isPlainObject(before) ? stored : undefined);
  for (const place of computed) removeComputed(before, place);
  for (;;) {
    const merged = mergeJson(before, patch, [field], depth);
    const result = field.accept(merged, JSON_DATA, depth);
    secrets = secrets.filter(({ path }) => valueAt(merged, path) === valueAt(before, path));
    const taken = secrets.length ? placesOfSecrets(field, result) : undefined;
    const isTaken = ({ path }: JsonLocation): boolean => !!taken?.has(JSON.stringify(path));
    if (secrets.every(isTaken)) return result;
    for (const { attribute } of secrets.filter((secret) => !isTaken(secret)))
      removeAt(before, attribute);
    // Without those another option may fit, which need not take the rest as secrets.
    secrets = secrets.filter(isTaken);
  }
}

/** Whether a `convert` around a stored value would alter or refuse what a patch makes of it. */
export function needsConverting(
  field: RuntimeField,
  stored: unknown,
  patch: Properties,
  depth: number,
): boolean {
  const converting = layersOf(field, stored).filter(([{ options }]) => options.convert);
  if (!converting.length) return false;
  const merged = mergeJson(field.toJson(stored, depth), patch, [field], depth);
  return converting.some(([{ convert }]) => {
    // `convert` may change what it is given.
    const converted = convert(copyInput(merged, depth), JSON_DATA, depth);
    return (
      converted instanceof Refusal || canonicalText(converted, true) !== canonicalText(merged, true)
    );
  });
}
