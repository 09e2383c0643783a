import { assertArgument } from '../base/arguments.js';
import { layoutOf } from '../instance/layout.js';
import type { Node, Observer, Reached, Replacement } from '../instance/node.js';
import type { AnyModel } from '../model/types.js';
import type { RuntimeField } from '../value/spec.js';
import { linkInside } from '../write/links.js';
import { type Change, ChangeLog } from './changes.js';
import { afterCommit, observe, tell } from './delivery.js';

type Listener = (changes: Change[]) => void;

class Watcher implements Observer {
  /** None once it has been stopped. */
  listener: Listener | undefined;
  readonly #node: Node;
  #log: ChangeLog | undefined;

  constructor(node: Node, listener: Listener) {
    this.#node = node;
    this.listener = listener;
  }

  written(observed: Reached, source: Node, replacement: Replacement): void {
    if (!this.#log) {
      const log = new ChangeLog();
      const forget = (): void => {
        this.#log = undefined;
      };
      this.#log = log;
      afterCommit(() => {
        forget();
        this.#report(log.finish());
      }, forget);
    }
    this.#log.record(observed, source, replacement);
  }

  committed(field: RuntimeField, before: unknown, stored: unknown): void {
    const { target } = this.#node;
    const change = {
      path: [field.name],
      from: field.read(before, target),
      to: field.read(stored, target),
    };
    this.#report([change]);
  }

  #report(changes: Change[]): void {
    if (changes.length) tell(() => this.listener?.(changes));
  }
}

/**
 * Calls `listener` after each write that changes the instance or anything inside it, or once at the
 * end of a transaction. Returns the function that stops it.
 *
 * If a listener throws, the others still run and the change stays. The write then throws that
 * error, or an `AggregateError` if there are several.
 *
 * @example
 * const heard: a.Change[] = [];
 * const stop = a.watch(book, (changes) => heard.push(...changes));
 * book.price = 5;
 * stop();
 * heard; // [{ path: ['price'], from: 12, to: 5 }]
 * @throws TypeError if `instance` is no instance of a model, or `listener` is no function.
 */
export function watch(instance: AnyModel, listener: (changes: Change[]) => void): () => void {
  layoutOf('watch', instance);
  assertArgument(typeof listener === 'function', 'watch', 'expected a function to call');
  const node = linkInside(instance);
  const watcher = new Watcher(node, listener);
  const stop = observe(node, watcher);
  return () => {
    watcher.listener = undefined;
    stop();
  };
}
