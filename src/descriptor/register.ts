import { argumentError } from '../base/arguments.js';
import { AttributeError } from '../base/attribute-error.js';
import { readOptions } from '../base/options.js';
import { type Class, type Descriptor, nameOf, UNATTACHED } from '../base/protocol.js';
import { show } from '../base/show.js';
import { undeletable } from './unset.js';

/** What an instance needs to have registers: a way to read and write 32-bit words. */
export interface Device {
  read(address: number): number;
  write(address: number, value: number): void;
}

/** The options of `register`. */
export interface RegisterOptions {
  /** The lowest and the highest bit, both included. The whole register by default. */
  bits?: readonly [low: number, high: number];
  access?: 'read-write' | 'read-only' | 'write-only';
  doc?: string;
}

/** An unsigned device register, or a range of its bits. */
export interface Register extends Descriptor<number, Device> {
  get(instance: Device, owner: Class): number;
}

const WIDTH = 32;

function isWithin(value: unknown, min: number, max: number): boolean {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

class Bits implements Register {
  readonly doc: string | undefined;
  readonly #address: number;
  readonly #options: RegisterOptions;
  readonly #low: number;
  readonly #high: number;
  readonly #max: number;
  #name: string | undefined;

  constructor(address: number, options: RegisterOptions) {
    this.#address = address;
    this.#options = options;
    [this.#low, this.#high] = options.bits ?? [0, WIDTH - 1];
    this.#max = 2 ** (this.#high - this.#low + 1) - 1;
    this.doc = options.doc;
  }

  get(device: Device): number {
    if (this.#options.access === 'write-only') throw this.#denied(device, 'is write-only');
    return ((this.#readWord(device) >>> this.#low) & this.#max) >>> 0;
  }

  set(device: Device, value: number): void {
    if (this.#options.access === 'read-only') throw this.#denied(device, 'is read-only');
    if (!isWithin(value, 0, this.#max)) {
      const ErrorClass = typeof value === 'number' ? RangeError : TypeError;
      throw new ErrorClass(
        `${this.#where(device)}: expected an integer from 0 to ${this.#max}, got ${show(value)}`,
      );
    }
    this.#assertMethod(device, 'write');
    // Reading can have effects on a device, so a whole register is written without it.
    const otherBits = ~(this.#max << this.#low);
    const kept = otherBits && this.#readWord(device) & otherBits;
    device.write(this.#address, (kept | (value << this.#low)) >>> 0);
  }

  delete(device: Device): void {
    throw undeletable(device, `${this.#name}`);
  }

  setName(_owner: Class, name: string): void {
    this.#name = name;
  }

  /** The address, bits and access, for `help`. */
  describe(): string {
    const { bits, access = 'read-write' } = this.#options;
    const range = this.#max === 1 ? `bit ${this.#low}` : `bits ${this.#low} to ${this.#high}`;
    const address = this.#address.toString(16).padStart(2, '0');
    return `register 0x${address}, ${bits ? `${range}, ` : ''}${access}`;
  }

  [UNATTACHED](): Bits {
    if (this.#name === undefined) return this;
    const bits = this.#options.bits && ([this.#low, this.#high] as const);
    return new Bits(this.#address, { ...this.#options, bits });
  }

  #readWord(device: Device): number {
    this.#assertMethod(device, 'read');
    const word = device.read(this.#address);
    if (isWithin(word, -(2 ** (WIDTH - 1)), 2 ** WIDTH - 1)) return word;
    throw argumentError(
      this.#where(device),
      `read(${this.#address}) to give a 32-bit integer`,
      word,
    );
  }

  #assertMethod(device: Device, method: keyof Device): void {
    if (typeof device[method] === 'function') return;
    throw argumentError(
      this.#where(device),
      `the instance to have a ${method} method`,
      device[method],
    );
  }

  #denied(device: Device, problem: string): AttributeError {
    return new AttributeError(device, `${this.#name}`, problem);
  }

  #where(device: Device): string {
    return `${nameOf(device)}.${this.#name}`;
  }
}

/** A device register or bit range that can only be read. */
export function register(
  address: number,
  options: RegisterOptions & { access: 'read-only' },
): Register & { readonly '~readonly': true };
/**
 * An unsigned device register, or a range of its 32 bits, reached through the instance's
 * `read(address)` and `write(address, value)`. Writing a range keeps the other bits.
 *
 * @example
 * a.define(Timer, {
 *   prescaler: a.register(0x04, { bits: [4, 6], doc: 'Divides the clock by 2^n' }),
 * });
 */
export function register(address: number, options?: RegisterOptions): Register;
export function register(address: number, options: RegisterOptions = {}): Register {
  if (!isWithin(address, 0, Number.MAX_SAFE_INTEGER)) {
    throw argumentError('register', 'an address that is an integer of at least 0', address);
  }
  readOptions('register', options, { bits: 'object', access: 'string', doc: 'string' });
  const { bits = [0, 0], access = 'read-write' } = options;
  const isPair = Array.isArray(bits) && bits.length === 2;
  if (!isPair || !isWithin(bits[0], 0, WIDTH - 1) || !isWithin(bits[1], bits[0], WIDTH - 1)) {
    throw new RangeError(
      `register: expected bits [low, high] with 0 <= low <= high <= 31, got [${String(bits)}]`,
    );
  }
  if (!['read-write', 'read-only', 'write-only'].includes(access)) {
    throw new TypeError(
      `register: expected access "read-write", "read-only" or "write-only", got "${access}"`,
    );
  }
  return new Bits(address, { ...options });
}
