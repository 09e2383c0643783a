import type { AnyModel } from '../../index.js';
import { copy, ValidationError } from '../../index.js';
import { ConflictError, InvalidRowError, MissingRowError } from '../errors.js';
import type { Children, Plan } from '../table/plan.js';
import { fingerprintOf } from '../value/fingerprint.js';
import { nameRow } from '../value/key.js';
import type { ChildMapping, Row } from '../value/mapping.js';
import type { Baseline, ChildBaseline } from './baseline.js';
import { baselineOf } from './baseline.js';
import type { Owner } from './child-list.js';
import { ChildList, learnRows } from './child-list.js';
import { Draft } from './draft.js';
import type { GivenKeys } from './history.js';
import type { Home } from './home.js';
import { insertRows } from './insert.js';
import { selectWhole } from './select.js';
import { inBatches, TableAccess } from './table-access.js';
import type { Unit } from './unit.js';
import { updateRow } from './update.js';

/** An instance after a write, and what its rows hold. */
interface Stored {
  readonly instance: AnyModel;
  readonly baseline: Baseline;
  readonly givenKeys: GivenKeys;
}

/** An instance on its way into its own row and those of its children. */
export class Aggregate {
  readonly draft: Draft;
  readonly lists: readonly ChildList[];
  /** What its rows hold, if an upsert has left the children that it found. */
  loaded: Pick<Stored, 'instance' | 'baseline'> | undefined;

  /** `children` are the rows that each list has, if that is known. */
  constructor(
    home: Home,
    instance: AnyModel,
    children?: Baseline['children'],
    lapsedKeys?: GivenKeys,
  ) {
    this.draft = new Draft(home.mapping, instance, [], lapsedKeys);
    this.lists = home.children.map(
      (list, index) => new ChildList(list, instance, children?.[index], lapsedKeys),
    );
  }

  /** Whether there is anything to write. */
  get hasChanges(): boolean {
    return this.draft.values.size > 0 || this.lists.some((list) => list.hasChanges);
  }

  /** Whether its lists may load in another order, which a rule may care about. */
  get dependsOnOrder(): boolean {
    const { storage, children } = this.draft.mapping.plan;
    return children.some(
      ({ attribute, plan }, index) =>
        !plan.link.position &&
        (storage.hasInvariants || attribute.shape.options.check) &&
        (this.lists[index] as ChildList).drafts.length > 1,
    );
  }

  /** Loads its row as it was just written. An order that the tables have lost is the fault of this write. */
  load(row: Row): AnyModel {
    try {
      return this.draft.mapping.load(row);
    } catch (error) {
      if (error instanceof InvalidRowError && this.dependsOnOrder) this.#assertLoadsInOrderOf(row);
      throw error;
    }
  }

  #assertLoadsInOrderOf(row: Row): void {
    const { mapping, instance } = this.draft;
    const { storage, model } = mapping.plan;
    const forms = storage.attributes.map((attribute) => attribute.jsonOf(instance));
    for (const [at, list] of mapping.children.entries()) {
      const rows = mapping.childRows(row, list);
      forms[list.index] = this.lists[at]?.inOrderOf(rows, forms[list.index] as unknown[]);
    }
    try {
      storage.load(forms);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const advice = ', as it would load: only children with the option position keep their order';
      const issues = error.issues.map((issue) => ({ ...issue, message: issue.message + advice }));
      throw new ValidationError(model.name, issues);
    }
  }

  /** Gives the instance and its children what the database has chosen. Call it inside a `transaction`. */
  adopt(): Stored {
    const { draft } = this;
    const patch: Record<string, unknown> = {};
    const givenKeys = new Map<AnyModel, unknown>();
    const { loaded } = this;
    const children = this.lists.map((list, index) => {
      if (!loaded || !list.isSpared) return list.adopt(draft.instance, patch, givenKeys);
      const { attribute, plan } = draft.mapping.children[index] as ChildMapping;
      // The loaded parent is thrown away, and must not bind the items.
      patch[attribute.name] = Array.from(attribute.read(loaded.instance) as unknown[], (item) =>
        plan.link.holdsValues ? item : copy(item as AnyModel),
      );
      return loaded.baseline.children[index] as ChildBaseline[];
    });
    const instance = draft.adopt(givenKeys, patch);
    return {
      instance,
      givenKeys,
      baseline: { marks: draft.marks, mismatches: draft.mismatches, children },
    };
  }
}

/**
 * Loads aggregates as they now are in the database, so that one that breaks its model is not committed.
 * Each learns of its generated columns, which the trigger of a child may keep.
 */
