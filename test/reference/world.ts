// Real instances beside their reference, and the steps that are done to both.
import assert from 'node:assert/strict';
import * as a from 'attrium';
import { Random } from '../support/random.js';
import { randomInput, realInput } from './inputs.js';
import {
  accept,
  type Cell,
  fitsLength,
  hasSameContent,
  isValid,
  jsonOf,
  Node,
  shows,
  totalOf,
} from './naive.js';
import { printInput } from './print.js';
import { READS_OF_DICT, READS_OF_INSTANCE, READS_OF_LIST } from './reads.js';
import type { Shape } from './shapes.js';
import { Watcher } from './watcher.js';
import { randomWrite, type Write } from './writes.js';

/** What the steps have done. An operation is one construction or write, accepted or refused. */
export const noCounts = () => ({
  operations: 0,
  refused: 0,
  transactions: 0,
  events: 0,
  handedIn: 0,
  fallbacksStored: 0,
  sameContent: 0,
  patches: 0,
  copiedFromSource: 0,
  worlds: 0,
  endedEarly: 0,
});

/** A node with its real value, the instance that it is or belongs to, and the way to it as text. */
interface Target {
  node: Node;
  real;
  owner: Node;
  text: string;
  /** For a fallback: the position of its attribute, and the cell that a change would store there. */
  unstored?: { index: number; cell: Cell };
  /** The instance whose merge patch would write into it, and the keys from there. */
  patchedAt?: { root: Node; path: string[] };
}

/** Leaves a transaction, in place of a refusal that has been found right. */
const ABORT = Symbol('abort');
/** An instance with more nodes is not handed in, as sharing could double the data at each step. */
const MAX_HANDED = 16;

export class World {
  private random: Random;
  /** The instances that the program holds. Each must stay valid. */
  private held: Node[] = [];
  /** Every instance that was stored. One that nothing holds may bind its children until it is collected. */
  private readonly made: Node[] = [];
  /** Instances that the program read before their making was undone. They too may bind their children. */
  private readonly undone: Node[] = [];
  private readonly stashed: Target[] = [];
  private readonly watchers: Watcher[] = [];
  private readonly journal: ((wasSeen: boolean) => void)[] = [];
  private snapshot?: { node: Node; data; expected: string };
  /** How many transactions are open. */
  private depth = 0;
  private variables = 0;
  /** Whether the step has written the content that was there, and nothing else. */
  private changedNothing = false;
  private readonly seed: number;
  private readonly models: Shape[];
  /** Looking at an instance may link it, so some worlds are only looked at when they end. */
  private readonly isObserved: boolean;
  private readonly counts: ReturnType<typeof noCounts>;
  private readonly trace?: string[];

  constructor(seed: number, models: Shape[], counts, trace?: string[]) {
    this.seed = seed;
    this.models = models;
    this.counts = counts;
    this.trace = trace;
    this.isObserved = seed % 3 > 0;
  }

  /** Each step draws from a stream of its own, so that a failure can be retried with fewer. */
  step(number: number): void {
    const random = (this.random = new Random(this.seed, number));
    if (this.isObserved && this.held.length && random.oneIn(6)) this.observe();
    const constructs = this.held.length < 2 || random.oneIn(12);
    const isTransaction = !constructs && random.oneIn(5);
    this.changedNothing = false;
    const accepted = constructs
      ? this.construct()
      : isTransaction
        ? this.transaction()
        : this.write();
    this.journal.length = 0;

    const mustBeSilent = !accepted || constructs || (!isTransaction && this.changedNothing);
    for (const watcher of this.watchers)
      this.counts.events += watcher.verify(mustBeSilent, !isTransaction);
    if (this.snapshot) this.verifySnapshot(accepted);
    if (this.isObserved && (this.trace || number % 16 === 0)) this.verifyAll();
  }

  verifyAll(): void {
    for (const node of this.held) this.verifyData(node.real.toJSON(), node, 'JSON');
  }

  private verifyData(data, node: Node, what: string): void {
    if (shows(data, node, what !== 'JSON')) return;
    const [actual, expected] = [data, jsonOf(node)].map((one) => JSON.stringify(one));
    assert.fail(`the ${what} of ${node.variable} is ${actual}, and should be ${expected}`);
  }

