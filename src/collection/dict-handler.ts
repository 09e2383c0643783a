import { put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { Node } from '../instance/node.js';
import { VUE_TARGET } from '../interop/vue.js';
import { gather, Refusal, refuse } from '../issue/refusal.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { routeOf, type Write, writeParts } from '../write/write.js';
import { ContainerHandler } from './container.js';
import { KeyOrder } from './key-order.js';

/** A key as a dict stores it, or a `Refusal`. */
export function acceptKey(keys: RuntimeField | undefined, key: string | symbol): string | Refusal {
  const stored = keys && typeof key === 'string' ? keys.accept(key, VALUES, 0) : key;
  if (typeof stored === 'string') return stored;
  const refusal = stored instanceof Refusal ? stored : refuse('type', 'text', stored, 'string');
  for (const problem of refusal.problems) problem.expected &&= `as a key ${problem.expected}`;
  return refusal;
}

const sizes = /* @__PURE__ */ new WeakMap<object, number>();

/** The number of keys of a stored dict. They are counted once, and writes keep the count. */
export function sizeOf(stored: object): number {
  if (!sizes.has(stored)) sizes.set(stored, Object.keys(stored).length);
  return sizes.get(stored) as number;
}

/** The traps of a dict. Every key passes the `keys` field, on reads too. */
export class DictHandler extends ContainerHandler {
  private readonly keys: RuntimeField | undefined;

  constructor(node: Node, store: Properties, part: RuntimeField, keys: RuntimeField | undefined) {
    super(node, store, part);
    this.keys = keys;
  }

  /** The key under which the entry for `key` is stored, if there is one. */
  private find(target: Properties, key: string | symbol): string | undefined {
    if (typeof key !== 'string') return undefined;
    // Vue takes note of `in`, and so hears when a missing key is added.
    if (key in target && Object.hasOwn(target, key)) return key;
    const stored = this.keys && acceptKey(this.keys, key);
    return typeof stored === 'string' && stored in target && Object.hasOwn(target, stored)
      ? stored
      : undefined;
  }

  /** Stores what the field of the values has made of an entry, or removes it for `undefined`. */
  replace(key: string, stored: unknown): void {
    const { node, part, store } = this;
    const { target } = node;
    this.throwIfRefused(this.checkPart(key, stored));
    this.assertWritable(key);
    const before = Object.hasOwn(target, key) ? target[key] : undefined;
    if (Object.is(before, stored)) return;
    const mayComeBack = stored === undefined && routeOf(node) !== 'direct';
    const restorePlace = mayComeBack ? KeyOrder.of(node, store).remember(key) : undefined;
    const swap: Write['swap'] = ([from], [to]) => {
      if (to === undefined) delete store[key];
      else put(store, key, to);
      if (from === undefined || to === undefined) {
        KeyOrder.known(node)?.follow(key, to !== undefined);
        if (sizes.has(target)) sizes.set(target, sizeOf(target) + (to === undefined ? -1 : 1));
      }
      if (to !== undefined) restorePlace?.();
    };
    writeParts(node, { field: part, key, removed: [before], added: [stored], swap });
  }

  get(target: Properties, key: string | symbol): unknown {
    if (key === VUE_TARGET && this.plainView()) return this.plainView();
    const found = this.find(target, key);
    if (found !== undefined) return this.read(target[found]);
    return key === '__proto__' ? undefined : (Object.prototype as Properties)[key];
  }

  has(target: Properties, key: string | symbol): boolean {
    return this.find(target, key) !== undefined || key in Object.prototype;
  }

  override getOwnPropertyDescriptor(
    target: Properties,
    key: string | symbol,
  ): PropertyDescriptor | undefined {
    return super.getOwnPropertyDescriptor(target, this.find(target, key) ?? key);
  }

  set(target: Properties, key: string | symbol, value: unknown): boolean {
    const name = this.find(target, key) ?? acceptKey(this.keys, key);
    if (name instanceof Refusal) this.throwIfRefused(gather(undefined, name, String(key)));
    this.replace(name as string, this.part.accept(value, VALUES, 2));
    return true;
  }

  deleteProperty(target: Properties, key: string | symbol): boolean {
    const found = this.find(target, key);
    if (found !== undefined) this.replace(found, undefined);
    return true;
  }
}
