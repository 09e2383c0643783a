import { assertArgument } from '../base/arguments.js';
import { share } from '../base/share.js';
import type { RuntimeField } from '../field/field.js';
import { layoutOf } from '../instance/layout.js';
import type { Node, Observer, Replacement } from '../instance/node.js';
import type { AnyModel } from '../instance/types.js';
import { observe } from '../write/links.js';
import { work } from '../write/transaction.js';
import { type Change, changesOf, merge } from './changes.js';

interface Watcher {
  readonly listener: (changes: Change[]) => void;
  /** What it will hear if the open transaction commits. */
  pending: Change[];
  stopped: boolean;
}

/** Watchers that write, and so wake each other, are stopped after this many rounds. */
const MAX_ROUNDS = 1000;

const mail = /* @__PURE__ */ share('mail', {
  /** The watchers that have something pending. */
  addressed: [] as Watcher[],
  /** Committed changes, in the order of their commits. */
  queue: [] as [Watcher, Change[]][],
  delivering: false,
});

function deliver(): void {
  work.deliver = undefined;
  for (const watcher of mail.addressed) {
    if (watcher.pending.length) mail.queue.push([watcher, merge(watcher.pending)]);
    watcher.pending = [];
  }
  mail.addressed = [];
  drain();
}

function drain(): void {
  // A watcher's own write waits its turn, so that all watchers hear of commits in order.
  if (mail.delivering) return;
  mail.delivering = true;
  let errors: unknown[] | undefined;
  for (let round = 0; mail.queue.length; round++) {
    const { queue } = mail;
    mail.queue = [];
    if (round === MAX_ROUNDS) {
      errors = [
        ...(errors ?? []),
        new RangeError(`watch: listeners still write after ${MAX_ROUNDS} rounds`),
      ];
      break;
    }
    for (const [watcher, changes] of queue) {
      try {
        if (!watcher.stopped && changes.length) watcher.listener(changes);
      } catch (error) {
        errors = [...(errors ?? []), error];
      }
    }
  }
  mail.delivering = false;
  if (errors)
    throw errors.length > 1
      ? new AggregateError(errors, 'watch: several listeners threw')
      : errors[0];
}

/** The watchers of one instance. */
class Audience implements Observer {
  readonly node: Node;
  readonly watchers = new Set<Watcher>();

  constructor(node: Node) {
    this.node = node;
  }

  written(source: Node, replacement: Replacement): void {
    const changes = changesOf(this.node, source, replacement);
    for (const watcher of this.watchers) {
      const { pending } = watcher;
      const { length } = pending;
      if (!length) mail.addressed.push(watcher);
      for (const change of changes) pending.push(change);
      work.journal.push({
        undo() {
          pending.length = length;
          if (!length) mail.addressed.pop();
        },
      });
    }
    work.deliver = deliver;
  }

  committed(field: RuntimeField, before: unknown, stored: unknown): void {
    const { target } = this.node;
    const change = {
      path: [field.name],
      from: field.read(before, target),
      to: field.read(stored, target),
    };
    for (const watcher of this.watchers) mail.queue.push([watcher, [change]]);
    drain();
  }
}

/**
 * Calls `listener` after each commit that changes the instance or anything inside it. Returns the
 * function that stops it. If a listener throws, the others still run and the write stands.
 *
 * @example
 * const stop = a.watch(book, (changes) => console.log(changes));
 */
export function watch(instance: AnyModel, listener: (changes: Change[]) => void): () => void {
  layoutOf('watch', instance);
  assertArgument(typeof listener === 'function', 'watch', 'expected a function to call');
  const node = observe(instance);
  node.observer ??= new Audience(node);
  const { watchers } = node.observer as Audience;
  const watcher: Watcher = { listener, pending: [], stopped: false };
  watchers.add(watcher);
  return () => {
    watcher.stopped = true;
    if (watchers.delete(watcher) && !watchers.size) node.observer = undefined;
  };
}
