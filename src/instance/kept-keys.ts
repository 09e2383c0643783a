import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';

/**
 * What `unknown: 'keep'` kept of one object of a document. It never changes once it is made, so
 * copies share it. The order of its keys is private, and so plays no part in deep equality.
 */
export class KeptKeys {
  /** The unclaimed values, and under the key of each inner place those of that place. */
  values: Properties | undefined = undefined;
  readonly #keys: readonly string[];
  #inner: Map<string, KeptKeys | null> | undefined;

  constructor(keys: readonly string[]) {
    this.#keys = keys;
  }

  /** The keys that the object had, in their order. */
  get keys(): readonly string[] {
    return this.#keys;
  }

  /** What was kept of the place under a key: `null` if that was `null`, nothing if it was absent. */
  inner(key: string): KeptKeys | null | undefined {
    return this.#inner?.get(key);
  }

  keep(key: string, value: unknown): void {
    this.values ??= {};
    put(this.values, key, value);
  }

  keepInner(key: string, inner: KeptKeys | null): void {
    this.#inner ??= new Map();
    this.#inner.set(key, inner);
    if (inner?.values) this.keep(key, inner.values);
  }

  get [Symbol.toStringTag](): string {
    return 'KeptKeys';
  }
}
