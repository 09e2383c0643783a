import { assertArgument } from '../base/arguments.js';
import { isPlainObject } from '../base/data.js';
import { pathText, readPath } from '../base/path.js';
import { nameOf } from '../base/protocol.js';
import { show } from '../base/show.js';
import { onRollback } from '../base/state.js';
import type { ModelInstance, ModelType } from '../instance/layout.js';
import { type Node, nodeFor, type Observer, readThrough } from '../instance/node.js';
import { unwrap } from '../interop/vue.js';
import { type Key, Refusal } from '../issue/refusal.js';
import { type Issue, toError, ValidationError, wording } from '../issue/validation-error.js';
import { orThrow } from '../load/construct.js';
import { afterCommit, observe } from '../operation/delivery.js';
import { messagesOf } from '../operation/messages-of.js';
import { isBlank } from '../text/blanks.js';
import { ownersOf } from '../value/parts.js';
import type { Source } from '../value/source.js';
import { linkInside, reachedFrom } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import { enter, listAt, spotsOn } from './find-spot.js';
import { Listeners } from './listeners.js';
import { carryOut, hasSameItems, type PlannedWrite } from './plan.js';
import { issuesOfWrites } from './rehearse.js';
import { pathOf, type Remark, remarksOf } from './remarks.js';
import type { Rows } from './rows.js';
import { derivedText, shownAt } from './shown.js';
import { type Reading, rootSpot, type Spot, type Whole } from './spot.js';
import { Typed } from './typed.js';
import { settleWhole } from './typed-writes.js';

/** What the edits of a draft come to, at one moment. */
interface Outcome {
  readonly issues: readonly Issue[];
  /** Whether a commit would write anything. */
  readonly hasWrites: boolean;
}

/** What has been worked out since the last change to the draft or to the instance. */
interface Memo {
  outcome?: Outcome;
  messages?: Record<string, string[]>;
  readonly texts: Map<string, string | readonly string[]>;
}

/** The inside of a draft. */
export class DraftState {
  readonly #type: ModelType;
  /** The instance as it was given, which may be Vue's proxy. Only a commit goes through that. */
  readonly #instance: ModelInstance | undefined;
  readonly #reading: Reading;
  readonly #listeners = new Listeners();
  #stopWatching: (() => void) | undefined;
  #typed = new Typed();
  #remarks: Remark[] = [];
  /** Whether a commit has been refused, after which untouched inputs have their messages too. */
  #wasRefused = false;
  /** A draft of a class keeps its text after a commit. Whether nothing has been typed since. */
  #isCommitted = false;
  #memo: Memo = { texts: new Map() };
  #stamps: unknown[] = [];

  constructor(type: ModelType, instance: ModelInstance | undefined, source: Source) {
    this.#type = type;
    this.#instance = instance;
    this.#reading = { source, version: {} };
  }