export async function readBack(
  access: TableAccess,
  aggregates: readonly Aggregate[],
): Promise<void> {
  const { home, statements, mapping, unit } = access;
  const { key, columns } = mapping.plan;
  const generated = columns.filter((column) => column.generated && !key.includes(column));
  for (const batch of inBatches(aggregates, ({ draft }) => draft.where)) {
    const { rows } = await unit.session.run(
      selectWhole(
        home,
        statements,
        batch.map(({ draft }) => draft.where),
      ),
    );
    const byKey = new Map(rows.map((row) => [fingerprintOf(key, mapping.boundIn(row, key)), row]));
    for (const aggregate of batch) {
      const { draft } = aggregate;
      const row = batch.length === 1 ? rows[0] : byKey.get(fingerprintOf(key, draft.boundKey));
      if (!row && batch.length === 1) throw new MissingRowError(nameRow(mapping.plan, draft.key));
      // The row may spell its key in another way.
      if (!row) await readBack(access, [aggregate]);
      else {
        const loaded = aggregate.load(row);
        if (aggregate.lists.some((list) => list.isSpared))
          aggregate.loaded = { instance: loaded, baseline: baselineOf(mapping, row, loaded) };
        for (const column of generated) draft.decided.delete(column);
        draft.compareWith(row, generated);
        if (generated.length) draft.check();
      }
    }
  }
}

/** Writes the lists of aggregates, and gives those whose rows may now hold what nobody has checked. */
export async function writeChildren(
  parents: TableAccess,
  aggregates: readonly Aggregate[],
  areNew: boolean,
): Promise<Aggregate[]> {
  const { key, columns } = parents.mapping.plan;
  let mayBeKept = false;
  for (const [index, { home }] of parents.home.children.entries()) {
    const access = await TableAccess.open(parents.unit, home);
    const owners = aggregates
      .map(({ lists, draft }): Owner => [lists[index] as ChildList, draft])
      .filter(([list]) => !list.isSpared);
    const hasChanges = owners.some(([list]) => list.hasChanges);
    await learnRows(access, owners);
    for (const [list, draft] of owners) await list.write(access, draft, areNew);
    const added = owners.flatMap(([list]) => list.added);
    // The parent's row has been written, so SQLite can be asked, and one statement can take all the rows.
    if (added.length > 1) await access.describe();
    await insertRows(access, added);
    const hasGenerated = columns.some((column) => column.generated && !key.includes(column));
    mayBeKept ||= hasChanges && hasGenerated && (await access.describe()).table.indirect;
  }
  return aggregates.filter(
    ({ lists }) =>
      mayBeKept || lists.some(({ drafts }) => drafts.some((draft) => draft.hasSurprises)),
  );
}

/** Inserts aggregates. */
export async function insertAggregates(
  unit: Unit,
  home: Home,
  aggregates: readonly Aggregate[],
): Promise<void> {
  const access = await TableAccess.open(unit, home);
  await insertRows(
    access,
    aggregates.map(({ draft }) => draft),
  );
  if (!home.children.length) return;
  const unchecked = await writeChildren(access, aggregates, true);
  await readBack(access, [
    ...new Set([...unchecked, ...aggregates.filter((one) => one.dependsOnOrder)]),
  ]);
}

/** Whether two writes that are each good could together break a rule of a model. */
export function hasJointRules({ storage, children }: Plan): boolean {
  const isRuled = ({ attribute: { shape } }: Children): boolean =>
    ['minLength', 'maxLength', 'unique', 'key', 'check'].some(
      (name) => shape.options[name] !== undefined,
    );
  return storage.hasInvariants || children.some(isRuled);
}

/** Writes the rows of an aggregate that have changed. Its own goes first, which makes other writers wait. */
export async function updateAggregate(
  unit: Unit,
  home: Home,
  aggregate: Aggregate,
  version: number | undefined,
): Promise<void> {
  const { plan } = home.mapping;
  const { draft } = aggregate;
  const access = await TableAccess.open(unit, home);
  if (plan.children.length && !draft.values.size)
    await access.lock(draft.where, aggregate.hasChanges && hasJointRules(plan));
  await updateRow(access, draft, version);
  if (plan.children.length) await readBack(access, await writeChildren(access, [aggregate], false));
  const mayHaveMet = !plan.version && (plan.children.length || hasJointRules(plan));
  if (!mayHaveMet && !aggregate.dependsOnOrder) return;
  try {
    // Without a version, these changes may have met another writer's.
    await readBack(access, [aggregate]);
  } catch (error) {
    if (!(error instanceof InvalidRowError)) throw error;
    const problem = `changed by another writer, so that this save would break the model (${error.issues[0]?.message})`;
    throw new ConflictError(nameRow(plan, draft.key), problem);
  }
}
