import { AttributeError } from '../index.js';
import { detach, fingerprintOf } from './content.js';

/** What stands for a secret wherever it is shown. */
export const MASK = '[secret]';

/** What one `secret` field demands before its values are revealed. */
export interface Lock {
  readonly authorize: ((instance: never) => unknown) | undefined;
}

/** An instance whose leave is needed, and the lock that asks it. */
export interface Keeper {
  readonly lock: Lock;
  readonly instance: object;
}

/** All that is hidden of a secret. */
export interface Content {
  readonly value: unknown;
  /** The JSON form that the wrapped field gives the value. */
  readonly json: unknown;
  readonly attribute: string;
  readonly lock: Lock;
  /** Those from which it was taken without their leave. They still have a say. */
  readonly keepers: readonly Keeper[];
}

/** The stored form. Consoles and deep equality see its fingerprint, and nothing leads further. */
export interface Sealed {
  readonly fingerprint: string;
}

const contents = /* @__PURE__ */ new WeakMap<Sealed, Content>();
const readers = /* @__PURE__ */ new WeakMap<Secret, object | undefined>();

const SEALED = Symbol('sealed');

/** The stored form of a secret. It is frozen, so that reactive proxies leave it alone. */
export function seal(content: Content): Sealed {
  const sealed = Object.freeze({ fingerprint: fingerprintOf(content.json) });
  contents.set(sealed, content);
  return sealed;
}

/** What a stored form hides. */
export function contentOf(sealed: Sealed): Content {
  const content = contents.get(sealed);
  if (!content) throw new TypeError('secret: a clone of a secret has no value: use copy(instance)');
  return content;
}

function allows({ lock: { authorize }, instance }: Keeper): boolean {
  const answer = !authorize || authorize(instance as never);
  if (answer instanceof Promise) throw new TypeError('secret: authorize cannot be async');
  return answer === true;
}

/** All that have a say over a secret: the instance that it was read from, and the earlier ones. */
function keepersOf(secret: Secret): readonly Keeper[] {
  const { lock, keepers, attribute } = contentOf(secret[SEALED]);
  const instance = readers.get(secret);
  if (!lock.authorize) return keepers;
  if (!instance) {
    throw new TypeError(`${attribute || 'secret'}: there is no instance to authorize yet`);
  }
  const others = keepers.filter((keeper) => keeper.lock !== lock || keeper.instance !== instance);
  return [{ lock, instance }, ...others];
}

/** The content of a secret, and the keepers that refuse it now. */
export function examine(secret: Secret): { content: Content; refusing: Keeper[] } {
  const refusing = keepersOf(secret).filter((keeper) => !allows(keeper));
  return { content: contentOf(secret[SEALED]), refusing };
}

/** What an instance reads for the result of a `fallback`. A `Secret` stays under its own lock too. */
export function hideFallback(given: unknown, lock: Lock, instance: object): Secret {
  const content =
    given instanceof Secret
      ? { ...contentOf(given[SEALED]), lock, keepers: keepersOf(given) }
      : { value: given, json: given, attribute: '', lock, keepers: [] };
  return new Secret(seal(content), instance);
}

/** What a `secret` field reads as. It shows as `[secret]` everywhere; `reveal()` gives the value. */
export class Secret<Value = unknown> {
  /** Lets deep equality tell two secrets apart. */
  readonly [SEALED]: Sealed;

  /** Only a `secret` field makes these: assign it the plain value. */
  constructor(sealed: Sealed, instance: object | undefined) {
    if (!contents.has(sealed)) {
      throw new TypeError('Secret: assign the plain value to a secret field, which makes one');
    }
    this[SEALED] = sealed;
    readers.set(this, instance);
    Object.freeze(this);
  }

  /** A copy of the value. It asks `authorize` each time, and throws `AttributeError` on a no. */
  reveal(): Value {
    const { content, refusing } = examine(this);
    const [keeper] = refusing;
    if (!keeper) return detach(content.value) as Value;
    const problem = 'is a secret, and revealing it is not authorized';
    throw new AttributeError(keeper.instance, content.attribute || 'secret', problem);
  }

  /** The mask. */
  toString(): string {
    return MASK;
  }

  /** The mask. */
  toJSON(): string {
    return MASK;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return MASK;
  }
}
