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

/** Makes an instance of an imitation, with these values. */
type Fill = (imitation: never, values: Properties) => void;

/** What lodash has assigned so far to each copy that it has begun. */
const unfinished = /* @__PURE__ */ new WeakMap<object, Properties>();

/** Makes an instance of a copy that lodash has begun. Tells whether it was one. */
function finish(copy: object, fill: Fill): boolean {
  const values = unfinished.get(copy);
  if (!values) return false;
  unfinished.delete(copy);
  for (const name of Object.keys(values)) delete (copy as Properties)[name];
  fill(copy as never, values);
  return true;
}

/**
 * An attribute without a value has no key, so nothing tells when lodash is done. The copy becomes an
 * instance when it has all attributes, or else when it is first used.
 */
function addToCopy(copy: Candidate, name: string, value: unknown, fill: Fill): void {
  const values = unfinished.get(copy) as Properties;
  const finished = (): Properties => {
    finish(copy, fill);
    return copy;
  };
  values[name] = value;
  Object.defineProperty(copy, name, {
    get: () => finished()[name],
    set: (given) => Reflect.set(finished(), name, given),
    enumerable: true,
    configurable: true,
  });
  if (copy[LAYOUT].fields.every((field) => Object.hasOwn(values, field.name))) finish(copy, fill);
}

function allowImitationsOf(prototype: object, name: string, fill: Fill): void {
  const direct = nearestProperty(prototype, name) as Accessor;
  let asked: WeakRef<object> | undefined;
  function get(this: Candidate): unknown {
    if (!unfinished.has(this)) {
      if (!isImitation(this)) return direct.get.call(this);
      if (!Object.keys(this).length) unfinished.set(this, {});
    }
    asked = new WeakRef(this);
    return undefined;
  }
  function set(this: Candidate, value: unknown): void {
    const isCopying = unfinished.has(this) && asked?.deref() === this;
    if (isCopying) addToCopy(this, name, value, fill);
    else if (isImitation(this)) {
      setOwn(this, name, value);
      addJsonKeys(this);
    } else direct.set.call(this, value);
  }
  // `direct` is what instances get as their own. A parent's getter brings the innermost one.
  Object.assign(get, { direct }, direct.get);
  Object.defineProperty(prototype, name, { get, set, configurable: true });
}

/**
 * Lets an imitation of an `enumerable` model take its attributes as plain data, which a logger can
 * then overwrite with any text. lodash, whose copies are for use, reads each property before it
 * assigns it, and `fill` makes an instance of such a copy. Any use of an instance reads one of
 * its `hiddenKeys`.
 */
export function allowImitations(
  prototype: object,
  names: readonly string[],
  hiddenKeys: readonly symbol[],
  fill: Fill,
): void {
  for (const name of names) allowImitationsOf(prototype, name, fill);
  for (const key of hiddenKeys) {
    function get(this: Properties): unknown {
      return finish(this, fill) ? this[key] : undefined;
    }
    Object.defineProperty(prototype, key, { get, configurable: true });
  }
}
