import { type AnyModel, AttributeError, assign, copy, transaction } from '../../index.js';
import { MAX_PARAMETERS } from '../dialect.js';
import { ConflictError, demand, MissingRowError } from '../errors.js';
import { atomically, type Database, run } from '../session/session.js';
import { inTurn } from '../session/turns.js';
import type { Column } from '../table/column.js';
import { type Key, keyOf, keyValue, nameRow, readKey } from '../value/key.js';
import type { Mapping } from '../value/mapping.js';
import type { Binding, Statements } from '../value/statements.js';
import { type Baseline, Baselines, confirm, type Home, type Tentative } from './baseline.js';

/** An instance on its way into the table, with its values as they were when that was asked for. */
interface Entry {
  readonly instance: AnyModel;
  readonly marks: unknown[];
  readonly row: unknown[];
  /** The JSON form of the key that the database gave it. */
  key?: unknown;
}

/** Gives an instance what the database has decided. A frozen one makes way for a copy. */
function withValue(instance: AnyModel, { attribute }: Column, value: unknown): AnyModel {
  const patch = { [attribute.name]: value };
  try {
    return assign(instance, patch);
  } catch (error) {
    if (error instanceof AttributeError) return copy(instance, patch);
    throw error;
  }
}

function inBatches<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** Inserts, updates and deletes rows, and keeps track of what each instance's row holds. */
export class Writer {
  readonly #db: Database;
  readonly #home: Home;
  readonly #mapping: Mapping;
  readonly #statements: Statements;

  constructor(db: Database, home: Home, statements: Statements) {
    this.#db = db;
    this.#home = home;
    this.#mapping = home.mapping;
    this.#statements = statements;
  }

