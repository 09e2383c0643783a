import { InvalidRowError } from '../errors.js';
import { command, type Database } from '../session/session.js';
import type { Mapping, Row } from '../value/mapping.js';
import type { Binding } from '../value/statements.js';

/** A write in a user's transaction, which may yet be rolled back. */
export interface Tentative {
  /** The marks of the row if it stands. */
  readonly marks: unknown[];
  readonly before: Baseline;
  readonly transaction: Database;
  /** What the row holds if it stands. */
  readonly evidence: readonly Binding[];
  /** The version that it counted up from. */
  readonly version?: number | undefined;
}

/**
 * What is known of an instance's row: the marks of the values that it has, or may have.
 * `undefined` if the instance did not come from this table; `null` if it is known to have no row.
 */
export type Baseline = unknown[] | Tentative | undefined | null;

class Returning {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then adds its fields to `target`
    return target;
  }
}

/** The marks that a row gave when it was loaded; none if a rule has since come to refuse it. */
function marksOf(row: Row, mapping: Mapping): Baseline {
  const { marks, load } = mapping.plan.storage;
  try {
    return marks(mapping.load(row, load));
  } catch (error) {
    if (error instanceof InvalidRowError) return undefined;
    throw error;
  }
}

/** One table in one database. What is known of a row there says nothing of a row elsewhere. */
export interface Home {
  readonly mapping: Mapping;
  readonly database: object;
  /** The table's name in SQL. */
  readonly target: string;
}

function sameHome(left: Home | undefined, right: Home): boolean {
  const { mapping, database, target } = right;
  return left?.mapping === mapping && left.database === database && left.target === target;
}

/** Private fields on an instance. Like a WeakMap they show nowhere, but they cost far less. */
export class Baselines extends Returning {
  #home: Home | undefined;
  #baseline: Baseline;
  /** Stands in for the marks until they are needed: most instances are never saved. */
  #row: Row | undefined;

  static get(instance: object, home: Home): Baseline {
    if (!(#home in instance) || !sameHome(instance.#home, home)) return undefined;
    if (instance.#row) Baselines.set(instance, home, marksOf(instance.#row, home.mapping));
    return instance.#baseline;
  }

  static set(instance: object, home: Home, baseline: Baseline, row?: Row): void {
    const holder = #home in instance ? instance : new Baselines(instance);
    holder.#home = home;
    holder.#baseline = baseline;
    holder.#row = row;
  }
}

/** Kysely tells how a transaction has ended only in its refusal to run another statement. */
async function outcomeOf(transaction: Database): Promise<'committed' | 'rolled back' | 'unknown'> {
  try {
    await command(transaction, 'SELECT 1');
  } catch (error) {
    const { message } = error as Error;
    if (/^Transaction is already committed/.test(message)) return 'committed';
    if (/^Transaction (is already rolled back|was aborted)/.test(message)) return 'rolled back';
  }
  return 'unknown';
}

/**
 * A baseline without the writes that were rolled back, and the version that the instance would have
 * without them. `holds` asks the row: it decides where a savepoint may have undone a write.
 */
export async function confirm(
  latest: Baseline,
  current: number | undefined,
  holds: (evidence: readonly Binding[]) => Promise<boolean>,
): Promise<{ baseline: Baseline; version: number | undefined }> {
  let baseline = latest;
  let version = current;
  while (baseline && !Array.isArray(baseline)) {
    const { transaction, evidence, marks } = baseline;
    const outcome = await outcomeOf(transaction);
    const certain = outcome === 'committed' && !('rollbackToSavepoint' in transaction);
    if (certain || (outcome !== 'rolled back' && (await holds(evidence)))) {
      return { baseline: outcome === 'committed' ? marks : baseline, version };
    }
    // A version that the user has set since then is the one to expect.
    if (baseline.version !== undefined && version === baseline.version + 1) {
      version = baseline.version;
    }
    baseline = baseline.before;
  }
  return { baseline, version };
}
