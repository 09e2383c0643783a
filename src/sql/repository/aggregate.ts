import type { AnyModel } from '../../index.js';
import { ConflictError, InvalidRowError, MissingRowError } from '../errors.js';
import type { Column } from '../table/column.js';
import { nameRow } from '../value/key.js';
import type { Baseline } from './baseline.js';
import { ChildList } from './child-list.js';
import { Draft } from './draft.js';
import type { GivenKeys } from './history.js';
import type { Home } from './home.js';
import { insertRows } from './insert.js';
import { selectWhole } from './select.js';
import { TableAccess } from './table-access.js';
import type { Unit } from './unit.js';
import { updateRow } from './update.js';

/** An instance after a write, and what its rows hold. */
export interface Stored {
  readonly instance: AnyModel;
  readonly baseline: Baseline;
  readonly givenKeys: GivenKeys;
}

/** An instance on its way into its own row and those of its children. */
export class Aggregate {
  readonly draft: Draft;
  readonly lists: readonly ChildList[];

  /** `children` are the rows that each list has, if that is known. */
  constructor(
    home: Home,
    instance: AnyModel,
    children?: Baseline['children'],
    lapsedKeys?: GivenKeys,
  ) {
    this.draft = new Draft(home.mapping, instance);
    this.lists = home.children.map(
      (list, index) => new ChildList(list, instance, children?.[index], lapsedKeys),
    );
  }

  /** Whether there is anything to write. */
  get hasChanges(): boolean {
    return this.draft.values.size > 0 || this.lists.some((list) => list.hasChanges);
  }

  /** Gives the instance and its children what the database has chosen. Call it inside a `transaction`. */
  adopt(): Stored {
    const { draft } = this;
    const patch = {};
    const givenKeys = new Map<AnyModel, unknown>();
    const children = this.lists.map((list) => list.adopt(draft.instance, patch, givenKeys));
    const instance = draft.adopt(patch);
    return {
      instance,
      givenKeys,
      baseline: { marks: draft.marks, mismatches: draft.mismatches, children },
    };
  }
}

/** Loads an aggregate as it now is in the database, so that one that breaks its model is not committed. */
async function assertLoads(access: TableAccess, { draft }: Aggregate): Promise<void> {
  const { home, statements, mapping, unit } = access;
  const [row] = (await unit.session.run(selectWhole(home, statements, draft.where))).rows;
  if (!row) throw new MissingRowError(nameRow(mapping.plan, draft.key));
  mapping.load(row);
}

async function writeChildren(
  parents: TableAccess,
  aggregates: readonly Aggregate[],
  areNew: boolean,
): Promise<void> {
  for (const [index, { home }] of parents.home.children.entries()) {
    const access = await TableAccess.open(parents.unit, home);
    const lists = aggregates.map(({ lists }) => lists[index] as ChildList);
    for (const [at, list] of lists.entries())
      await list.write(access, (aggregates[at] as Aggregate).draft, areNew);
    await insertRows(
      access,
      lists.flatMap((list) => list.added),
    );
  }
  for (const aggregate of aggregates) {
    const hasSurprises = aggregate.lists.some(({ drafts }) =>
      drafts.some((draft) => draft.hasSurprises),
    );
    if (hasSurprises) await assertLoads(parents, aggregate);
  }
}

/** Inserts aggregates, or with `conflict` replaces those that have the same values in those columns. */
export async function insertAggregates(
  unit: Unit,
  home: Home,
  aggregates: readonly Aggregate[],
  conflict?: readonly Column[],
): Promise<void> {
  const access = await TableAccess.open(unit, home);
  await insertRows(
    access,
    aggregates.map(({ draft }) => draft),
    conflict,
  );
  await writeChildren(access, aggregates, !conflict);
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
  if (plan.children.length && !draft.values.size) await access.lock(draft.where);
  await updateRow(access, draft, version);
  await writeChildren(access, [aggregate], false);
  if (plan.version || !plan.children.length) return;
  try {
    // Without a version, these changes may have met another writer's.
    await assertLoads(access, aggregate);
  } catch (error) {
    if (!(error instanceof InvalidRowError)) throw error;
    const problem = `changed by another writer, so that this save would break the model (${error.issues[0]?.message})`;
    throw new ConflictError(nameRow(plan, draft.key), problem);
  }
}
