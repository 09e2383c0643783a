import { dig } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { show } from '../base/show.js';
import { type FieldLike, toPart } from '../field/to-field.js';
import type { ModelInstance } from '../instance/layout.js';
import { modelOf } from '../value/parts.js';
import { JSON_DATA } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { ref } from './ref.js';
import { optionsTagged, requireTag, type Tag } from './union-tag.js';

/** What a value has in its JSON at `path`. */
function jsonAt(value: unknown, path: readonly string[]): unknown {
  const layout = (value as Partial<ModelInstance>)[LAYOUT];
  if (!layout) return dig(value as Properties, path);
  const field = layout.fields.find((one) => `${one.path}` === `${path}`);
  return field
    ? field.toJson(field.held(value as object), 0)
    : dig(layout.toJson(value as object, 0), path);
}

/**
 * The last option of a union with `otherwise`. Its `check` keeps the tags of the other options out,
 * also from an instance that is handed in or changed later: its JSON would be read as another option.
 */
export function otherwiseOption(like: unknown, others: readonly RuntimeField[]): RuntimeField {
  const target = toPart('union: option otherwise', like);
  let tag: Tag | undefined;
  function check(value: unknown): true | string {
    tag ??= requireTag(others);
    const found = jsonAt(value, tag.field.path);
    const isKnown = found !== undefined && optionsTagged(tag, found, JSON_DATA).length;
    return !isKnown || `expected a tag that no other option has, got ${show(found)}`;
  }
  return ref((modelOf(target) ? like : () => target) as FieldLike, { check }) as never;
}
