import type { RuntimeField } from './kind.js';
import type { Source } from './source.js';

/** The place of a field in input from `source`. */
export function pathIn(field: RuntimeField, source: Source): readonly string[] {
  return source.json ? field.path : [field.name];
}

/** Whether a field stores `undefined` as it is. */
export function isOmissible({ options, makeDefault }: RuntimeField): boolean {
  return !!(options.optional || options.fallback) && !makeDefault;
}

/** Whether an instance may have no value for a field. */
export function mayBeAbsent({ options, spec }: RuntimeField): boolean {
  return !!(options.optional || options.fallback || spec.judgesMissing);
}

/**
 * Whether `test` holds for a field, or for one of the parts that `partsOf` leads to. A `ref` whose
 * target does not exist yet could hold anything, and so counts as a match.
 */
export function anyPart(
  field: RuntimeField,
  test: (part: RuntimeField) => unknown,
  partsOf: (part: RuntimeField) => readonly RuntimeField[] | undefined | false,
): boolean {
  const found = new Set([field]);
  try {
    for (const part of found) {
      // A `ref` that makes a new field each time has no end.
      if (test(part) || found.size > 1000) return true;
      for (const inner of partsOf(part) || []) found.add(inner);
    }
    return false;
  } catch {
    return true;
  }
}

/**
 * Whether each value of a field is a primitive or an instance, stored as it reads and with no
 * `check` around it. Such a value needs no note of the field that took it.
 */
export function isSelfDescribing(field: RuntimeField): boolean {
  return !anyPart(
    field,
    ({ spec, options }) =>
      spec.select ? options.check : !spec.model && (spec.read ?? spec.toJson ?? spec.identity),
    ({ spec }) => !spec.model && spec.parts?.(),
  );
}

/** Whether a field is or holds a secret, behind a `ref` too. */
export function holdsSecret(field: RuntimeField): boolean {
  const { findSecret, parts } = field.spec;
  return field.sensitive || !!(findSecret ? findSecret(field) : parts?.().some(holdsSecret));
}

/** Whether two stored values mean the same, as their kind compares them. */
export function meansTheSame({ spec }: RuntimeField, left: unknown, right: unknown): boolean {
  if (left === right || left == null || right == null) return left === right;
  const { equals, identity } = spec;
  if (equals) return equals(left as never, right as never);
  return identity ? identity(left as never) === identity(right as never) : Object.is(left, right);
}

/** Whether a field's own options give it a value, or none, when its cell is blank. */
export function mayBeLeftOut({ options, makeDefault }: RuntimeField): boolean {
  return !!(options.optional || options.nullable || options.fallback || makeDefault);
}
