import { argumentError, assertArgument } from '../base/arguments.js';
import { INSPECT, nameOf, type Properties } from '../base/protocol.js';
import type { Json } from '../field/types.js';
import { type Kept, keptFieldOf, keptValue, withKept } from '../instance/kept-edits.js';
import { layoutOf } from '../instance/layout.js';
import { fieldsUnder } from '../instance/places.js';
import { gather, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { frozenJson } from '../kind/json.js';
import type { AnyModel } from '../model/types.js';
import { frozenCopy } from '../value/clone.js';
import type { Place, RuntimeField } from '../value/spec.js';
import { refuseFrozen } from '../write/check.js';
import { nodeToWrite } from '../write/links.js';

/** The traps of the record that `kept` gives. It holds nothing itself, and so is never stale. */
class KeptHandler implements ProxyHandler<Properties> {
  readonly #instance: object;
  readonly #field: RuntimeField;
  readonly #path: readonly string[];
  /** The place at the top, and that under each key of the path. */
  readonly #places: readonly Place[];

  constructor(
    instance: object,
    field: RuntimeField,
    path: readonly string[],
    places: readonly Place[],
  ) {
    this.#instance = instance;
    this.#field = field;
    this.#path = path;
    this.#places = places;
  }

  #kept(): Kept {
    const top = this.#field.held(this.#instance) as Kept;
    return this.#path.reduce((kept: Kept, key) => kept?.inner(key), top);
  }

  #value(key: string | symbol, kept = this.#kept()): unknown {
    if (typeof key !== 'string' || this.#places.at(-1)?.has(key)) return undefined;
    return keptValue(kept, key);
  }

  #accept(key: string | symbol, value: unknown): unknown {
    if (typeof key !== 'string') return refuse('type', 'text as a key', key, 'string');
    const claim = this.#places.at(-1)?.get(key);
    if (claim) {
      const names = fieldsUnder(claim).map(({ name }) => name);
      return refuseWith('unknown', `is claimed by a field: write ${names.join(', ')}`);
    }
    return value === undefined ? value : frozenJson(value, this.#path.length + 1);
  }

  set(_target: Properties, key: string | symbol, given: unknown): boolean {
    const instance = this.#instance;
    const path = [...this.#path, String(key)];
    const value = this.#accept(key, given);
    if (value instanceof Refusal) throw toError(instance, gather(undefined, value, ...path));
    if (nodeToWrite(instance)?.frozenBy) throw toError(instance, refuseFrozen(...path));
    if (Object.is(value, this.#value(key))) return true;
    const top = this.#field.held(instance) as Kept;
    this.#field.store(instance, withKept(top, this.#places[0] as Place, path, value));
    return true;
  }

  deleteProperty(target: Properties, key: string | symbol): boolean {
    return this.set(target, key, undefined);
  }

  defineProperty(target: Properties, key: string | symbol, wanted: PropertyDescriptor): boolean {
    const isPlain = 'value' in wanted && wanted.writable !== false && wanted.configurable !== false;
    return isPlain && this.set(target, key, wanted.value);
  }

  get(target: Properties, key: string | symbol): unknown {
    const value = this.#value(key);
    if (value !== undefined) return frozenCopy(value);
    return key === '__proto__' ? undefined : target[key];
  }

  has(_target: Properties, key: string | symbol): boolean {
    return this.#value(key) !== undefined || key in Object.prototype;
  }

  ownKeys(): string[] {
    const kept = this.#kept();
    return kept?.keys.filter((key) => this.#value(key, kept) !== undefined) ?? [];
  }

  getOwnPropertyDescriptor(
    _target: Properties,
    key: string | symbol,
  ): PropertyDescriptor | undefined {
    const value = frozenCopy(this.#value(key));
    if (value === undefined) return undefined;
    return { value, writable: true, enumerable: true, configurable: true };
  }

  setPrototypeOf(): boolean {
    return false;
  }

  preventExtensions(): boolean {
    return false;
  }
}

/**
 * The keys that `unknown: 'keep'` has kept, as a record to read and write: those at the top, or in
 * the object at `path` that has fields too. A value must be JSON, and reads as a frozen copy.
 *
 * @example
 * const Item = a.model({ title: a.string({ path: 'properties.title' }) }, { unknown: 'keep' });
 * const item = new Item({ title: 'Oslo' });
 * a.kept(item, 'properties').gsd = 0.5;
 */
export function kept(
  instance: AnyModel,
  path: string | readonly string[] = [],
): Record<string, Json | undefined> {
  const layout = layoutOf('kept', instance);
  const field = keptFieldOf(layout);
  assertArgument(field, 'kept', `${nameOf(instance)} keeps no keys: give it unknown: 'keep'`);
  const keys = typeof path === 'string' ? path.split('.') : path;
  if (!Array.isArray(keys)) throw argumentError('kept', 'a path, as text or an array', path);
  const places = [layout.places];
  for (const key of keys) {
    const inner = places.at(-1)?.get(key);
    const problem = `no path of a field of ${nameOf(instance)} leads through ${keys.join('.')}`;
    assertArgument(inner instanceof Map, 'kept', problem);
    places.push(inner);
  }
  // Node's console looks through a Proxy.
  const target = Object.defineProperty({}, INSPECT, {
    value: () => ({ ...record }),
    configurable: true,
  });
  const record: Properties = new Proxy(target, new KeptHandler(instance, field, [...keys], places));
  return record as never;
}
