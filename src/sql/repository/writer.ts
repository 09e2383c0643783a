import type { AnyModel } from '../../index.js';
import { assertArgument, ConflictError, causedBy, MissingRowError } from '../errors.js';
import type { Database } from '../session/kysely.js';
import type { Receipt } from '../session/receipt.js';
import { type Key, keyOf, keysToRemove, nameRow } from '../value/key.js';
import { Aggregate, hasJointRules, insertAggregates, updateAggregate } from './aggregate.js';
import { withValues } from './draft.js';
import type { GivenKeys } from './history.js';
import { Histories, type History, settle } from './history.js';
import type { Description, Home } from './home.js';
import { removeRows } from './remove.js';
import { noteWrites } from './uncommitted.js';
import { writeAsUnit } from './unit.js';
import { assertFindable, readConflict, upsertAggregates } from './upsert.js';

const NO_ROW: History = { baseline: null };
const FROM_ELSEWHERE: History = { baseline: undefined };

/** After a COMMIT that got no answer. */
const IN_DOUBT: History = {
  baseline: undefined,
  pending: { receipt: async () => 'unknown', before: undefined },
};

/** How many saves of each instance are under way. Those in different transactions cannot wait for each other. */
const saving = /* @__PURE__ */ new WeakMap<AnyModel, number>();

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
    return home.mapping.plan.storage.adopt(() =>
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

  /** The keys that inserts of some instances got, and lost in a rollback. Nothing if none of them can have one. */
  #lapsedKeys(instances: readonly AnyModel[]): Promise<GivenKeys> | undefined {
    const histories = instances.flatMap((instance) => {
      const history = Histories.has(instance) && Histories.get(instance, this.#home);
      return history && (history.pending || history.lapsedKeys) ? history : [];
    });
    const gather = async (): Promise<GivenKeys> => {
      const all = new Map<AnyModel, unknown>();
      for (const history of histories) {
        for (const [instance, key] of (await settle(this.#db, history, undefined)).lapsedKeys ?? [])
          all.set(instance, key);
      }
      return all;
    };
    return histories.length ? gather() : undefined;
  }

  /** The aggregates for inserting instances. With `areNew`, they are known to have no children yet. */
  #aggregatesOf(
    caller: string,
    instances: readonly AnyModel[],
    areNew: boolean,
    lapsedKeys: GivenKeys | undefined,
  ): Aggregate[] {
    const noRows = areNew ? this.#home.children.map(() => []) : undefined;
    const aggregates = instances.map(
      (instance) => new Aggregate(this.#home, instance, noRows, lapsedKeys),
    );
    const drafts = aggregates.map(({ draft }) => draft.takeAll());
    const children = aggregates.flatMap(({ lists }) => lists.flatMap((list) => list.added));
    for (const group of [drafts, children.filter(({ needsKey }) => needsKey)]) {
      const isDistinct =
        group.length < 2 || new Set(group.map(({ instance }) => instance)).size === group.length;
      assertArgument(
        isDistinct,
        caller,
        `the same ${group[0]?.mapping.plan.model.name} is given twice`,
      );
    }
    return aggregates;
  }

  async insert(caller: string, items: Iterable<unknown>): Promise<AnyModel[]> {
    const home = this.#home;
    const { plan } = home.mapping;
    const instances = Array.from(items, (item) => home.mapping.instanceFrom(caller, item));
    const lapsed = this.#lapsedKeys(instances);
    const aggregates = this.#aggregatesOf(caller, instances, true, lapsed && (await lapsed));
    const first = aggregates[0]?.draft;
    if (!first) return [];
    // What the database fills in has to be checked, and a key that it cannot make must leave no row.
    const isSimple = ({ fills }: Description): boolean =>
      aggregates.length === 1 &&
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

  async upsert(caller: string, items: Iterable<unknown>, options: unknown): Promise<AnyModel[]> {
    const home = this.#home;
    const conflict = readConflict(caller, home.mapping, options);
    const instances = Array.from(items, (item) => home.mapping.instanceFrom(caller, item));
    const steps = async (): Promise<AnyModel[]> => {
      const lapsed = this.#lapsedKeys(instances);
      const aggregates = this.#aggregatesOf(caller, instances, false, lapsed && (await lapsed));
      assertFindable(
        caller,
        aggregates.map(({ draft }) => draft),
        conflict,
        lapsed && (await lapsed),
      );
      if (!aggregates.length) return [];
      const { receipt } = await writeAsUnit(
        this.#db,
        home,
        () => false,
        (unit) => upsertAggregates(unit, home, aggregates, conflict),
      );
      // If this is undone, there is no telling whether a row is left, or what it holds.
      return this.#conclude(aggregates, receipt, () => undefined);
    };
    return this.#inTurn(steps, instances.length === 1 ? instances[0] : undefined);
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
    const { history, version } = latest.pending
      ? await settle(this.#db, latest, current)
      : { history: latest, version: current };
    const key = keyOf(plan, caller, instance);
    if (!history) {
      const problem =
        'the instance rests on a write that was undone, or whose transaction has no known end';
      throw new ConflictError(nameRow(plan, key), problem);
    }
    const { baseline } = history;
    const marks = plan.storage.marks(instance);
    const hasMoved =
      baseline?.marks &&
      plan.key.some(
        ({ attribute, index }) => !attribute.same(baseline.marks?.[index], marks[index]),
      );
    assertArgument(
      !hasMoved,
      caller,
      `the key of this ${plan.model.name} has changed: insert it as a new row`,
    );
    return { history, version, key };
  }

  async save(given: unknown): Promise<AnyModel> {
    const instance = this.#home.mapping.instance('save', given);
    return this.#inTurn(async () => {
      const others = saving.get(instance) ?? 0;
      saving.set(instance, others + 1);
      try {
        return await this.#save(instance, others > 0);
      } catch (error) {
        // Under repeatable read, that is how PostgreSQL tells of another writer.
        if (Object(error).code !== '40001') throw error;
        const { plan } = this.#home.mapping;
        throw causedBy(
          new ConflictError(
            nameRow(plan, keyOf(plan, 'save', instance)),
            'changed by another writer',
          ),
          error,
        );
      } finally {
        saving.set(instance, (saving.get(instance) as number) - 1);
      }
    }, instance);
  }

  async #save(instance: AnyModel, isBusy: boolean): Promise<AnyModel> {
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
      return plan.storage.adopt(() => {
        const stored = withValues(
          instance,
          plan.version ? { [plan.version.attribute.name]: version } : {},
        );
        Histories.set(stored, home, history);
        return stored;
      });
    }
    // Without a version, nothing else would keep a new child from being inserted twice.
    const mayRepeat = !plan.version && aggregate.lists.some((list) => list.added.length);
    if (mayRepeat && isBusy)
      throw new ConflictError(nameRow(plan, key), 'is being saved in another transaction');
    if (hasChanges) draft.stamp();
    if (plan.version) {
      const next = (version as number) + (hasChanges ? 1 : 0);
      if (hasChanges) draft.values.set(plan.version, next);
      draft.decide(plan.version, next);
    }
    const isSimple = (): boolean =>
      (!!plan.version || !hasJointRules(plan)) &&
      !plan.columns.some((column) => column.generated && !plan.key.includes(column));
    const { receipt } = await writeAsUnit(
      this.#db,
      home,
      isSimple,
      (unit) => updateAggregate(unit, home, aggregate, version),
      mayRepeat ? () => Histories.set(instance, home, IN_DOUBT) : undefined,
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

/** For each subject, the end of the last steps that were asked for. */
const turns = /* @__PURE__ */ new WeakMap<object, Promise<unknown>>();

/** Runs `steps` once all earlier ones for the same subject have ended, however they did. */
function inTurn<Result>(subject: object, steps: () => Promise<Result>): Promise<Result> {
  const turn = turns.get(subject)?.then(steps) ?? steps();
  const forget = (): void => {
    if (turns.get(subject) === end) turns.delete(subject);
  };
  const end = turn.then(forget, forget);
  turns.set(subject, end);
  return turn;
}