  /**
   * Writes in a transaction take turns, so that none falls under another's savepoint. Outside one,
   * those of an instance do, so that each starts from what the one before it has written.
   */
  #inTurn<Result>(steps: () => Promise<Result>, instance?: AnyModel): Promise<Result> {
    const subject = this.#db.isTransaction ? this.#db : instance;
    return subject ? inTurn(subject, steps) : steps();
  }

  #record(instance: AnyModel, write: Omit<Tentative, 'transaction'>): void {
    const db = this.#db;
    const baseline = db.isTransaction ? { ...write, transaction: db } : write.marks;
    Baselines.set(instance, this.#home, baseline);
  }

  async #send(db: Database, batch: Entry[]): Promise<void> {
    const statements = this.#statements;
    const rows = batch.map(({ row }) => row);
    const result = await run(db, statements.insert(rows));
    if (!statements.needsKey(rows[0] as unknown[])) return;
    const keys = statements.generatedKeys(result.rows, batch.length);
    for (const [index, entry] of batch.entries()) entry.key = keys[index];
  }

  #adopt({ instance, marks, key }: Entry): AnyModel {
    const { generated, storage } = this.#mapping.plan;
    let stored = instance;
    if (generated && key !== undefined) {
      stored = withValue(instance, generated, keyValue(generated, key));
      marks[generated.index] = storage.marks(stored)[generated.index];
    }
    this.#record(stored, { marks, before: null, evidence: [] });
    return stored;
  }

  async insert(caller: string, items: Iterable<unknown>): Promise<AnyModel[]> {
    const mapping = this.#mapping;
    const { plan } = mapping;
    const entries = Array.from(items, (item): Entry => {
      const instance = mapping.instanceFrom(caller, item);
      const row = plan.columns.map((column) => mapping.boundFor(column, instance));
      return { instance, row, marks: plan.storage.marks(instance) };
    });
    const distinct = new Set(entries.map(({ instance }) => instance)).size === entries.length;
    demand(distinct, caller, `the same ${plan.model.name} is given twice`);
    return this.#inTurn(() => this.#insert(entries));
  }

  async #insert(entries: Entry[]): Promise<AnyModel[]> {
    const { plan, dialect } = this.#mapping;
    // Rows with keys go first, so that no key is generated that one of them is about to take.
    const keyed = entries.filter(({ row }) => !this.#statements.needsKey(row));
    const keyless = entries.filter(({ row }) => this.#statements.needsKey(row));
    const reservation = this.#statements.reserveKeys(keyed.map(({ row }) => row));
    if (reservation) await run(this.#db, reservation);
    const size = Math.floor(MAX_PARAMETERS[dialect] / plan.columns.length);
    const send = async (db: Database): Promise<void> => {
      for (const batch of [...inBatches(keyed, size), ...inBatches(keyless, size)]) {
        await this.#send(db, batch);
      }
    };
    // SQLite may store a row without generating its key, and that must be undone.
    const undoable = entries.length > 1 || (dialect === 'sqlite' && keyless.length > 0);
    await (undoable ? atomically(this.#db, send) : send(this.#db));
    // No watcher runs, or throws, before every instance has its key.
    return transaction(() => entries.map((entry) => this.#adopt(entry)));
  }

  /** What is known of an instance's row, and the bindings that pick it at that version. */
  async #locate(
    instance: AnyModel,
    key: Key,
  ): Promise<{ baseline: Baseline; version: number | undefined; where: Binding[] }> {
    const { plan } = this.#mapping;
    const byKey = this.#statements.byKey(key);
    const holds = async (evidence: readonly Binding[]): Promise<boolean> => {
      const query = this.#statements.select(plan.key, [...byKey, ...evidence]);
      return (await run(this.#db, query)).rows.length > 0;
    };
    const current = plan.version?.attribute.jsonOf(instance) as number | undefined;
    const known = await confirm(Baselines.get(instance, this.#home), current, holds);
    return { ...known, where: plan.version ? [...byKey, [plan.version, known.version]] : byKey };
  }

  /** The columns, but for key and version, whose values differ from the baseline. */
  #changed(caller: string, baseline: Baseline, marks: unknown[]): Column[] {
    const { columns, key, version, model } = this.#mapping.plan;
    const known = Array.isArray(baseline) ? baseline : baseline?.marks;
    const differs = ({ attribute, index }: Column): boolean =>
      !known || !attribute.same(known[index], marks[index]);
    const moved = known && key.some(differs);
    demand(!moved, caller, `the key of this ${model.name} has changed: insert it as a new row`);
    return columns.filter((one) => one !== version && !key.includes(one) && differs(one));
  }

  async save(given: unknown): Promise<AnyModel> {
    const instance = this.#mapping.instance('save', given);
    return this.#inTurn(() => this.#save(instance), instance);
  }

  async #save(instance: AnyModel): Promise<AnyModel> {
    const mapping = this.#mapping;
    const { plan } = mapping;
    const key = keyOf(plan, 'save', instance);
    const { baseline, version, where } = await this.#locate(instance, key);
    if (baseline === null) {
      throw new MissingRowError(nameRow(plan, key), 'its insert was rolled back: insert it again');
    }
    const marks = plan.storage.marks(instance);
    const values = this.#changed('save', baseline, marks).map(
      (column): Binding => [column, mapping.boundFor(column, instance)],
    );
    const next = version === undefined || !values.length ? version : version + 1;
    if (plan.version && values.length) values.push([plan.version, next]);

    let found = true;
    if (values.length) {
      found = !!(await run(this.#db, this.#statements.update(values, where))).numAffectedRows;
    } else if (!baseline) {
      found = (await run(this.#db, this.#statements.select(plan.key, where))).rows.length > 0;
    }
    if (!found && version !== undefined) throw new ConflictError(nameRow(plan, key), version);
    if (!found) throw new MissingRowError(nameRow(plan, key));

    return transaction(() => {
      const stored = plan.version ? withValue(instance, plan.version, next) : instance;
      if (values.length)
        this.#record(stored, { marks, before: baseline, evidence: values, version });
      else Baselines.set(stored, this.#home, baseline);
      return stored;
    });
  }

  async #delete(where: Binding[]): Promise<boolean> {
    return !!(await run(this.#db, this.#statements.delete(where))).numAffectedRows;
  }

  async remove(given: unknown): Promise<boolean> {
    const { plan } = this.#mapping;
    const instance = plan.storage.own(given);
    if (instance) return this.#inTurn(() => this.#remove(instance), instance);
    const where = this.#statements.byKey(readKey(plan, 'remove', given));
    return this.#inTurn(() => this.#delete(where));
  }

  async #remove(instance: AnyModel): Promise<boolean> {
    const { plan } = this.#mapping;
    const statements = this.#statements;
    const key = keyOf(plan, 'remove', instance);
    const { baseline, version, where } = await this.#locate(instance, key);
    if (baseline === null) return false;
    this.#changed('remove', baseline, plan.storage.marks(instance));
    if (await this.#delete(where)) return true;
    if (version === undefined) return false;
    const { rows } = await run(this.#db, statements.select(plan.key, statements.byKey(key)));
    if (rows.length) throw new ConflictError(nameRow(plan, key), version);
    return false;
  }
}
