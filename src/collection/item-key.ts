// The option `key` of a list: the attribute that tells which item is which.

import { assertArgument } from '../base/arguments.js';
import { LAYOUT, nameOf } from '../base/protocol.js';
import type { ModelInstance } from '../instance/layout.js';
import { gather } from '../issue/refusal.js';
import { canonicalText } from '../value/canonical.js';
import { identityOf } from '../value/compare.js';
import { modelOf, pathIn, resolve } from '../value/parts.js';
import type { Held, RuntimeField } from '../value/spec.js';
import { refuseAs } from '../value/wording.js';
import type { Sameness } from './unique.js';

/** Refuses a `key` that a model among the items lacks. The target of a `ref` may not exist yet. */
export function assertKey(item: RuntimeField, name: string): void {
  const model = modelOf(item);
  const isPossible = model ? model[LAYOUT].byName.has(name) : item.spec.sort === 'choice';
  assertArgument(isPossible, 'list', `option key: expected items with an attribute ${name}`);
}

/** The field of an item's key and its stored form, or nothing if the item has no key yet. */
function keyIn(item: RuntimeField, name: string, stored: unknown): Held | undefined {
  const [owner, instance] = resolve(item, stored);
  if (instance == null || !modelOf(owner)) return undefined;
  const field = (instance as ModelInstance)[LAYOUT].byName.get(name);
  assertArgument(field, 'list', `option key: ${nameOf(instance)} has no attribute ${name}`);
  const key = field.held(instance);
  return key == null ? undefined : [field, key];
}

/** The text that equal keys share. */
export function keyText(field: RuntimeField, stored: unknown): string {
  return canonicalText(identityOf(...resolve(field, stored)), true);
}

/** Makes the function that gives an item's key as text, or nothing if it has none. */
export function keyReader(
  item: RuntimeField,
  name: string,
): (stored: unknown) => string | undefined {
  return (stored) => {
    const key = keyIn(item, name, stored);
    return key && keyText(...key);
  };
}

/** Items count as one if they have one key. Those without a key go by `otherwise`, or never do. */
export function sameKey(
  list: () => RuntimeField,
  item: RuntimeField,
  name: string,
  otherwise: Sameness | undefined,
): Sameness {
  const readKey = keyReader(item, name);
  return {
    keyOf(stored) {
      const key = readKey(stored);
      return key === undefined ? (otherwise?.keyOf(stored) ?? Symbol()) : `key ${key}`;
    },
    refuse(stored, source) {
      const [field] = keyIn(item, name, stored) ?? [];
      if (!field) return (otherwise as Sameness).refuse(stored, source);
      const refusal = refuseAs(list(), 'unique', `repeats the ${name} of an earlier item`);
      return gather(undefined, refusal, ...pathIn(field, source));
    },
  };
}
