// The operations of a JSON Patch, done to a working copy of an instance's JSON form. The states
// between them need not be valid, so the instance sees only the last.

import { isRecord, put } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import type { ModelInstance } from '../instance/layout.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { canonicalText } from '../value/canonical.js';
import { childOf, containerOf } from '../value/parts.js';
import { Folded, foldStored, unfoldInstance } from './unfold.js';

/** How much a patch may copy, counted in values and in the characters of their texts and keys. */
const MAX_COPIED = 1_000_000;

/** Why an operation cannot be done. */
export class Failure {
  readonly code: string;
  readonly problem: string;

  constructor(code: 'patch' | 'test' | 'secret' | 'unknown', problem: string) {
    this.code = code;
    this.problem = problem;
  }
}

function refuseSecret(): never {
  throw new Failure('secret', 'a patch cannot read a secret, or reach into one');
}

function noSuchPath(): never {
  throw new Failure('patch', 'there is no such path');
}

/** A record or an array of a document. */
type Parent = Properties | unknown[];

/** The array index that a key of a JSON Pointer names. It fails for one above `last`. */
function indexFor(key: string, last: number): number {
  return /^(0|[1-9]\d*)$/.test(key) && +key <= last ? +key : noSuchPath();
}

/** A document and what has been done to it. */
export class PatchedDocument {
  /** Holds the root, so that every value has a parent. */
  readonly #top: Properties = {};
  /** For each record and array that still is an instance or container of the original: that one. */
  readonly #origins = new Map<unknown, Folded>();
  #copied = 0;

  constructor(root: Folded) {
    this.#top.root = root;
  }

  get root(): unknown {
    return this.#top.root;
  }

  /** The stored value that a part of the document stands for, or was unfolded from. */
  originOf(part: unknown): Folded | undefined {
    const origin = part instanceof Folded ? part : this.#origins.get(part);
    return origin?.isDisplaced ? undefined : origin;
  }

  /** A part as plain JSON. As `input` for a field it has no computed attributes. */
  jsonOf(part: unknown, use: 'input' | 'output', depth = 0): unknown {
    if (part instanceof Folded) {
      if (part.field.computation && use === 'input') return undefined;
      return part.hasSecret ? refuseSecret() : part.toJson();
    }
    if (typeof part !== 'object' || !part) return part;
    if (depth >= MAX_DEPTH) throw new Failure('patch', `it nests over ${MAX_DEPTH} levels deep`);
    if (Array.isArray(part)) return part.map((item) => this.jsonOf(item, use, depth + 1) ?? null);
    const entries = Object.entries(part).map(([key, one]) => [
      key,
      this.jsonOf(one, use, depth + 1),
    ]);
    return Object.fromEntries(entries.filter(([, json]) => json !== undefined));
  }

  #unfold(folded: Folded): unknown {
    const [owner, child] = childOf(folded.field, folded.stored) ?? [];
    if (!owner || !child || folded.field.computation) return this.jsonOf(folded, 'output');
    const parts =
      containerOf(owner)?.map(child as never, (stored, key) => folded.partAt(owner, key, stored)) ??
      unfoldInstance(child as ModelInstance, (field) =>
        field.computation
          ? new Folded(field, field.name, () => field.held(child))
          : foldStored(child, field),
      );
    this.#origins.set(parts, folded);
    return parts;
  }

  /** The parent of what a path leads to, and the last key. */
  #locate(path: readonly string[]): [parent: Parent, key: string] {
    let parent: Parent = this.#top;
    let key = 'root';
    for (const next of path) {
      let part = partIn(parent, key);
      if (part instanceof Folded) {
        part = this.#unfold(part);
        put(parent as Properties, key, part);
      }
      if (typeof part !== 'object' || !part) noSuchPath();
      [parent, key] = [part as Parent, next];
    }
    return [parent, key];
  }

  add(path: readonly string[], value: unknown): void {
    const [parent, key] = this.#locate(path);
    if (!Array.isArray(parent)) put(parent, key, value);
    else parent.splice(key === '-' ? parent.length : indexFor(key, parent.length), 0, value);
  }

  remove(path: readonly string[]): unknown {
    const [parent, key] = this.#locate(path);
    const part = partIn(parent, key);
    if (Array.isArray(parent)) parent.splice(+key, 1);
    else delete parent[key];
    return part;
  }

  replace(path: readonly string[], value: unknown): void {
    const [parent, key] = this.#locate(path);
    partIn(parent, key);
    put(parent as Properties, key, value);
  }

  move(from: readonly string[], path: readonly string[]): void {
    const [source, key] = this.#locate(from);
    const part = partIn(source, key);
    if (from.every((step, index) => step === path[index])) {
      if (from.length === path.length) return;
      throw new Failure('patch', 'a value cannot move into itself');
    }
    this.remove(from);
    this.add(path, part);
    const origin = this.originOf(part);
    // An instance stays itself wherever it goes, and any item in its own list.
    const isSameList = Array.isArray(source) && this.#locate(path)[0] === source;
    if (!origin || isSameList || (!origin.field.computation && isInstance(origin))) return;
    if (origin.hasSecret) refuseSecret();
    if (origin.field.computation) this.replace(path, this.jsonOf(part, 'output'));
    origin.isDisplaced = true;
  }

  copy(from: readonly string[], path: readonly string[]): void {
    const json = this.#read(from);
    this.#copied += weightOf(json);
    if (this.#copied > MAX_COPIED) {
      throw new Failure('patch', `a patch may copy at most ${MAX_COPIED} values and characters`);
    }
    this.add(path, json);
  }

  test(path: readonly string[], value: unknown): void {
    if (canonicalText(this.#read(path)) !== canonicalText(value))
      throw new Failure('test', 'the value is another');
  }

  #read(path: readonly string[]): unknown {
    const [parent, key] = this.#locate(path);
    const json = this.jsonOf(partIn(parent, key), 'output');
    return json === undefined && !Array.isArray(parent) ? noSuchPath() : (json ?? null);
  }
}

function isInstance({ field, stored }: Folded): boolean {
  const [owner] = childOf(field, stored) ?? [];
  return !!owner && !containerOf(owner);
}

/** What a parent has under a key. It must have something there. */
function partIn(parent: Parent, key: string): unknown {
  if (Array.isArray(parent)) return parent[indexFor(key, parent.length - 1)];
  return Object.hasOwn(parent, key) ? parent[key] : noSuchPath();
}

function weightOf(json: unknown): number {
  if (typeof json === 'string') return json.length + 1;
  if (Array.isArray(json)) return json.reduce((size: number, item) => size + weightOf(item), 1);
  if (!isRecord(json)) return 1;
  return Object.entries(json).reduce((size, [key, item]) => size + key.length + weightOf(item), 1);
}
