import type { AnyModel } from '../../index.js';
import { InvalidRowError } from '../errors.js';
import type { Database } from '../session/kysely.js';
import type { Receipt } from '../session/receipt.js';
import type { Row } from '../value/mapping.js';
import { type Baseline, baselineOf } from './baseline.js';
import type { Home } from './home.js';

/** The keys that the database gave to children, as bound values. */
export type GivenKeys = ReadonlyMap<AnyModel, unknown>;

/** What is known of an instance's row, and the writes that may still be undone. */
export interface History {
  /** `undefined` if the instance did not come from this table; `null` if it is known to have no row. */
  readonly baseline: Baseline | undefined | null;
  /** The write that made the baseline, if a transaction of the user's may undo it. */
  readonly pending?: PendingWrite | undefined;
  /** Keys from inserts that were undone. SQLite may since have given them to other rows. */
  readonly lapsedKeys?: GivenKeys | undefined;
}

/** A write inside a transaction of the user's. */
export interface PendingWrite {
  readonly receipt: Receipt;
  /** What was known without it; `undefined` if the instance is of no use without it. */
  readonly before: History | undefined;
  /** The version that it counted up from. */
  readonly version?: number | undefined;
  readonly givenKeys?: GivenKeys;
}

class Returning {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then adds its fields to `target`
    return target;
  }
}

/** The baseline that a row gave when it was loaded; none if a rule has since come to refuse it. */
function reload(row: Row, { mapping }: Home): Baseline | undefined {
  try {
    return baselineOf(mapping, row, mapping.load(row));
  } catch (error) {
    if (error instanceof InvalidRowError) return undefined;
    throw error;
  }
}

/** Private fields on an instance. Like a WeakMap they show nowhere, but they cost far less. */
export class Histories extends Returning {
  #home: Home | undefined;
  #history: History | undefined;
  /** Stands in for the history until it is needed: most instances are never saved. */
  #row: Row | undefined;

  static get(instance: object, home: Home): History | undefined {
    if (!(#home in instance) || instance.#home !== home) return undefined;
    if (instance.#row) Histories.set(instance, home, { baseline: reload(instance.#row, home) });
    return instance.#history;
  }

  static set(instance: object, home: Home, history: History | undefined, row?: Row): void {
    const holder = #home in instance ? instance : new Histories(instance);
    holder.#home = home;
    holder.#history = history;
    holder.#row = row;
  }
}

/**
 * A history without the writes that were undone, and the version that the instance would have without
 * them; `undefined` if there is no telling.
 */
export async function settle(
  db: Database,
  latest: History,
  current: number | undefined,
): Promise<{ history: History; version: number | undefined } | undefined> {
  let history = latest;
  let version = current;
  let { lapsedKeys } = latest;
  while (history.pending) {
    const { receipt, before, version: from, givenKeys = [] } = history.pending;
    const outcome = await receipt(db);
    if (outcome === 'holds') break;
    if (outcome === 'committed') history = { baseline: history.baseline };
    else if (outcome === 'unknown' || !before) return undefined;
    else {
      // A version that the user has set since then is the one to expect.
      if (from !== undefined && version === from + 1) version = from;
      lapsedKeys = new Map([...(before.lapsedKeys ?? []), ...(lapsedKeys ?? []), ...givenKeys]);
      history = before;
    }
  }
  return { history: { ...history, lapsedKeys }, version };
}
