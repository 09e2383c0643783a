// When a union tries several options on one input, the options may share models, at every level of
// a recursive input. What each model made of each part is kept, so that the time stays linear.

import { holdsData, isRecord, take } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { copyRefusal, Refusal, tooDeep } from '../issue/refusal.js';
import { reuseGroups } from '../text/cells.js';
import { nest } from '../text/record.js';
import { childOf, forEachPart } from '../value/parts.js';
import { type Attempts, type Source, sourceOf } from '../value/source.js';
import type { FieldTable, Place, RuntimeField } from '../value/spec.js';

interface Outcome {
  readonly result: unknown;
  readonly shape: Source['shape'];
  /** How many records in the input lose a key in this result. */
  readonly losses: number;
}

function ownCopy(result: unknown): unknown {
  return result instanceof Refusal ? copyRefusal(result) : result;
}

/** Whether a record has a value under a key that nothing claims. */
function hasUnclaimedKey(
  record: Properties,
  claims: ReadonlyMap<string, RuntimeField | Place>,
  source: Source,
): boolean {
  return Object.keys(record).some((key) => {
    const claim = claims.get(key);
    if (claim && !(claim instanceof Map)) return false;
    const value = take(record, key);
    if (claim) return isRecord(value) && hasUnclaimedKey(value, claim, source);
    return value !== undefined && !(source.text && value === '');
  });
}

/** Whether `target` is a model that would strip a key from `input`. */
function losesKey(target: object, input: unknown, source: Source): boolean {
  const table = (target as { [LAYOUT]?: FieldTable })[LAYOUT];
  if (!table || table.unknown === 'keep' || !holdsData(input) || LAYOUT in input) return false;
  const record = source.text ? (nest(input, table.places, source) as Properties) : input;
  return hasUnclaimedKey(record, source.json ? table.places : table.byName, source);
}

/** The attempts under one outermost union. */
export class AttemptLog implements Attempts {
  /** How many records lose a key in the results that are in use. */
  losses = 0;
  readonly reuseGroups = reuseGroups;
  /** The instances and containers that were used again. */
  readonly #reused = new Set<unknown>();
  readonly #outcomes = new Map<unknown, Map<object, Outcome>>();
  readonly #reusesValues: boolean;

  constructor(reusesValues: boolean) {
    this.#reusesValues = reusesValues;
  }

  once(target: object, input: unknown, source: Source, load: () => unknown): unknown {
    if (Object(input) !== input) return load();
    const outcomes = this.#outcomes.get(input) ?? new Map<object, Outcome>();
    const known = outcomes.get(target);
    if (known?.shape === source.shape && (this.#reusesValues || known.result instanceof Refusal)) {
      this.losses += known.losses;
      if (known.result !== input) this.#reused.add(known.result);
      return ownCopy(known.result);
    }
    const before = this.losses;
    const result = load();
    if (!(result instanceof Refusal) && losesKey(target, input, source)) this.losses++;
    const outcome = { result: ownCopy(result), shape: source.shape, losses: this.losses - before };
    this.#outcomes.set(input, outcomes.set(target, outcome));
    return result;
  }

  /** Whether one result stands in two places, as happens if one object does so in the input. */
  isAliased(field: RuntimeField, stored: unknown): boolean {
    if (!this.#reused.size || stored instanceof Refusal) return false;
    const seen = new Set<unknown>();
    let isRepeated = false;
    const visit = (part: RuntimeField, value: unknown): void => {
      const [owner, child] = childOf(part, value) ?? [];
      // What was handed in was not made here, and may well stand in two places.
      if (!owner || !child || this.#outcomes.has(child)) return;
      if (seen.has(child)) isRepeated = true;
      else {
        seen.add(child);
        forEachPart(child, owner, visit);
      }
    };
    visit(field, stored);
    return isRepeated;
  }
}

/** Runs `choose` with a source that has a log of attempts: that of an outer union, or a new one. */
export function withAttempts(
  field: RuntimeField,
  input: unknown,
  source: Source,
  choose: (source: Source, log: AttemptLog) => unknown,
): unknown {
  const outer = source.attempts as AttemptLog | undefined;
  if (outer) return outer.once(field, input, source, () => choose(source, outer));
  const run = (log: AttemptLog): unknown =>
    choose(sourceOf(source.shape, source.text, source.form, log, source.jsonText), log);
  const log = new AttemptLog(true);
  try {
    const result = run(log);
    return log.isAliased(field, result) ? run(new AttemptLog(false)) : result;
  } catch (error) {
    // With several unions around each level, the stack may end before the limit of depth is reached.
    if (error instanceof RangeError && /call stack/.test(error.message)) return tooDeep();
    throw error;
  }
}
