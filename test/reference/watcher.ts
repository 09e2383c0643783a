import assert from 'node:assert/strict';
import * as a from 'attrium';
import { jsonOf, type Node, shows } from './naive.js';

/** A value of an event as plain data. */
function dataOf(value) {
  if (typeof value !== 'object' || !value) return value;
  if (value.toJSON) return value.toJSON();
  if (Array.isArray(value)) return value.map(dataOf);
  const record = {};
  for (const key in value) record[key] = dataOf(value[key]);
  return record;
}

/** Watches a real instance, and keeps a copy of its data up to date from the events alone. */
export class Watcher {
  readonly node: Node;
  readonly stop: () => void;
  private readonly mirror;
  private calls: a.Change[][] = [];

  constructor(node: Node) {
    this.node = node;
    this.mirror = jsonOf(node);
    this.stop = a.watch(node.real, (changes) => this.calls.push(changes));
  }

  /** Checks what was heard since the last step, and returns the number of calls. */
  verify(mustBeSilent: boolean, wasOneWrite: boolean): number {
    const { calls, node } = this;
    if (calls.length) {
      this.calls = [];
      if (mustBeSilent) this.fail('heard of a step that changed nothing', calls);
      if (calls.length > 1 || !calls[0].length)
        this.fail('was not called once, with changes', calls);
      for (const change of calls[0]) this.replay(change, wasOneWrite && calls[0].length === 1);
    }
    if (!shows(this.mirror, node, true)) this.fail('did not hear what changed', calls);
    return calls.length;
  }

  /** An instance in an earlier change already shows the later ones, so a path may lead nowhere. */
  private replay(change: a.Change, isAlone: boolean): void {
    const { path, from, to } = change;
    let holder = this.mirror;
    for (let index = 0; index < path.length - 1; index++) holder = holder?.[path[index]];
    const key = path.at(-1);
    if (
      typeof holder !== 'object' ||
      !holder ||
      Array.isArray(holder) !== (typeof key === 'number')
    )
      return;
    // What is absent may be told as its fallback.
    if (
      isAlone &&
      typeof from !== 'object' &&
      typeof holder[key] !== 'object' &&
      from !== holder[key]
    )
      this.fail('heard a wrong `from`', [[change]]);
    if (to !== undefined) holder[key] = dataOf(to);
    else if (Array.isArray(holder)) holder.length = key;
    else delete holder[key];
  }

  private fail(fault: string, calls): never {
    assert.fail(`the watcher of ${this.node.variable} ${fault}: ${JSON.stringify(calls)}`);
  }
}
