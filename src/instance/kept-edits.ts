// Copies of an instance share its `KeptKeys`, so an edit makes a new one. To keep many edits
// linear, the new one is only a position in a shared log of edits until somebody asks for all its
// keys.

import { append, take } from '../base/data.js';
import type { FieldTable, Place, RuntimeField } from '../value/spec.js';
import { KeptKeys } from './kept-keys.js';

/** What is kept of an object: `null` if the document had that in its place, nothing if it had nothing. */
export type Kept = KeptKeys | null | undefined;

/** The field that holds what a model keeps, if it keeps keys. */
export function keptFieldOf({ fields, storedFields }: FieldTable): RuntimeField | undefined {
  return storedFields[fields.length];
}

/** The edits that several states share. Each state stands for the first so many of them. */
class EditLog {
  /** Under each key in its order: an unclaimed value, the `Kept` of a place, or nothing for a field. */
  readonly #start: ReadonlyMap<string, unknown>;
  readonly edits: [key: string, value: unknown][] = [];
  readonly #positions = new Map<string, number[]>();

  constructor(start: ReadonlyMap<string, unknown>) {
    this.#start = start;
  }

  /** Whether the state at `length` may add to it. A log ends once it is as long as what it edits. */
  isOpenAt(length: number): boolean {
    return length === this.edits.length && length < this.#start.size + 16;
  }

  add(key: string, value: unknown): void {
    append(this.#positions, key, this.edits.push([key, value]) - 1);
  }

  valueAt(length: number, key: string): unknown {
    const position = this.#positions.get(key)?.findLast((at) => at < length);
    return position === undefined ? this.#start.get(key) : this.edits[position]?.[1];
  }

  entriesAt(length: number): Map<string, unknown> {
    const entries = new Map(this.#start);
    for (const [key, value] of this.edits.slice(0, length)) {
      if (value === undefined) entries.delete(key);
      else entries.set(key, value);
    }
    return entries;
  }
}

/** Where the kept keys that an edit has made stand in a log. */
const states = /* @__PURE__ */ new WeakMap<KeptKeys, { log: EditLog; length: number }>();

/** The value of an unclaimed key. */
export function keptValue(kept: Kept, key: string): unknown {
  const state = kept && states.get(kept);
  if (!state) return kept?.values && take(kept.values, key);
  return state.log.valueAt(state.length, key);
}

function entryOf(kept: Kept, place: Place, key: string): unknown {
  return place.get(key) instanceof Map ? kept?.inner(key) : keptValue(kept, key);
}

/** The kept keys after all that is in `log`. They are spelled out only when all of them are asked for. */
function stateAtEnd(log: EditLog, place: Place): KeptKeys {
  const { length } = log.edits;
  let whole: KeptKeys | undefined;
  function spellOut(): KeptKeys {
    if (whole) return whole;
    const entries = log.entriesAt(length);
    whole = new KeptKeys([...entries.keys()]);
    for (const [key, value] of entries) {
      if (value === undefined) continue;
      if (place.get(key) instanceof Map) whole.keepInner(key, value as KeptKeys | null);
      else whole.keep(key, value);
    }
    return whole;
  }
  // A subclass would be unequal to parsed kept keys under the deep equality of test runners.
  const kept = Object.defineProperties(new KeptKeys([]), {
    values: { get: () => spellOut().values },
    keys: { get: () => spellOut().keys },
    inner: { value: (key: string) => log.valueAt(length, key) },
  });
  states.set(kept, { log, length });
  return kept;
}

function isSameJson(left: unknown, right: unknown): boolean {
  return left === right || JSON.stringify(left) === JSON.stringify(right);
}

/**
 * `kept` with other values for some unclaimed keys, and another `Kept` for some inner places.
 * `undefined` removes a key, and a new one comes last. If that changes nothing, it is `kept` itself.
 */
export function editKept(kept: Kept, place: Place, edits: ReadonlyMap<string, unknown>): KeptKeys {
  const changes = [...edits].filter(([key, value]) => {
    const isSame = place.has(key) ? Object.is : isSameJson;
    return !isSame(value, entryOf(kept, place, key));
  });
  if (kept && !changes.length) return kept;
  const state = kept && states.get(kept);
  const entries = (): Map<string, unknown> =>
    state?.log.entriesAt(state.length) ??
    new Map(kept?.keys.map((key) => [key, entryOf(kept, place, key)]));
  const log = state?.log.isOpenAt(state.length) ? state.log : new EditLog(entries());
  for (const [key, value] of changes) log.add(key, value);
  return stateAtEnd(log, place);
}

/** The keys whose values may differ between two states. */
function editedKeys(before: Kept, after: Kept): Iterable<string> {
  const [from, to] = [before, after].map((kept) => kept && states.get(kept));
  if (!from || from.log !== to?.log) return [...(before?.keys ?? []), ...(after?.keys ?? [])];
  const edits = from.log.edits.slice(
    Math.min(from.length, to.length),
    Math.max(from.length, to.length),
  );
  return edits.map(([key]) => key);
}

/** Calls `visit` for each unclaimed key whose value is not the same in two states, at any depth. */
export function forEachKeptChange(
  place: Place,
  before: Kept,
  after: Kept,
  visit: (path: string[], from: unknown, to: unknown) => void,
): void {
  if (before === after) return;
  for (const key of new Set(editedKeys(before, after))) {
    const claim = place.get(key);
    const [from, to] = [entryOf(before, place, key), entryOf(after, place, key)];
    if (claim instanceof Map) {
      forEachKeptChange(claim, from as Kept, to as Kept, (path, ...values) =>
        visit([key, ...path], ...values),
      );
    } else if (!isSameJson(from, to)) visit([key], from, to);
  }
}

/** The unclaimed value at a path, whose other keys lead through inner places. */
export function keptAt(kept: Kept, path: readonly string[]): unknown {
  const inner = path.slice(0, -1).reduce((outer: Kept, key) => outer?.inner(key), kept);
  return keptValue(inner, path.at(-1) as string);
}

/** `kept` with another value at such a path. */
export function withKept(
  kept: Kept,
  place: Place,
  path: readonly string[],
  value: unknown,
): KeptKeys {
  const [key, ...rest] = path as [string, ...string[]];
  const after = rest.length
    ? withKept(kept?.inner(key), place.get(key) as Place, rest, value)
    : value;
  return editKept(kept, place, new Map([[key, after]]));
}

/** Whether two states have the same values, and would write the keys of a document in the same order. */
export function isSameKept(place: Place, left: Kept, right: Kept): boolean {
  if (left === right || !left || !right) return left === right;
  return (
    isSameJson(left.keys, right.keys) &&
    left.keys.every((key) => {
      const claim = place.get(key);
      if (claim instanceof Map) return isSameKept(claim, left.inner(key), right.inner(key));
      return !!claim || isSameJson(keptValue(left, key), keptValue(right, key));
    })
  );
}
