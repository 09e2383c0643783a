import { assertArgument } from '../base/arguments.js';
import { checkDefault, type Options, RuntimeField } from './field.js';
import { sameIdentity } from './identity.js';
import type { Kind } from './kind.js';
import { makeSensitive } from './sensitive.js';

/** Refuses a part of a `kind` of field that another attribute would follow. */
export function assertLeadsNone(kind: string, part: RuntimeField): void {
  assertArgument(!part.spec.leads, kind, 'a field inside it cannot update another attribute');
}

/** A field made of others. It is watchful if one of them is, and sensitive if one of them is. */
export function createComposite(
  spec: Kind,
  parts: readonly RuntimeField[],
  options: object,
): never {
  for (const part of parts) assertLeadsNone(spec.kind, part);
  const watchful = spec.watchful || parts.some((part) => part.watchful);
  const equals: Kind['equals'] =
    spec.equals ?? (spec.toJson && ((left, right) => sameIdentity(field, left, right)));
  const field: RuntimeField = new RuntimeField(
    { ...spec, watchful, equals, inner: () => parts },
    options as Options,
  );
  const sensitive = parts.some((part) => part.sensitive);
  return (sensitive ? makeSensitive(field, false) : checkDefault(field)) as never;
}
