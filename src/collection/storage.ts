// The two ways in which a container keeps its parts.

import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { Storage } from '../value/spec.js';

/** In an array. */
export const IN_ARRAY: Storage = {
  isIndexed: true,
  forEach(items: unknown[], visit) {
    for (let index = 0; index < items.length; index++) visit(items[index], index);
  },
  map(items: unknown[], change) {
    const copy = new Array(items.length);
    for (let index = 0; index < copy.length; index++) copy[index] = change(items[index], index);
    return copy;
  },
};

/** In a plain object. */
export const IN_RECORD: Storage = {
  isIndexed: false,
  forEach(record: Properties, visit) {
    for (const key of Object.keys(record)) visit(record[key], key);
  },
  map(record: Properties, change) {
    const copy: Properties = {};
    for (const key of Object.keys(record)) put(copy, key, change(record[key], key));
    return copy;
  },
};
