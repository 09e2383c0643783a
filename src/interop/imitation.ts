// Other libraries copy an object by making an empty one with the same prototype, and assigning each
// enumerable property. No constructor runs, so such an imitation of an instance has no slots.

import { setOwn } from '../base/data.js';
import { INSTANCE_BRAND, LAYOUT, NODE, type Properties } from '../base/protocol.js';
import type { Accessor } from '../descriptor/install.js';
import { nearestProperty } from '../descriptor/lookup.js';

/** An object with the prototype of a model. */
type Candidate = Properties & {
  readonly [LAYOUT]: { readonly fields: readonly { name: string; path: readonly string[] }[] };
};

/** Whether an object only has a model's prototype. The probe for invariants has a node. */
export function isImitation(object: Candidate): boolean {
  return object[INSTANCE_BRAND] === undefined && !object[NODE];
}

/**
 * A logger is told to redact the keys that its log shows, which are those of JSON. So a write to
 * such a key goes to the attributes under it. A read empties them: it may be on the way to a part,
 * which the logger has not copied and would overwrite in the instance itself.
 */
function addJsonKeys(imitation: Candidate): void {
  const { fields } = imitation[LAYOUT];
  for (const { path } of fields) {
    const key = path[0] as string;
    const hide = (censor?: unknown): void => {
      for (const field of fields) if (field.path[0] === key) imitation[field.name] = censor;
    };
    if (!(key in imitation)) Object.defineProperty(imitation, key, { get: hide, set: hide });
  }
}

/**
 * Lets an imitation of an `enumerable` model take its attributes as plain data, which a logger can
 * then overwrite with any text. lodash, whose copies are for use, reads each property before it
 * assigns it: after the last one, `fill` makes an instance of such an imitation.
 */
export function allowImitations(
  prototype: object,
  name: string,
  fill: (imitation: never) => void,
): void {
  const direct = nearestProperty(prototype, name) as Accessor;
  const asked = new WeakSet<object>();
  function get(this: Candidate): unknown {
    return isImitation(this) ? void asked.add(this) : direct.get.call(this);
  }
  function set(this: Candidate, value: unknown): void {
    if (isImitation(this)) {
      setOwn(this, name, value);
      if (!asked.has(this)) addJsonKeys(this);
      else if (name === this[LAYOUT].fields.at(-1)?.name) fill(this as never);
    } else direct.set.call(this, value);
  }
  // `direct` is what instances get as their own. A parent's getter brings the innermost one.
  Object.assign(get, { direct }, direct.get);
  Object.defineProperty(prototype, name, { get, set, configurable: true });
}
