import { cmac } from '@noble/ciphers/aes.js';
import { bytesToHex, randomBytes } from '@noble/ciphers/utils.js';
import { type AnyModel, copy, type StandardSchema } from '../index.js';

function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || !value) return false;
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

function isModel(value: object): value is AnyModel {
  return (value.constructor as Partial<StandardSchema>)?.['~standard']?.vendor === 'attrium';
}

/** A copy through which the original cannot be changed. Objects of other classes are kept. */
export function detach(value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (Array.isArray(value)) return Array.from(value, detach);
  if (isDate(value)) return new Date(value);
  // This `slice` serves every typed array, and copies where that of a `Buffer` would share.
  if (ArrayBuffer.isView(value) && 'length' in value) return Uint8Array.prototype.slice.call(value);
  if (isModel(value)) return copy(value);
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, detach(item)]));
}

/** Whether a value comes back from `JSON.stringify` and `JSON.parse` as it was. */
export function isJson(value: unknown): boolean {
  if (Array.isArray(value)) return Array.from(value).every(isJson);
  if (isPlain(value)) return Object.values(value).every((v) => v === undefined || isJson(v));
  return value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
}

const identities = /* @__PURE__ */ new WeakMap<object, string>();

/** Text that two values share if they are equal: data by content, other objects by identity. */
function spell(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object(value) !== value) return `${typeof value} ${String(value)}`;
  if (isDate(value)) return `Date ${value.getTime()}`;
  if (Array.isArray(value)) return `[${Array.from(value, spell)}]`;
  if (isPlain(value)) {
    const entries = Object.entries(value).map(([key, item]) => `${spell(key)}:${spell(item)}`);
    return `{${entries.sort()}}`;
  }
  const identity = identities.get(value as object) ?? bytesToHex(randomBytes(16));
  identities.set(value as object, identity);
  return identity;
}

let fingerprintKey: Uint8Array | undefined;

/** The same for equal values, and keyed anew in each process so that no guess can be tested. */
export function fingerprintOf(value: unknown): string {
  fingerprintKey ??= randomBytes(32);
  return bytesToHex(cmac(new TextEncoder().encode(spell(value)), fingerprintKey));
}
