import type { Properties } from '../base/protocol.js';
import { VUE_TARGET } from '../base/vue.js';
import { brokenRules } from '../field/accept.js';
import type { RuntimeField } from '../field/kind.js';
import type { Source } from '../field/source.js';
import type { Node } from '../instance/node.js';
import { gather, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { adopt } from '../write/adopt.js';
import { link, unlink } from '../write/links.js';
import { write } from '../write/write.js';
import { ContainerHandler } from './container.js';
import { listLoops } from './list-loops.js';
import { HANDLER, type List, noteAsked } from './list-method.js';
import { MUTATORS } from './list-mutators.js';
import { INDIRECT_READERS, READERS } from './list-readers.js';
import { UniqueIndex } from './unique.js';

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
  else if (start === 0 && length === 1 && !added.length) items.shift();
  else if (added.length < 1000) items.splice(start, length, ...added);
  else {
    const tail = items.splice(start).slice(length);
    for (const part of [added, tail]) for (const item of part) items.push(item);
  }
}

type Methods = ReadonlyMap<unknown, unknown>;

/** The methods of a list whose items read as they are stored, and of any other. */
const DIRECT_METHODS: Methods = /* @__PURE__ */ (() =>
  new Map([...MUTATORS, ...listLoops(), ...READERS]))();
const INDIRECT_METHODS: Methods = /* @__PURE__ */ (() =>
  new Map([...MUTATORS, ...INDIRECT_READERS]))();

/** What holds for the items of all the lists of one field. */
export interface ItemTraits {
  readonly readAsStored: boolean;
  /** They are simple values, and no rule of the list limits which or how many there are. */
  readonly areUnconstrained: boolean;
}

/** The traps of a list. Every mutation comes down to one call of `replace`. */
export class ListHandler extends ContainerHandler implements List {
  declare readonly items: unknown[];
  declare readonly isDirect: boolean;
  /** Whether the last operation was on an item, as before the `delete` of a borrowed `pop`. */
  declare private isAmidItems: boolean;

  /** Whether an item that its field has accepted can be appended without a look at the list. */
  declare private readonly takesAnyValidItem: boolean;

  constructor(node: Node, store: Properties, part: RuntimeField, items: ItemTraits) {
    super(node, store, part);
    this.items = node.target as unknown as unknown[];
    this.isDirect = items.readAsStored && store === node.target;
    this.isAmidItems = false;
    this.takesAnyValidItem = items.areUnconstrained && this.isDirect;
  }

  accept(start: number, values: readonly unknown[], source?: Source): unknown[] {
    const stored: unknown[] = new Array(values.length);
    let all: Refusal | undefined;
    for (let offset = 0; offset < values.length && !all?.isFinal; offset++) {
      const result = this.acceptPart(start + offset, values[offset], source);
      if (result instanceof Refusal) all = gather(all, result);
      stored[offset] = result;
    }
    this.throwIfRefused(all);
    return stored;
  }

  push(value: unknown): number {
    const { items } = this;
    const stored = this.acceptPart(items.length, value);
    this.throwIfRefused(stored);
    this.assertWritable();
    if (this.takesAnyValidItem && this.isUnobserved()) return items.push(stored);
    this.replace(items.length, 0, [stored]);
    return items.length;
  }

  private assertLength({ rules, finish }: RuntimeField, length: number): void {
    // The rules after the first look at the length alone.
    for (let index = 1; index < rules.length; index++) {
      if (rules[index]?.test({ length } as never)) continue;
      this.throwIfRefused(finish(brokenRules(rules, new Array(length))));
    }
  }

  private swap(
    start: number,
    removed: readonly unknown[],
    added: readonly unknown[],
    isReorder: boolean,
  ): void {
    const { node, part } = this;
    const movesOthers =
      removed.length !== added.length && start + removed.length < this.items.length;
    splice(this.store as never, start, removed.length, added);
    if (isReorder || movesOthers) node.childKeys = undefined;
    if (isReorder) return;
    (node.index as UniqueIndex | undefined)?.replace(removed, added);
    if (!part.isMutable) return;
    for (const [offset, item] of removed.entries()) unlink(node, part, item, start + offset);
    for (const [offset, item] of added.entries()) link(node, part, item, start + offset);
  }

  private apply(
    start: number,
    removed: readonly unknown[],
    added: readonly unknown[],
    isReorder: boolean,
  ): void {
    if (this.part.isMutable && !isReorder) for (const item of added) adopt(this.part, item);
    this.swap(start, removed, added, isReorder);
  }

  replace(from: number, length: number, added: readonly unknown[], isReorder = false): unknown[] {
    const { node, items, part } = this;
    const field = node.field as RuntimeField;
    this.assertWritable();
    // A callback may have shortened the list since `from` was worked out.
    const start = Math.min(from, items.length);
    const removed = length ? items.slice(start, start + length) : [];
    if (removed.length !== added.length) {
      this.assertLength(field, items.length - removed.length + added.length);
    } else if (removed.every((item, offset) => Object.is(item, added[offset]))) return removed;
    if (field.options.unique && !isReorder) {
      const repeat = UniqueIndex.of(node, part).refuseAdded(start, removed, added);
      if (repeat) this.throwIfRefused(field.finish(repeat));
    }
    if (this.isUnobserved()) this.apply(start, removed, added, isReorder);
    else {
      write(items, {
        apply: () => this.apply(start, removed, added, isReorder),
        revert: () => this.swap(start, added, removed, isReorder),
        field: part,
        key: start,
        removed,
        added,
        isReorder,
      });
    }
    return removed;
  }

  get(target: Properties, key: string | symbol): unknown {
    this.isAmidItems = indexOf(key) >= 0;
    if (this.isAmidItems) return this.isDirect ? target[key] : this.read(target[key]);
    if (key === 'length') return target.length;
    const method = (this.isDirect ? DIRECT_METHODS : INDIRECT_METHODS).get(key);
    if (method) {
      noteAsked(this);
      return method;
    }
    if (key === HANDLER) return this;
    if (key === VUE_TARGET) return this.plainView();
    return (typeof key === 'symbol' ? Array.prototype : this.items)[key as never];
  }

  set(_target: Properties, key: string | symbol, value: unknown): boolean {
    const { length } = this.items;
    const index = indexOf(key);
    if (index >= 0 && index <= length) this.replace(index, 1, this.accept(index, [value]));
    else if (key !== 'length') {
      const shown = index < 0 ? key : index;
      this.throwIfRefused(refuse('index', `an index from 0 to ${length}`, shown, length));
    } else if ((value as number) >>> 0 === value && (value as number) <= length) {
      this.replace(value as number, length, []);
    } else this.throwIfRefused(refuse('index', `a length from 0 to ${length}`, value, length));
    this.isAmidItems = index >= 0;
    return true;
  }

  /** A borrowed `pop`, `shift` or `splice` ends by deleting the last items; no other may go. */
  deleteProperty(target: Properties, key: string | symbol): boolean {
    const index = indexOf(key);
    if (index < 0 || index >= this.items.length) return !Object.hasOwn(target, key);
    if (this.isAmidItems && index === this.items.length - 1) this.replace(index, 1, []);
    else {
      const refusal = refuseWith('index', 'delete would leave a hole: use splice');
      this.throwIfRefused(gather(undefined, refusal, index));
    }
    return true;
  }
}
