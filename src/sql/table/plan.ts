import type { AnyModel, Class, ModelStorage, StoredAttribute } from '../../index.js';
import type { Column } from './column.js';

/** A table's declaration, checked, as far as it is the same in every database. */
export interface Plan {
  readonly name: string;
  readonly model: Class<AnyModel>;
  readonly storage: ModelStorage<AnyModel>;
  /** One for each attribute that is no list of children, in their order. */
  readonly columns: readonly Column[];
  /** Empty if the table has none. */
  readonly key: readonly Column[];
  /** The key, if the database makes one for a row that has none. */
  readonly generatedKey: Column | undefined;
  readonly version: Column | undefined;
  readonly unique: readonly (readonly Column[])[];
  readonly indexes: readonly (readonly Column[])[];
  readonly children: readonly Children[];
  /** What ties its rows to their parents, if it is a table of children. */
  readonly link: Link | undefined;
}

/** The columns of a table of children that are no attributes. */
export interface Link {
  /** One for each column of the parent's key. */
  readonly parent: readonly Column[];
  readonly position: Column | undefined;
  /** Whether the items are simple values, and no instances. */
  readonly holdsValues: boolean;
}

/** A list whose items are the rows of another table. */
export interface Children {
  readonly attribute: StoredAttribute;
  /** The list's place among the attributes. */
  readonly index: number;
  readonly plan: Plan & { readonly link: Link };
}

/** The columns that tie a row to its parent. */
export function linkColumns({ link }: Plan): Column[] {
  if (!link) return [];
  return link.position ? [...link.parent, link.position] : [...link.parent];
}

/** Every column of a table. */
export function allColumns(plan: Plan): Column[] {
  return [...plan.columns, ...linkColumns(plan)];
}

/** The columns that tell rows apart. Children without a key have their parent and position. */
export function primaryKey(plan: Plan): readonly Column[] {
  if (plan.link?.holdsValues) return [...linkColumns(plan), ...plan.key];
  return plan.key.length ? plan.key : linkColumns(plan);
}

/** The declared indexes, and the one by which children are found. */
export function allIndexes(plan: Plan): readonly (readonly Column[])[] {
  return plan.link && !plan.link.holdsValues && plan.key.length
    ? [...plan.indexes, plan.link.parent]
    : plan.indexes;
}

const plans = /* @__PURE__ */ new WeakMap<object, Plan>();

/** Makes `table` stand for a plan. */
export function registerPlan(table: object, plan: Plan): void {
  plans.set(table, plan);
}

/** The plan behind a result of `table`; `undefined` for anything else. */
export function planOf(table: unknown): Plan | undefined {
  return plans.get(table as object);
}
