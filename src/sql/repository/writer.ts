import { type AnyModel, transaction } from '../../index.js';
import { assertArgument, ConflictError, MissingRowError } from '../errors.js';
import type { Database } from '../session/kysely.js';
import type { Receipt } from '../session/receipt.js';
import { inTurn } from '../session/turns.js';
import type { Column } from '../table/column.js';
import { type Key, keyOf, keysToRemove, nameRow } from '../value/key.js';
import { Aggregate, insertAggregates, updateAggregate } from './aggregate.js';
import { Draft, withValues } from './draft.js';
import { Histories, type History, settle } from './history.js';
import type { Description, Home } from './home.js';
import { removeRows } from './remove.js';
import { noteWrites } from './uncommitted.js';
import { writeAsUnit } from './unit.js';

const NO_ROW: History = { baseline: null };
const FROM_ELSEWHERE: History = { baseline: undefined };

/** The writing methods of a repository. They keep each instance's history up to date. */
export class Writer {
  readonly #db: Database;
  readonly #home: Home;

  constructor(db: Database, home: Home) {
    this.#db = db;
    this.#home = home;
  }

  /** Writes take turns in a transaction, and else by instance, so that each starts from the one before. */
  #inTurn<Result>(steps: () => Promise<Result>, instance?: AnyModel): Promise<Result> {
    const subject = this.#db.isTransaction ? this.#db : instance;
    return subject ? inTurn(subject, steps) : steps();
  }

  /** Gives instances what a write has made of them, and records it. `before` is what a rollback leaves. */
  async #conclude(
    aggregates: readonly Aggregate[],
    receipt: Receipt | undefined,
    before: (instance: AnyModel) => History | undefined,
    version?: number,
  ): Promise<AnyModel[]> {
    const home = this.#home;
    if (receipt)
      await noteWrites(
        this.#db,
        home,
        aggregates.map(({ draft }) => draft.boundKey),
        receipt,
      );
    // No watcher runs, or throws, before every instance has its key.
    return transaction(() =>
      aggregates.map((aggregate) => {
        const { instance, baseline, givenKeys } = aggregate.adopt();
        const pending = receipt && {
          receipt,
          before: before(aggregate.draft.instance),
          version,
          givenKeys,
        };
        Histories.set(instance, home, { baseline, pending });
        return instance;
      }),
    );
  }

  async insert(caller: string, items: Iterable<unknown>): Promise<AnyModel[]> {
    const home = this.#home;
    const { plan } = home.mapping;
    const noRows = plan.children.map(() => []);
    const aggregates = Array.from(
      items,
      (item) => new Aggregate(home, home.mapping.instanceFrom(caller, item), noRows),
    );
    const drafts = aggregates.map(({ draft }) => draft.takeAll());
    const children = aggregates.flatMap(({ lists }) => lists.flatMap((list) => list.added));
    for (const group of [drafts, children.filter(({ needsKey }) => needsKey)]) {
      const isDistinct = new Set(group.map(({ instance }) => instance)).size === group.length;
      assertArgument(
        isDistinct,
        caller,
        `the same ${group[0]?.mapping.plan.model.name} is given twice`,
      );
    }
    const [first] = drafts;
    if (!first) return [];
    // What the database fills in has to be checked, and a key that it cannot make must leave no row.
    const isSimple = ({ fills }: Description): boolean =>
      drafts.length === 1 &&
      plan.columns.every(
        (column) => first.values.has(column) || fills(column) === (column === plan.generatedKey),
      );
    return this.#inTurn(async () => {
      const { receipt } = await writeAsUnit(this.#db, home, isSimple, (unit) =>
        insertAggregates(unit, home, aggregates),
      );
      return this.#conclude(
        aggregates,
        receipt,
        (instance) => Histories.get(instance, home) ?? NO_ROW,
      );
    });
  }

  async upsert(given: unknown, conflict: readonly Column[]): Promise<AnyModel> {
    const home = this.#home;
    const { plan } = home.mapping;
    const instance = home.mapping.instanceFrom('upsert', given);
    const unsent = plan.key.find(
      (key) => key.generated && conflict.includes(key) && key.attribute.jsonOf(instance) != null,
    );
    assertArgument(
      !unsent,
      'upsert',
      `${unsent?.attribute.name} is generated, so it finds no row: use save`,
    );
    return this.#inTurn(async () => {
      const aggregate = new Aggregate(home, instance);
      const { values } = aggregate.draft.takeAll();
      const absent = conflict.find(
        (column) => !values.has(column) && column !== plan.generatedKey && !column.generated,
      );
      assertArgument(!absent, 'upsert', `expected a value for ${absent?.attribute.name}`);
      const on = values.size ? conflict : undefined;
      const { receipt } = await writeAsUnit(
        this.#db,
        home,
        () => false,
        (unit) => insertAggregates(unit, home, [aggregate], on),
      );
      // If this is undone, there is no telling whether a row is left, or what it holds.
      const [stored] = await this.#conclude([aggregate], receipt, () => undefined);
      return stored as AnyModel;
    }, instance);
  }

  /** What is known of an instance's row once the writes that were undone are left out, and its version. */
  async #settle(
    caller: string,
    instance: AnyModel,
  ): Promise<{ history: History; version: number | undefined; key: Key }> {
    const { mapping } = this.#home;
    const { plan } = mapping;
    const latest = Histories.get(instance, this.#home) ?? FROM_ELSEWHERE;
    const current = plan.version?.attribute.jsonOf(instance) as number | undefined;
    const settled = await settle(this.#db, latest, current);
    const key = keyOf(plan, caller, instance);
    if (!settled) {
      const problem =
        'the instance rests on a write that was undone, or whose transaction has no known end';
      throw new ConflictError(nameRow(plan, key), problem);
    }
    const { baseline } = settled.history;
    const draft = baseline && new Draft(mapping, instance);
    const hasMoved = draft && plan.key.some((column) => draft.differs(column, baseline));
    assertArgument(
      !hasMoved,
      caller,
      `the key of this ${plan.model.name} has changed: insert it as a new row`,
    );
    return { ...settled, key };
  }

  async save(given: unknown): Promise<AnyModel> {
    const instance = this.#home.mapping.instance('save', given);
    return this.#inTurn(() => this.#save(instance), instance);
  }

  async #save(instance: AnyModel): Promise<AnyModel> {
    const home = this.#home;
    const { plan } = home.mapping;
    const { history, version, key } = await this.#settle('save', instance);
    const { baseline } = history;
    if (baseline === null) {
      throw new MissingRowError(
        nameRow(plan, key),
        'it was removed, or its insert was rolled back: insert it again',
      );
    }
    const aggregate = new Aggregate(home, instance, baseline?.children, history.lapsedKeys);
    const draft = aggregate.draft.takeChanges(baseline);
    const { hasChanges } = aggregate;
    if (baseline && !hasChanges && !draft.isOutOfStep) {
      return transaction(() => {
        const stored = withValues(
          instance,
          plan.version ? { [plan.version.attribute.name]: version } : {},
        );
        Histories.set(stored, home, history);
        return stored;
      });
    }
    if (plan.version) {
      const next = (version as number) + (hasChanges ? 1 : 0);
      if (hasChanges) draft.values.set(plan.version, next);
      draft.decide(plan.version, next);
    }
    const isSimple = (): boolean =>
      !plan.columns.some((column) => column.generated && !plan.key.includes(column));
    const { receipt } = await writeAsUnit(this.#db, home, isSimple, (unit) =>
      updateAggregate(unit, home, aggregate, version),
    );
    // A save that only looked at its row leaves an earlier write as open as it was.
    const [stored] = await this.#conclude(
      [aggregate],
      receipt ?? (hasChanges ? undefined : history.pending?.receipt),
      () => history,
      version,
    );
    return stored as AnyModel;
  }

  async remove(given: unknown): Promise<boolean> {
    const { plan } = this.#home.mapping;
    const instance = plan.storage.own(given);
    if (instance) return this.#inTurn(() => this.#removeInstance(instance), instance);
    const keys = keysToRemove(plan, given);
    return this.#inTurn(async () => {
      for (const key of keys) if ((await this.#removeRows(key)).result) return true;
      return false;
    });
  }

  #removeRows(
    key: Key,
    version?: number,
  ): Promise<{ result: boolean; receipt: Receipt | undefined }> {
    return writeAsUnit(
      this.#db,
      this.#home,
      () => true,
      (unit) => removeRows(unit, this.#home, key, version),
    );
  }

  async #removeInstance(instance: AnyModel): Promise<boolean> {
    const { history, version, key } = await this.#settle('remove', instance);
    if (history.baseline === null) return false;
    const { result, receipt } = await this.#removeRows(key, version);
    if (result)
      Histories.set(instance, this.#home, {
        baseline: null,
        pending: receipt && { receipt, before: history, version },
      });
    return result;
  }
}
