import { assertArgument, assertFunction } from '../base/arguments.js';
import { isOfBuiltIn } from '../base/data.js';
import { readOptions } from '../base/options.js';
import { activity, onRollback } from '../base/state.js';
import { layoutOf } from '../instance/layout.js';
import {
  type Node,
  nodeFor,
  type Observer,
  type Reached,
  type Replacement,
} from '../instance/node.js';
import type { AnyModel } from '../model/types.js';
import { afterCommit, observe } from '../operation/delivery.js';
import type { RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { atomically } from '../write/transaction.js';
import { Listeners } from './listeners.js';
import { type Entry, entryOf, revert } from './revert.js';

/** The options of `history`. */
export interface HistoryOptions {
  /** How many steps can be undone. By default 1,000. */
  limit?: number | undefined;
}

/** The steps that have changed an instance. Its methods need no `this`, so they can be passed on. */
export interface History {
  readonly canUndo: boolean;
  readonly canRedo: boolean;
  /** Takes the last step back, and tells whether there was one. If a rule refuses that, it throws and nothing changes. */
  undo(): boolean;
  /** Makes the step again that was last undone, and tells whether there was one. */
  redo(): boolean;
  /** Runs a synchronous function whose writes are no step, and stay when steps are undone. */
  ignore<Result>(change: () => Result): Result;
  /** Forgets all steps. */
  clear(): void;
  /** Calls `listener` whenever the steps have changed. Returns the function that stops that. */
  subscribe(listener: () => void): () => void;
  /** Ends the recording, and lets go of the steps, the listeners and the instance. */
  stop(): void;
}

type Step = Entry[];

class Recorder implements Observer {
  readonly done: Step[] = [];
  readonly undone: Step[] = [];
  readonly listeners = new Listeners();
  /** How many calls of `ignore` are running. */
  ignoring = 0;
  readonly #limit: number;
  /** Nothing once it has been stopped. */
  #observed: { readonly root: object; stop(): void } | undefined;
  /** The writes of the open transaction. */
  #open: Step | undefined;
  /** Those writes are an undo or a redo, which counts even inside `ignore`. */
  #isTravelling = false;

  constructor(root: object, limit: number) {
    this.#limit = limit;
    this.#observed = { root, stop: observe(linkInside(root), this) };
  }

  get #isIgnoring(): boolean {
    return this.ignoring > 0 || activity.isStoreWriting;
  }

  /** Opens a step, which `finish` gets when the transaction has committed. */
  #begin(finish: (step: Step) => void): Step {
    const step: Step = [];
    const forget = (): void => {
      this.#open = undefined;
      this.#isTravelling = false;
    };
    this.#open = step;
    afterCommit(() => {
      forget();
      if (this.#observed) finish(step);
    }, forget);
    return step;
  }

  #add(step: Step): void {
    if (this.done.push(step) > this.#limit) this.done.shift();
    this.undone.length = 0;
    this.listeners.queue();
  }

  written(_observed: Reached, source: Node, replacement: Replacement): void {
    if (this.#isIgnoring && !this.#isTravelling) return;
    const step = this.#open ?? this.#begin((whole) => this.#add(whole));
    step.push(entryOf(source, replacement));
    onRollback(() => step.pop());
  }

  committed(field: RuntimeField, before: unknown, stored: unknown): void {
    if (this.#isIgnoring || !this.#observed) return;
    const replacement = { field, key: field.name, removed: [before], added: [stored] };
    this.#add([entryOf(nodeFor(this.#observed.root), replacement)]);
  }

  /** Takes back the last step of `from`. The writes which that needs are the step that `to` gets. */
  travel(caller: string, from: Step[], to: Step[]): boolean {
    assertArgument(!activity.transactions.length, caller, 'cannot run inside a transaction');
    const last = from.at(-1);
    if (!last || !this.#observed) return false;
    const { root } = this.#observed;
    atomically(() => {
      this.#begin((step) => {
        from.pop();
        to.push(step);
        this.listeners.queue();
      });
      this.#isTravelling = true;
      for (const entry of last.toReversed()) revert(root, entry);
    });
    return true;
  }

  clear(): void {
    this.done.length = this.undone.length = 0;
    this.listeners.call();
  }

  stop(): void {
    this.#observed?.stop();
    this.#observed = undefined;
    this.listeners.clear();
    this.clear();
  }
}

/**
 * The public face of a recorder. It is made outside `history`, so that its closures do not keep the
 * instance alive.
 */
function historyOf(recorder: Recorder): History {
  const { done, undone } = recorder;
  return {
    get canUndo() {
      return done.length > 0;
    },
    get canRedo() {
      return undone.length > 0;
    },
    undo: () => recorder.travel('undo', done, undone),
    redo: () => recorder.travel('redo', undone, done),
    ignore(change) {
      assertFunction('ignore', change);
      const problem = 'expected a synchronous function, not an async one';
      assertArgument(!isOfBuiltIn(change, 'AsyncFunction'), 'ignore', problem);
      recorder.ignoring++;
      try {
        const result = change();
        assertArgument(!isOfBuiltIn(result, 'Promise'), 'ignore', problem);
        return result;
      } finally {
        recorder.ignoring--;
      }
    },
    clear: () => recorder.clear(),
    subscribe: (listener) => recorder.listeners.add(listener),
    stop: () => recorder.stop(),
  };
}

/**
 * Records the changes to an instance and to all inside it, for undo and redo. One commit is one
 * step. Undo puts back the same instances, follows an item that has moved, and passes every rule.
 *
 * @example
 * const steps = a.history(book);
 * book.price = 5;
 * steps.undo();
 */
export function history(instance: AnyModel, options?: HistoryOptions): History {
  layoutOf('history', instance);
  const { limit = 1000 } = readOptions('history', options, { limit: 'a count' });
  return historyOf(new Recorder(instance, limit));
}
