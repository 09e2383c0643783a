import type { AnyModel, Issue } from '../../index.js';
import type { Column } from '../table/column.js';
import { fingerprintOf } from '../value/fingerprint.js';
import type { ChildMapping, Mapping, Row } from '../value/mapping.js';
import { type Mismatch, mismatchesOf } from '../value/mismatch.js';

/** What a row holds, as far as this process knows. `save` writes what differs from it. */
export interface Baseline {
  /** The marks of its values; `undefined` if only its address is known. */
  readonly marks: readonly unknown[] | undefined;
  readonly mismatches: readonly Mismatch[];
  /** For each list of children, their rows in order. */
  readonly children: readonly (readonly ChildBaseline[])[];
}

/** The same for a child, with the bound values that pick it among those of its parent. */
export interface ChildBaseline extends Baseline {
  readonly key: readonly unknown[];
  readonly position: number | undefined;
  /** The bound values of its `contentColumns`, if they are known. */
  readonly content?: readonly unknown[];
}

/** The columns that tell a child from another one that has taken its position. With a key, it needs none. */
export function contentColumns({ plan }: Mapping): Column[] {
  return plan.key.length ? [] : plan.columns.filter(({ generated }) => !generated);
}

/** The items of a list of children. A simple value stands in an instance of its own, as its JSON form. */
export function itemsOf(
  instance: AnyModel,
  { attribute, mapping }: ChildMapping,
  caller: string,
): AnyModel[] {
  const { model, link } = mapping.plan;
  if (link?.holdsValues)
    return (attribute.jsonOf(instance) as unknown[]).map((value) =>
      Reflect.construct(model, [{ value }]),
    );
  const items = attribute.read(instance) as unknown[];
  return Array.from(items, (item) => mapping.instance(`${caller}: ${attribute.name}`, item));
}

/** Where a child's row is, and nothing of what it holds. */
export function addressOfChild(mapping: Mapping, row: Row): ChildBaseline {
  const position = mapping.plan.link?.position;
  return {
    key: mapping.boundIn(row, mapping.plan.key),
    position: position && (mapping.formOf(row, position) as number | undefined),
    marks: undefined,
    mismatches: [],
    children: [],
  };
}

function baselineOfChild(mapping: Mapping, row: Row, item: AnyModel | undefined): ChildBaseline {
  // The parent's constructor or a `convert` may have sorted the list, or taken items out.
  const isFromRow =
    item &&
    mapping.plan.key.every((column) =>
      mapping.holds(row, [column, mapping.boundFor(column, item)]),
    );
  const loaded = isFromRow ? item : mapping.load(row);
  const content = mapping.boundIn(row, contentColumns(mapping));
  return { ...addressOfChild(mapping, row), ...baselineOf(mapping, row, loaded), content };
}

/** The baseline of an instance that has just been loaded from a row. */
export function baselineOf(mapping: Mapping, row: Row, instance: AnyModel): Baseline {
  return {
    marks: mapping.plan.storage.marks(instance),
    mismatches: mismatchesOf(mapping, row, instance),
    children: mapping.children.map((list) => {
      const items = itemsOf(instance, list, 'load');
      return mapping
        .childRows(row, list)
        .map((child, index) => baselineOfChild(list.mapping, child, items[index]));
    }),
  };
}

/** The issue with a list's rows if a statement could not pick each by itself, as an existing table may allow. */
export function ambiguityOf(
  { attribute, plan }: ChildMapping,
  rows: readonly ChildBaseline[],
): Issue | undefined {
  const addresses = new Set<unknown>(
    rows.map(({ key, position }) => (key.length ? fingerprintOf(plan.key, key) : position)),
  );
  addresses.delete(undefined);
  addresses.delete(null);
  if (addresses.size === rows.length) return undefined;
  const names = (plan.key.length ? plan.key : [plan.link.position]).map((column) => column?.name);
  const problem = `has rows in ${plan.name} that their ${names.join(' and ')} does not tell apart`;
  return { ...attribute.issue('unique', problem), path: [attribute.name] };
}
