import { AttributeError } from '../index.js';
import { detach, fingerprintOf } from './content.js';

/** What stands for a secret wherever it is shown. */
export const MASK = '[secret]';

/** What one `secret` field demands before its values are revealed. */
export interface Lock {
  readonly authorize: ((instance: never) => unknown) | undefined;
}

/** All that is hidden of a secret. */
export interface Content {
  readonly value: unknown;
  /** The JSON form that the wrapped field gives the value. */
  readonly json: unknown;
  readonly attribute: string;
  readonly lock: Lock;
  /** The instances from which it was taken without their leave. They still have a say. */
  readonly keepers: readonly object[];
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

function allows({ authorize }: Lock, instance: object): boolean {
  const answer = !authorize || authorize(instance as never);
  if (answer instanceof Promise) throw new TypeError('secret: authorize cannot be async');
  return answer === true;
}

/** The content of a secret, and the instances for which `authorize` refuses it now. */
export function examine(secret: Secret): { content: Content; refusing: object[] } {
  const content = contentOf(secret[SEALED]);
  const { lock, keepers, attribute } = content;
  const reader = readers.get(secret);
  if (lock.authorize && !reader) {
    throw new TypeError(`${attribute || 'secret'}: there is no instance to authorize yet`);
  }
  const asked = new Set(reader ? [reader, ...keepers] : keepers);
  return { content, refusing: [...asked].filter((instance) => !allows(lock, instance)) };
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
    if (!refusing.length) return detach(content.value) as Value;
    const problem = 'is a secret, and revealing it is not authorized';
    throw new AttributeError(refusing[0], content.attribute || 'secret', problem);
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
