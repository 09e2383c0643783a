// Merging into the JSON form of a value. There a secret is its mask or its envelope, which another
// option of a union would take for ordinary text.

import { isPlainObject } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { type Key, Refusal } from '../issue/refusal.js';
import { canonicalText } from '../value/canonical.js';
import { copyInput } from '../value/clone.js';
import { containerOf, forEachPart, layersOf, modelOf, resolve } from '../value/parts.js';
import { holdsSecret } from '../value/secrecy.js';
import { JSON_DATA } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { mergeJson } from './merge-json.js';

type Path = readonly Key[];

/** Where a secret stands in JSON, and where the attribute stands that holds it. */
interface SecretPlace {
  readonly path: Path;
  readonly attribute: Path;
}

function secretsIn(field: RuntimeField, stored: unknown): SecretPlace[] {
  const found: SecretPlace[] = [];
  function visit(declared: RuntimeField, held: unknown, path: Path, attribute?: Path): void {
    const [part, value] = resolve(declared, held);
    const model = modelOf(part);
    if (value == null) return;
    if (model) {
      for (const inner of (value as typeof model)[LAYOUT].declared.values()) {
        const place = [...path, ...inner.path];
        visit(inner, inner.held(value), place, place);
      }
    } else if (containerOf(part)) {
      if (!holdsSecret(part)) return;
      forEachPart(value, part, (inner, item, key) => visit(inner, item, [...path, key], attribute));
    } else if (part.sensitive) found.push({ path, attribute: attribute ?? path.slice(0, 1) });
  }
  visit(field, stored, []);
  return found;
}

function valueAt(json: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Properties | undefined)?.[key], json);
}

/** The places at which a secret has taken its input, or has refused it. */
function placesOfSecrets(field: RuntimeField, result: unknown): Set<string> {
  const places =
    result instanceof Refusal
      ? result.problems.filter(({ code }) => code === 'secret')
      : secretsIn(field, result);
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
  let secrets = isPlainObject(before) ? secretsIn(field, stored) : [];
  for (;;) {
    const merged = mergeJson(before, patch, [field], depth);
    const result = field.accept(merged, JSON_DATA, depth);
    secrets = secrets.filter(({ path }) => valueAt(merged, path) === valueAt(before, path));
    const taken = secrets.length ? placesOfSecrets(field, result) : undefined;
    const isTaken = ({ path }: SecretPlace): boolean => !!taken?.has(JSON.stringify(path));
    if (secrets.every(isTaken)) return result;
    for (const { attribute } of secrets.filter((secret) => !isTaken(secret))) {
      const holder = valueAt(before, attribute.slice(0, -1));
      Reflect.deleteProperty(Object(holder), attribute.at(-1) as Key);
    }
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
