import type { Properties } from '../base/protocol.js';
import type { Node } from '../instance/node.js';
import { VUE_TARGET } from '../interop/vue.js';
import { gather, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import type { Rule } from '../value/rule.js';
import { brokenRules } from '../value/rule.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { routeOf, type Write, writeParts } from '../write/write.js';
import { ContainerHandler } from './container.js';
import { listLoops } from './list-loops.js';
import { HANDLER, type List, noteAsked } from './list-method.js';
import { MUTATORS } from './list-mutators.js';
import { INDIRECT_READERS, READERS } from './list-readers.js';
import type { Sameness } from './unique.js';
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
  } else if (start === items.length) {
    for (let offset = 0; offset < added.length; offset++) items.push(added[offset]);
  } else if (start === 0 && length === 1 && !added.length) items.shift();
  else if (added.length < 1000) items.splice(start, length, ...added);
  else {
    const tail = items.splice(start).slice(length);
    for (const part of [added, tail]) for (const item of part) items.push(item);
  }
}

function areSame(left: readonly unknown[], right: readonly unknown[]): boolean {
  return left.every((item, offset) => Object.is(item, right[offset]));
}

type Methods = ReadonlyMap<unknown, unknown>;

/** The methods of a list whose items read as they are stored, and of any other. */
const DIRECT_METHODS: Methods = /* @__PURE__ */ (() =>
  new Map([...MUTATORS, ...listLoops(), ...READERS]))();
const INDIRECT_METHODS: Methods = /* @__PURE__ */ (() =>
  new Map([...MUTATORS, ...INDIRECT_READERS]))();

/** The traps of a list. Every mutation comes down to one call of `replace`. */
export class ListHandler extends ContainerHandler implements List {
  declare readonly items: unknown[];
  declare readonly isDirect: boolean;
  /** Present if no two items may be the same. */
  declare private readonly sameness: Sameness | undefined;
  /** Whether the last operation was on an item, as before the `delete` of a borrowed `pop`. */
  declare private wasLastOnItem: boolean;

  constructor(
    node: Node,
    store: Properties,
    part: RuntimeField,
    readsAsStored: boolean,
    sameness: Sameness | undefined,
  ) {
    super(node, store, part);
    this.sameness = sameness;
    this.items = node.target as unknown as unknown[];
    this.isDirect = readsAsStored && store === node.target;
    this.wasLastOnItem = false;
  }

  accept(start: number, values: unknown[], source?: Source): unknown[] {
    let all: Refusal | undefined;
    for (let offset = 0; offset < values.length && !all?.isFinal; offset++) {
      const result = this.acceptPart(start + offset, values[offset], source);
      if (result instanceof Refusal) all = gather(all, result);
      values[offset] = result;
    }
    this.throwIfRefused(all);
    return values;
  }

  private assertLength({ spec, rules, finish }: RuntimeField, length: number): void {
    // The limits of a list look at its length alone.
    if (rules.length === 1) return;
    for (const { test } of spec.limits as Rule[])
      if (!test({ length } as never))
        this.throwIfRefused(finish(brokenRules(spec, new Array(length))));
  }

  private write(
    start: number,
    removed: readonly unknown[],
    added: readonly unknown[],
    isReorder: boolean,
  ): void {
    const { node, items, part } = this;
    const swap: Write['swap'] = (gone, come) => {
      const movesOthers = gone.length !== come.length && start + gone.length < items.length;
      splice(this.store as never, start, gone.length, come);
      if (isReorder || movesOthers) node.childKeys = undefined;
      if (!isReorder) (node.index as UniqueIndex | undefined)?.replace(gone, come);
    };
    writeParts(node, { field: part, key: start, removed, added, isReorder, swap });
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
    } else if (areSame(removed, added)) return removed;
    if (this.sameness && !isReorder) {
      const repeat = UniqueIndex.of(node, part, this.sameness).refuseAdded(start, removed, added);
      if (repeat) this.throwIfRefused(field.finish(repeat));
    }
    if (part.isMutable || node.index || routeOf(node) !== 'direct')
      this.write(start, removed, added, isReorder);
    else splice(this.store as never, start, removed.length, added);
    return removed;
  }

  get(target: Properties, key: string | symbol): unknown {
    this.wasLastOnItem = indexOf(key) >= 0;
    if (this.wasLastOnItem) return this.isDirect ? target[key] : this.read(target[key]);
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
    this.wasLastOnItem = index >= 0;
    return true;
  }

  /** A borrowed `pop`, `shift` or `splice` ends by deleting the last items; no other may go. */
  deleteProperty(target: Properties, key: string | symbol): boolean {
    const index = indexOf(key);
    if (index < 0 || index >= this.items.length) return !Object.hasOwn(target, key);
    if (this.wasLastOnItem && index === this.items.length - 1) this.replace(index, 1, []);
    else {
      const refusal = refuseWith('index', 'delete would leave a hole: use splice');
      this.throwIfRefused(gather(undefined, refusal, index));
    }
    return true;
  }
}
