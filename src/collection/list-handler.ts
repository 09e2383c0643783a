import type { Properties } from '../base/protocol.js';
import type { RuntimeField } from '../field/field.js';
import { identity } from '../field/identity.js';
import { gather, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { link, unlink } from '../write/links.js';
import { write } from '../write/write.js';
import { acceptPart, Guard, isQuiet, readPart } from './container.js';
import { GUARD, MUTATORS, pusherOf } from './list-methods.js';
import { count, repeated } from './unique.js';

/** The index that a property key stands for, or -1. */
function indexOf(key: string | symbol): number {
  if (typeof key !== 'string') return -1;
  const index = key.charCodeAt(0) <= 57 ? +key : -1;
  return index >>> 0 === index && `${index}` === key ? index : -1;
}

/** `splice` without a limit on the number of arguments, and in constant time at the end. */
function splice(items: unknown[], start: number, length: number, added: readonly unknown[]): void {
  if (length === added.length) {
    for (let offset = 0; offset < length; offset++) items[start + offset] = added[offset];
  } else if (start === items.length) for (const item of added) items.push(item);
  else if (added.length < 1000) items.splice(start, length, ...added);
  else {
    const tail = items.splice(start).slice(length);
    for (const part of [added, tail]) for (const item of part) items.push(item);
  }
}

/** The traps of a list. Every mutation comes down to one call of `replace`. */
export class ListGuard extends Guard {
  readonly items = this.node.target as unknown as unknown[];
  /** Whether the last operation was on an item, as before the `delete` of a borrowed `pop`. */
  private amidItems = false;
  private push: unknown;

  read(stored: unknown): unknown {
    return readPart(this.node, this.part, stored);
  }

  /** The stored forms of values that are to stand from `start` on. */
  accept(start: number, values: readonly unknown[]): unknown[] {
    const stored: unknown[] = new Array(values.length);
    let all: Refusal | undefined;
    for (let offset = 0; offset < values.length && !all?.final; offset++) {
      const result = acceptPart(this.node, this.part, start + offset, values[offset]);
      if (result instanceof Refusal) all = gather(all, result);
      stored[offset] = result;
    }
    this.throwIfRefused(all);
    return stored;
  }

  private checkLength(field: RuntimeField, length: number): void {
    for (let position = 1; position < field.rules.length; position++) {
      const { test, code, expected, limit } = field.rules[
        position
      ] as RuntimeField['rules'][number];
      if (test({ length } as never)) continue;
      this.throwIfRefused(field.reword(refuse(code, expected, new Array(length), limit)));
    }
  }

  private checkUnique(start: number, removed: readonly unknown[], added: readonly unknown[]): void {
    const { node, part } = this;
    if (!node.index) {
      node.index = new Map();
      for (const item of this.items) count(node.index, identity(part, item), 1);
    }
    const changes = new Map<unknown, number>();
    for (const item of removed) count(changes, identity(part, item), -1);
    for (let offset = 0; offset < added.length; offset++) {
      const key = identity(part, added[offset]);
      if (count(changes, key, 1) + (node.index.get(key) ?? 0) < 2) continue;
      this.throwIfRefused(repeated(part, added[offset], start + offset));
    }
  }

  private swap(start: number, removed: readonly unknown[], added: readonly unknown[]): void {
    const { node, part } = this;
    splice(this.store as never, start, removed.length, added);
    if (node.index) {
      for (const item of removed) count(node.index, identity(part, item), -1);
      for (const item of added) count(node.index, identity(part, item), 1);
    }
    if (!part.deep) return;
    // Linking first keeps a container that merely moves from being released on the way.
    for (const item of added) link(node, part, item, start);
    for (const item of removed) unlink(node, part, item);
  }

  /** Puts stored values in place of `length` items, all or nothing. Returns what it took out. */
  replace(from: number, length: number, added: readonly unknown[]): unknown[] {
    const { node, items } = this;
    const field = node.field as RuntimeField;
    this.assertWritable();
    // A callback may have shortened the list since `from` was worked out.
    const start = Math.min(from, items.length);
    const removed = length ? items.slice(start, start + length) : [];
    if (removed.length !== added.length) {
      this.checkLength(field, items.length - removed.length + added.length);
    } else if (removed.every((item, offset) => Object.is(item, added[offset]))) return removed;
    if (field.options.unique) this.checkUnique(start, removed, added);
    if (isQuiet(node)) this.swap(start, removed, added);
    else {
      write(items, {
        apply: () => this.swap(start, removed, added),
        revert: () => this.swap(start, added, removed),
        field: this.part,
        key: start,
        removed,
        added,
      });
    }
    return removed;
  }

  get(target: Properties, key: string | symbol): unknown {
    if (key === GUARD) return this;
    if (key === 'push') {
      this.amidItems = false;
      this.push ??= pusherOf(this);
      return this.push;
    }
    this.amidItems = indexOf(key) >= 0;
    if (this.amidItems) return this.read(target[key]);
    if (key === 'length') return target.length;
    if (key === '__v_raw') return this.raw;
    return (
      MUTATORS.get(key) ?? (typeof key === 'symbol' ? Array.prototype : this.items)[key as never]
    );
  }

  set(_target: Properties, key: string | symbol, value: unknown): boolean {
    const { length } = this.items;
    const index = indexOf(key);
    if (index >= 0 && index <= length) this.replace(index, 1, this.accept(index, [value]));
    else if (key !== 'length')
      this.throwIfRefused(
        refuse('index', `an index from 0 to ${length}`, index < 0 ? key : index, length),
      );
    else if ((value as number) >>> 0 === value && (value as number) <= length)
      this.replace(value as number, length, []);
    else this.throwIfRefused(refuse('index', `a length from 0 to ${length}`, value, length));
    this.amidItems = index >= 0;
    return true;
  }

  /** A borrowed `pop`, `shift` or `splice` ends by deleting the last items; no other may go. */
  deleteProperty(target: Properties, key: string | symbol): boolean {
    const index = indexOf(key);
    if (index < 0 || index >= this.items.length) return !Object.hasOwn(target, key);
    if (this.amidItems && index === this.items.length - 1) this.replace(index, 1, []);
    else
      this.throwIfRefused(
        gather(undefined, refuseWith('index', 'delete would leave a hole: use splice'), index),
      );
    return true;
  }
}
