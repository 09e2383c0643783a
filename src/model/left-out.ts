// The callbacks of a derived model were written for its source, and may read what it lacks.

import { AttributeError } from '../base/attribute-error.js';
import type { Properties } from '../base/protocol.js';
import type { ModelType } from '../instance/layout.js';

const READS_LEFT_OUT = Symbol.for('attrium.readsLeftOut');

/** An instance as a callback of `reader` sees it: to read what only `source` has is an error. */
export function withoutLeftOut(instance: object, source: ModelType, reader: string): object {
  return new Proxy(instance, {
    get(target, name) {
      if (typeof name === 'string' && !(name in target) && name in source.prototype) {
        const cure = `keep ${name}, or leave ${reader} out too`;
        const problem = `reads ${name}, which is left out: ${cure}`;
        throw Object.defineProperty(
          new AttributeError(target, reader, problem),
          READS_LEFT_OUT,
          {},
        );
      }
      return (target as Properties)[name];
    },
  });
}

/** What `read` gives, or nothing if it needs an attribute that is left out. */
export function unlessLeftOut(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (READS_LEFT_OUT in Object(error)) return undefined;
    throw error;
  }
}