  private verifySnapshot(accepted: boolean): void {
    const { node, data, expected } = this.snapshot;
    const next = a.snapshot(node.real);
    if (!accepted) assert.ok(next === data, 'a refused step has changed a snapshot');
    this.verifyData(next, node, 'snapshot');
    assert.equal(JSON.stringify(data), expected, 'an earlier snapshot has changed');
    this.snapshot = undefined;
  }

  private log(line: string): void {
    this.trace.push('  '.repeat(this.depth) + line);
  }

  private observe(): void {
    const { random, watchers, trace } = this;
    const node = random.pick(this.held);
    const { real, variable } = node;
    const choice = random.below(4);
    if (choice === 0) {
      if (trace) this.log(`${variable}.total;`);
      assert.equal(real.total, totalOf(node), 'a cached value is stale');
    } else if (choice === 1) {
      if (trace) this.log(`a.snapshot(${variable});`);
      const data = a.snapshot(real);
      this.verifyData(data, node, 'snapshot');
      this.snapshot = { node, data, expected: JSON.stringify(data) };
    } else if (watchers.length < 2) {
      if (trace) this.log(`a.watch(${variable}, listener);`);
      watchers.push(new Watcher(node));
    } else {
      if (trace) this.log(`// stop watching ${watchers[0].node.variable}`);
      watchers.shift().stop();
    }
  }

  /** Takes note that the program has got hold of a real instance. */
  private hold(node: Node, real, text: string): void {
    if (node.real) {
      if (real !== node.real) assert.fail(`${text} is not ${node.variable}`);
      return;
    }
    node.real = real;
    node.variable = `v${this.variables++}`;
    if (this.trace) this.log(`const ${node.variable} = ${text};`);
    if (real?.constructor !== node.shape.Class)
      assert.fail(`${node.variable} is no ${node.shape.name}`);
    this.held.push(node);
  }

  private readonly existing = (model: Shape) => {
    if (this.random.oneIn(2)) return undefined;
    const node = this.random.pick(
      this.held.filter(({ shape }) => shape.isOrExtends(model) || model.stemsFrom(shape)),
    );
    let size = 0;
    if (!node || node.some(() => ++size > MAX_HANDED)) return undefined;
    this.counts[model.stemsFrom(node.shape) ? 'copiedFromSource' : 'handedIn']++;
    return node;
  };

  private readonly draw = (shape: Shape) => randomInput(this.random, shape, this.existing, 1);

  /** Enters the new instances in a value that is being stored, and lets the frozen ones freeze. */
  private register(value): void {
    if (!(value instanceof Node) || value.real) return;
    if (value.isInstance) {
      if (this.made.includes(value)) return;
      this.made.push(value);
    }
    for (const cell of value.cells) this.register(cell.value);
    if (value.shape.frozen) this.freeze(value);
  }

  private freeze(node: Node): void {
    if (node.frozen) return;
    for (const { value } of node.cells) if (value instanceof Node) this.freeze(value);
    node.frozen = true;
    this.journal.push((wasSeen) => {
      node.frozen = false;
      node.mayBeFrozen ||= wasSeen;
    });
  }

  private store(node: Node, keys: string[] | undefined, cells: Cell[]): void {
    const { keys: oldKeys, cells: oldCells } = node;
    node.keys = keys;
    node.cells = cells;
    this.journal.push(() => {
      node.keys = oldKeys;
      node.cells = oldCells;
    });
  }

  private rollBack(journalLength: number, madeLength: number): void {
    const seen = this.made.splice(madeLength).filter((node) => node.real);
    if (seen.length) {
      this.undone.push(...seen);
      this.held = this.held.filter((node) => !seen.includes(node));
    }
    while (this.journal.length > journalLength) this.journal.pop()(seen.length > 0);
  }

  /** Whether anything that might still bind a child is invalid. */
  private hasInvalid(): boolean {
    return !this.made.every(isValid) || !this.undone.every(isValid);
  }

  /** Throws unless the real verdict is one that the reference allows. */
  private judge(error, mustFail: boolean, mayFail: () => boolean): void {
    if (!error && mustFail) assert.fail('the last step was accepted, and should be refused');
    if (!error) return;
    if (!(error instanceof a.ValidationError)) throw error;
    if (this.trace) this.trace.push(`${this.trace.pop()} // refused`);
    if (!mustFail && !mayFail()) assert.fail(`the last step should be accepted: ${error.message}`);
  }

