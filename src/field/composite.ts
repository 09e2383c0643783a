import { demand } from '../descriptor/options.js';
import { createField, type Engine } from './field.js';
import type { Kind } from './kind.js';
import { makeSensitive } from './sensitive.js';

/** A field made of others. It is watchful if one of them is, and sensitive if one of them is. */
export function createComposite(spec: Kind, parts: readonly Engine[], options: object): never {
  demand(
    !parts.some((part) => part.spec.leads),
    spec.kind,
    'a field inside it cannot update another attribute',
  );
  const watchful = spec.watchful || parts.some((part) => part.watchful);
  const field: Engine = createField({ ...spec, watchful, inner: () => parts }, options);
  return (parts.some((part) => part.sensitive) ? makeSensitive(field, false) : field) as never;
}