  /** The instance and all that hold it. */
  #nodes(): Node[] {
    return this.#instance ? reachedFrom(linkInside(this.#instance)).map(({ node }) => node) : [];
  }

  /** Drops the memo if anything has changed that the draft depends on. A change drops the cache of each holder. */
  #current(): Memo {
    if (this.#instance) readThrough(this.#instance);
    const stamps: unknown[] = this.#nodes().map((node) => {
      node.cache ??= new Map();
      return node.cache ?? {};
    });
    stamps.push(wording.messages);
    if (!hasSameItems(stamps, this.#stamps)) {
      this.#stamps = stamps;
      this.#reading.version = {};
      this.#memo = { texts: new Map() };
    }
    return this.#memo;
  }

  #root(instance = this.#instance && unwrap(this.#instance), reading = this.#reading): Spot {
    return rootSpot(this.#type, instance, this.#typed, reading);
  }

  #refuse(caller: string, path: unknown, problem: string): never {
    const message = `${caller}: ${show(path)} ${problem}`;
    throw new ValidationError(nameOf(this.#type), [{ path: [], code: 'path', message }]);
  }

  #spotsOn(caller: string, path: unknown): Spot[] {
    this.#current();
    const keys = typeof path === 'string' && path ? readPath(path) : undefined;
    if (!keys) this.#refuse(caller, path, 'is no path such as "lines[0].count"');
    return spotsOn(this.#root(), keys) ?? this.#refuse(caller, path, 'leads to no input');
  }

  /** Notes an edit at a path. What a server said of that input, or of what holds it, no longer applies. */
  #noteEdit(path: string, isReplaced: boolean): void {
    this.#isCommitted = false;
    this.#remarks = this.#remarks.filter((remark) => {
      const name = pathOf(this.#root(), remark);
      return name !== undefined && !isInside(path, name) && !(isReplaced && isInside(name, path));
    });
  }

  /** Ends a change to the draft. `texts` are those that still hold. */
  #changed(texts: Memo['texts'] = new Map()): void {
    this.#memo = { texts };
    this.#listeners.call();
  }

  get(path: string): string | readonly string[] {
    const { texts } = this.#current();
    let text = texts.get(path);
    if (text === undefined) {
      const [spot, holder] = this.#spotsOn('get', path).reverse() as [Spot, Spot];
      const isDerived =
        spot.field.computation ||
        (spot.readsAsFallback && !spot.field.isMutable && !spot.typed?.cell);
      text = isDerived ? derivedText(holder, spot.field) : shownAt(spot);
      texts.set(path, text);
    }
    return text;
  }

  #enter(caller: string, path: string, text: unknown): void {
    const spots = this.#spotsOn(caller, path);
    const spot = spots.at(-1) as Spot;
    if (spot.field.computation) this.#refuse(caller, path, 'is computed');
    const isText =
      [text].flat().every((one) => typeof one === 'string') || typeof text === 'boolean';
    assertArgument(isText, caller, 'expected text, a boolean, or an array of texts');
    const cell = Array.isArray(text) ? Object.freeze([...text]) : `${text}`;
    enter(spot, cell);
    // A fallback may change with the other edits, and what was typed must stay.
    if (spot.readsAsFallback && !isBlank(cell, 0)) spot.edit().cell = cell;
    for (const around of spots) around.edit().isTouched = true;
    // The tag of a union decides which lists there are.
    this.#reading.version = {};
  }

  set(path: string, text: unknown): void {
    this.#enter('set', path, text);
    this.#noteEdit(path, true);
    this.#changed(this.#textsOfOtherRows(path));
  }

  /** The known texts that an edit at a path leaves as they are. A long form reads all of them after each keystroke. */
  #textsOfOtherRows(path: string): Memo['texts'] | undefined {
    const { texts } = this.#memo;
    // A single text is read again more quickly than it is sorted out.
    if (texts.size < 2) return undefined;
    const keys = readPath(path) as Key[];
    const at = keys.findIndex((key) => typeof key === 'number');
    const spots = at > 0 && spotsOn(this.#root(), keys.slice(0, at));
    // Inside a union, the edit may have picked another option.
    if (
      !spots ||
      !listAt(spots.at(-1) as Spot) ||
      spots.some(({ field }) => ownersOf(field).length > 1)
    )
      return undefined;
    const [list, row] = [`${pathText(keys.slice(0, at))}[`, pathText(keys.slice(0, at + 1))];
    for (const name of texts.keys()) {
      if (!name.startsWith(list) || name.startsWith(row) || name[list.length] === '"')
        texts.delete(name);
    }
    return texts;
  }

  /** Changes the rows of a list. Each of `indexes` must be that of a row, or with `room` the one after the last. */
  #shift(
    caller: string,
    path: string,
    indexes: unknown[],
    room: number,
    change: (rows: Rows) => void,
  ): void {
    const spots = this.#spotsOn(caller, path);
    const spot = spots.at(-1) as Spot;
    const list = listAt(spot) ?? this.#refuse(caller, path, 'is no list');
    const end = spot.rows(list).length + room;
    for (const index of indexes) {
      if (!Number.isInteger(index) || (index as number) < 0 || (index as number) >= end)
        this.#refuse(caller, path, `has no row ${show(index)}`);
    }
    change(spot.rows(list, true));
    for (const around of spots) around.edit().isTouched = true;
  }

  insert(path: string, index: number | undefined, texts: unknown): void {
    let at = 0;
    let added: Rows | undefined;
    this.#shift('insert', path, index === undefined ? [] : [index], 1, (rows) => {
      at = index ?? rows.length;
      added = rows;
      rows.insert(at);
    });
    try {
      const row = `${path}[${at}]`;
      if (isPlainObject(texts)) {
        for (const [inner, text] of Object.entries(texts))
          this.#enter('insert', inner.startsWith('[') ? row + inner : `${row}.${inner}`, text);
      } else if (texts !== undefined) this.#enter('insert', row, texts);
    } catch (error) {
      added?.remove(at);
      throw error;
    }
    this.#noteEdit(path, false);
    this.#changed();
  }

  remove(path: string, index: number): void {
    this.#shift('remove', path, [index], 0, (rows) => rows.remove(index));
    this.#noteEdit(path, false);
    this.#changed();
  }

  move(path: string, from: number, to: number): void {
    this.#shift('move', path, [from, to], 0, (rows) => rows.move(from, to));
    this.#noteEdit(path, false);
    this.#changed();
  }

  /** The instance with its writes in `plan`, or a new one of the class; or a `Refusal`. */
  #settle(plan: PlannedWrite[], root: Spot): unknown {
    return settleWhole(this.#instance && plan, root, root.wholes()[0] as Whole, 0);
  }

  #outcome(): Outcome {
    const memo = this.#current();
    if (memo.outcome) return memo.outcome;
    const plan: PlannedWrite[] = [];
    const result = this.#settle(plan, this.#root());
    let issues: readonly Issue[] = [];
    if (result instanceof Refusal) issues = toError(this.#type, result).issues;
    else if (this.#instance) issues = issuesOfWrites(nodeFor(this.#instance), plan);
    memo.outcome = { issues, hasWrites: !this.#instance || plan.length > 0 };
    return memo.outcome;
  }

  /** Whether the person has been at the input of a path, or at one inside it. */
  #isTouched(path: string): boolean {
    const keys = readPath(path) ?? [];
    for (let { length } = keys; ; length--) {
      const spots = spotsOn(this.#root(), keys.slice(0, length));
      if (!spots) continue;
      const spot = spots.at(-1) as Spot;
      // Nobody types into a computed attribute, so its messages are those of its instance.
      const { typed } = spot.field.computation ? (spots.at(-2) as Spot) : spot;
      return !!typed?.isTouched || spots.some((around) => around.typed?.cell !== undefined);
    }
  }

  get messages(): Record<string, string[]> {
    const memo = this.#current();
    if (memo.messages) return memo.messages;
    const own = Object.entries(messagesOf(this.#outcome(), this.#type as never));
    const all = new Map(own.filter(([path]) => this.#wasRefused || this.#isTouched(path)));
    for (const remark of this.#remarks) {
      const path = pathOf(this.#root(), remark);
      if (path !== undefined)
        all.set(path, [...new Set([...(all.get(path) ?? []), ...remark.messages])]);
    }
    memo.messages = Object.fromEntries(all);
    return memo.messages;
  }

  get isDirty(): boolean {
    if (this.#isCommitted || !this.#typed.hasEdits) return false;
    const { issues, hasWrites } = this.#outcome();
    return hasWrites || issues.length > 0;
  }

  commit(): object | undefined {
    this.#remarks = [];
    // A rule may read what lies outside the instance.
    this.#memo = { texts: new Map() };
    this.#wasRefused = this.#outcome().issues.length > 0;
    if (this.#wasRefused) {
      this.#changed();
      return undefined;
    }
    const plan: PlannedWrite[] = [];
    const made = orThrow(
      this.#type,
      this.#settle(plan, this.#root(this.#instance, { ...this.#reading, version: {} })),
    );
    this.#reading.version = {};
    if (this.#instance) return this.#write(plan) ? this.#instance : undefined;
    this.#isCommitted = true;
    this.#typed.renewDefaults();
    this.#changed();
    return made;
  }

  /** Makes the writes, and tells whether they stand. Watchers find the draft clean already. */
  #write(plan: readonly PlannedWrite[]): boolean {
    const typed = this.#typed;
    const use = (now: Typed): void => {
      this.#typed = now;
      this.#memo = { texts: new Map() };
    };
    try {
      atomically(() => {
        carryOut(plan);
        use(new Typed());
        onRollback(() => use(typed));
        this.#listeners.queue();
      });
      return true;
    } catch (error) {
      // A hook or an overriding setter has refused, which no rehearsal asks.
      if (this.#typed !== typed || !(error instanceof ValidationError)) throw error;
      this.show(error);
      return false;
    }
  }

  reset(): void {
    this.#typed = new Typed();
    this.#remarks = [];
    this.#wasRefused = false;
    this.#changed();
  }

  readFrom(source: Source): void {
    this.#reading.source = source;
    this.#reading.version = {};
    this.#changed();
  }

  show(error: Parameters<typeof messagesOf>[0]): void {
    this.#current();
    this.#remarks = remarksOf(this.#root(), messagesOf(error, this.#type as never));
    this.#changed();
  }

  subscribe(listener: () => void): () => void {
    const remove = this.#listeners.add(listener);
    this.#stopWatching ??= this.#watch();
    return () => {
      remove();
      if (this.#listeners.size) return;
      this.#stopWatching?.();
      this.#stopWatching = undefined;
    };
  }

  /** The rules of its holders are among its messages, so it listens to those too. */
  #watch(): () => void {
    let isTold = false;
    const forget = (): void => {
      isTold = false;
    };
    const observer: Observer = {
      written: () => {
        if (isTold) return;
        isTold = true;
        afterCommit(() => {
          forget();
          this.#listeners.queue();
        }, forget);
      },
      committed: () => this.#listeners.queue(),
    };
    const stops = this.#nodes().map((node) => observe(node, observer));
    return () => {
      for (const stop of stops) stop();
    };
  }
}

/** Whether a path is `outer`, or goes on from it. */
function isInside(path: string, outer: string): boolean {
  return !outer || (path.startsWith(outer) && /^($|[.[])/.test(path.slice(outer.length)));
}
