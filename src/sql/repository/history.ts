import type { AnyModel } from '../../index.js';
import { InvalidRowError } from '../errors.js';
import type { Database } from '../session/kysely.js';
import type { Receipt } from '../session/receipt.js';
import type { Row } from '../value/mapping.js';
import { type Baseline, baselineOf } from './baseline.js';
import type { Home } from './home.js';

/** The keys that the database gave to instances, as bound values. */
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
interface PendingWrite {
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
  /** The histories in the other tables that it has been in. */
  #others: Map<Home, History | undefined> | undefined;

  /** Whether an instance has been in any table. */
  static has(instance: object): boolean {
    return #home in instance;
  }

  static #knows(instance: object, home: Home): boolean {
    return #home in instance && (instance.#home === home || !!instance.#others?.has(home));
  }

  static get(instance: AnyModel, home: Home): History | undefined {
    const origin = home.mapping.plan.storage.restoredFrom(instance);
    // It has the values of the row at another moment than its baseline has, so it replaces the row whole.
    if (origin && Histories.#knows(origin, home)) Histories.set(instance, home, undefined);
    if (!(#home in instance)) return undefined;
    if (instance.#home !== home) return instance.#others?.get(home);
    if (instance.#row) Histories.set(instance, home, { baseline: reload(instance.#row, home) });
    return instance.#history;
  }

  static set(instance: object, home: Home, history: History | undefined, row?: Row): void {
    const holder = #home in instance ? instance : new Histories(instance);
    if (holder.#home && holder.#home !== home) {
      holder.#others ??= new Map();
      holder.#others.set(home, history);
      return;
    }
    holder.#home = home;
    holder.#history = history;
    holder.#row = row;
  }
}

/** What `settle` has found out. */
interface Settled {
  /** `undefined` if there is no telling. */
  readonly history: History | undefined;
  readonly version: number | undefined;
  readonly lapsedKeys: GivenKeys | undefined;
}

/** A history without the writes that were undone, and the version that the instance would have without them. */
export async function settle(
  db: Database,
  latest: History,
  current: number | undefined,
): Promise<Settled> {
  let history: History | undefined = latest;
  let version = current;
  let { lapsedKeys } = latest;
  while (history?.pending) {
    const { receipt, before, version: from, givenKeys }: PendingWrite = history.pending;
    const outcome = await receipt(db);
    if (outcome === 'holds') break;
    if (outcome === 'committed') history = { baseline: history.baseline };
    else if (outcome === 'unknown') history = undefined;
    else {
      // A version that the user has set since then is the one to expect.
      if (from !== undefined && version === from + 1) version = from;
      lapsedKeys = new Map([
        ...(before?.lapsedKeys ?? []),
        ...(lapsedKeys ?? []),
        ...(givenKeys ?? []),
      ]);
      history = before;
    }
  }
  return { history: history && { ...history, lapsedKeys }, version, lapsedKeys };
}