  private construct(): boolean {
    const model = this.random.pick(this.models);
    const input = randomInput(this.random, model, this.existing);
    if (typeof input !== 'object' || !input) return false;
    const node = accept(model, input)?.value as Node | undefined;
    const usesNew = this.random.oneIn(3);
    const text =
      this.trace &&
      `${usesNew ? `new ${model.name}` : `${model.name}.parse`}(${printInput(input)})`;
    this.counts.operations++;
    let real;
    try {
      real = usesNew ? new model.Class(realInput(input)) : parseSafely(model, realInput(input));
    } catch (error) {
      if (text) this.log(`${text};`);
      this.judge(error, !node, () => false);
      this.counts.refused++;
      return false;
    }
    if (text && !node) this.log(`${text};`);
    this.judge(undefined, !node, () => false);
    this.register(node);
    this.hold(node, real, text);
    return true;
  }

  /** An instance that the program holds, or a container that it has kept and that is still in use. */
  private randomStart(): Target {
    const kept = this.random.oneIn(6) && this.random.pick(this.stashed);
    if (kept && this.held.includes(kept.owner) && kept.owner.some((node) => node === kept.node))
      return kept;
    const node = this.random.pick(this.held);
    return {
      node,
      real: node.real,
      owner: node,
      text: node.variable,
      patchedAt: { root: node, path: [] },
    };
  }

  /** Reads a part of a target on both sides, if the one that is drawn can be written to. */
  private randomPart({ node, real, owner, text, patchedAt: above }: Target): Target | undefined {
    const { random } = this;
    const { cells, keys, shape, isInstance } = node;
    const fallbackAt = (index) => isInstance && shape.parts[index].fallback;
    const first = random.below(cells.length);
    let index = -1;
    for (let offset = 0; offset < cells.length && index < 0; offset++) {
      const at = (first + offset) % cells.length;
      if (cells[at].value instanceof Node || (cells[at].value === undefined && fallbackAt(at)))
        index = at;
    }
    if (index < 0) return undefined;

    const isStored = cells[index].value !== undefined;
    const cell = isStored ? cells[index] : accept(shape.parts[index], fallbackAt(index));
    const part = cell.value as Node;
    const key = keys ? keys[index] : index;
    const read = random.pick(isInstance ? READS_OF_INSTANCE : keys ? READS_OF_DICT : READS_OF_LIST);
    const way = this.trace && text + read.text.replace('$', `${key}`);
    const found = read.run(real, key);
    // In a union a patch may change the option, and a frozen instance gives way to a copy.
    const isMerged =
      above &&
      keys &&
      isStored &&
      !part.shape.frozen &&
      !cell.takenBy.some(({ kind }) => kind === 'union');
    const patchedAt = isMerged ? { root: above.root, path: [...above.path, `${key}`] } : undefined;
    if (!part.isInstance) {
      if (typeof found !== 'object') assert.fail(`${way} is ${found}`);
      return {
        node: part,
        real: found,
        owner,
        text: way,
        patchedAt,
        unstored: isStored ? undefined : { index, cell },
      };
    }
    this.hold(part, found, way);
    return { node: part, real: found, owner: part, text: part.variable, patchedAt };
  }

  private randomTarget(): Target {
    let target = this.randomStart();
    let writable = target;
    while (!target.unstored && (target !== writable || !this.random.oneIn(3))) {
      const part = this.randomPart(target);
      if (!part) break;
      target = part;
      if (target.node.shape.kind !== 'tuple') writable = target;
    }
    return writable;
  }

  private verifySearch({ node, real, text }: Target): void {
    const index = this.random.below(node.cells.length);
    const item = real[index];
    const first = real.indexOf(item);
    if (first < 0 || first > index || real.lastIndexOf(item) < index || !real.includes(item))
      assert.fail(`a search of ${text} does not find its item ${index}`);
  }

  private stash(target: Target): void {
    const text = `v${this.variables++}`;
    if (this.trace) this.log(`const ${text} = ${target.text};`);
    target.text = text;
    this.stashed.push({ ...target, unstored: undefined, patchedAt: undefined });
  }

  private perhapsAsPatch(write: Write, { patchedAt }: Target): Write {
    if (!write.patch || !patchedAt || this.random.oneIn(2)) return write;
    const { root, path } = patchedAt;
    const patch = path.reduceRight((inner, key) => ({ [key]: inner }), write.patch);
    this.counts.patches++;
    return {
      ...write,
      run: () => a.mergePatch(root.real, realInput(patch)),
      print: () => `a.mergePatch(${root.variable}, ${printInput(patch)})`,
    };
  }

