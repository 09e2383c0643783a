import { LAYOUT } from '../base/protocol.js';
import type { Key } from '../issue/refusal.js';
import { containerOf, modelOf, ownersOf } from '../value/parts.js';
import type { FieldTable, Place, RuntimeField } from '../value/spec.js';

/** The field whose place in JSON a path starts with. */
function fieldAt(place: Place, [key, ...rest]: readonly Key[]): RuntimeField | undefined {
  const found = place.get(key as string);
  return found instanceof Map ? fieldAt(found, rest) : found;
}

function inValue(fields: readonly RuntimeField[], path: readonly Key[]): readonly Key[] {
  const [key, ...rest] = path;
  if (key === undefined) return path;
  const owners = fields.flatMap(ownersOf);
  const parts = owners.flatMap((owner) => containerOf(owner)?.partAt(key) ?? []);
  if (parts.length) return [key, ...inValue(parts, rest)];
  return jsonPath(
    owners.flatMap((owner) => modelOf(owner)?.[LAYOUT] ?? []),
    path,
  );
}

/**
 * A path into an instance of one of `models`, with each attribute's place in JSON for its name.
 * A step that is a key of the JSON already stays as it is.
 */
export function jsonPath(models: readonly FieldTable[], path: readonly Key[]): readonly Key[] {
  const placed = models.flatMap(({ places }) => fieldAt(places, path) ?? []);
  const fields = placed.length
    ? placed
    : models.flatMap(({ declared }) => declared.get(path[0] as string) ?? []);
  const place = fields[0]?.path;
  if (!place) return path;
  return [...place, ...inValue(fields, path.slice(placed.length ? place.length : 1))];
}