  private write(): boolean {
    const { random, counts } = this;
    const target = this.randomTarget();
    const { node, owner, unstored } = target;
    if (!node.keys && node.cells.length && random.oneIn(16)) this.verifySearch(target);
    if (!node.isInstance && random.oneIn(unstored ? 2 : 8)) this.stash(target);

    const write = this.perhapsAsPatch(randomWrite(random, node, this.draw), target);
    const holder = unstored ? owner : node;
    const fits = isStorable(write, node.shape, holder);
    const isSame = fits && leavesAsItIs(write, node);
    // Nothing says whether a call that changes nothing stores a fallback.
    if (isSame && unstored) return true;
    const { frozen, mayBeFrozen } = holder;
    const isRefusedAtOnce = !fits || (frozen && !isSame);
    const journalLength = this.journal.length;
    const madeLength = this.made.length;
    if (!isRefusedAtOnce) {
      this.store(node, write.keys, write.cells);
      if (unstored) this.store(owner, owner.keys, owner.cells.with(unstored.index, unstored.cell));
      for (const cell of write.added) this.register(cell.value);
    }
    const mustFail = isRefusedAtOnce || (!this.depth && !this.held.every(isValid));

    if (this.trace) this.log(`${write.print(target.text)};`);
    counts.operations++;
    let result;
    let error;
    try {
      result = write.run(target.real);
    } catch (thrown) {
      error = thrown;
    }
    // Inside a transaction, a rule over several values may be checked at once or at the end.
    this.judge(error, mustFail, () => frozen || mayBeFrozen || this.hasInvalid());
    if (error) {
      counts.refused++;
      this.rollBack(journalLength, madeLength);
    } else {
      this.changedNothing = isSame && write.isAssignment;
      if (this.changedNothing) counts.sameContent++;
      if (unstored) counts.fallbacksStored++;
      const returned = write.returns?.value;
      if (returned instanceof Node && returned.isInstance)
        this.hold(returned, result, 'thatResult');
    }
    // Inside a transaction a computed value may be refused for a while, and then there is no JSON.
    const hasJson = !this.depth || !owner.some((one) => totalOf(one) > one.shape.computed?.max);
    if (this.isObserved && hasJson) this.verifyData(owner.real.toJSON(), owner, 'JSON');
    return !error;
  }

  private transaction(): boolean {
    const { random } = this;
    const journalLength = this.journal.length;
    const madeLength = this.made.length;
    this.counts.transactions++;
    if (this.trace) this.log('a.transaction(() => {');
    let hasEnded = false;
    let error;
    try {
      a.transaction(() => {
        this.depth++;
        for (let left = 1 + random.below(5); left > 0; left--) {
          const accepted = random.oneIn(8) ? this.transaction() : this.write();
          // Most refusals are caught, and the transaction goes on.
          if (!accepted && random.oneIn(4)) throw ABORT;
        }
        if (random.oneIn(6)) throw ABORT;
        hasEnded = true;
      });
    } catch (thrown) {
      if (!hasEnded && thrown !== ABORT) throw thrown;
      error = thrown;
    }
    if (this.trace && error === ABORT) this.log('throw new Error();');
    this.depth--;
    if (this.trace) this.log('});');
    const isOutermost = this.depth === 0;
    if (hasEnded)
      this.judge(
        error,
        isOutermost && !this.held.every(isValid),
        () => isOutermost && this.hasInvalid(),
      );
    if (error) this.rollBack(journalLength, madeLength);
    return !error;
  }
}

/** `parse` by way of `safeParse`, which must not throw. */
function parseSafely(model: Shape, input) {
  let result;
  assert.doesNotThrow(() => (result = model.Class.safeParse(input)));
  if (result.error) throw result.error;
  return result.data;
}

/** Whether each value of a write is good, closes no circle, and leaves a length that is allowed. */
function isStorable({ added, cells }: Write, shape: Shape, target: Node): boolean {
  const holdsTarget = (value) => value instanceof Node && value.some((node) => node === target);
  // The keys of a dict are counted at the commit.
  const fits = shape.kind === 'dict' || fitsLength(shape, cells.length);
  return fits && added.every((cell) => cell && !holdsTarget(cell.value));
}

function leavesAsItIs({ cells }: Write, { cells: before }: Node): boolean {
  const changed = cells.filter((cell, index) => !hasSameContent(before[index], cell));
  return cells.length === before.length && !changed.length;
}
