import type { AnyModel } from '../../index.js';
import { foldName } from '../dialect.js';
import { ConflictError, ignoredWrite } from '../errors.js';
import type { Column } from '../table/column.js';
import type { Link } from '../table/plan.js';
import { allColumns } from '../table/plan.js';
import { fingerprintOf } from '../value/fingerprint.js';
import { nameRow } from '../value/key.js';
import type { Binding, Row } from '../value/mapping.js';
import { violationError } from '../value/violation.js';
import {
  addressOfChild,
  ambiguityOf,
  type ChildBaseline,
  contentColumns,
  itemsOf,
} from './baseline.js';
import { Draft } from './draft.js';
import type { GivenKeys } from './history.js';
import type { ChildHome } from './home.js';
import { highestPosition, inSafeOrder, positionsFor } from './positions.js';
import type { TableAccess } from './table-access.js';
import { updateRow } from './update.js';

/** From this many rows on, moving them all at once takes fewer statements than moving each. */
const MANY_MOVES = 5;

/** The bindings that pick the children of a parent. */
function parentOf({ parent }: Link, owner: Draft): Binding[] {
  const key = owner.boundKey;
  return parent.map((column, index): Binding => [column, key[index]]);
}

/** A list, and the draft of its parent. */
export type Owner = readonly [list: ChildList, parent: Draft];

/** Reads the rows of all the lists that do not know theirs. */
export async function learnRows(access: TableAccess, all: readonly Owner[]): Promise<void> {
  const { mapping } = access;
  const link = mapping.plan.link as Link;
  const owners = all.filter(([list]) => !list.isKnown);
  const rows = await access.select(
    allColumns(mapping.plan),
    owners.map(([, owner]) => parentOf(link, owner)),
  );
  const byParent = new Map(
    owners.map(([, owner]): [string, Row[]] => [fingerprintOf(link.parent, owner.boundKey), []]),
  );
  const isSorted = rows.every((row) =>
    byParent.get(fingerprintOf(link.parent, mapping.boundIn(row, link.parent)))?.push(row),
  );
  for (const [list, owner] of owners) {
    // A child may spell its parent's key in another way.
    list.learn(
      isSorted
        ? (byParent.get(fingerprintOf(link.parent, owner.boundKey)) as Row[])
        : await access.select(allColumns(mapping.plan), [parentOf(link, owner)]),
    );
  }
}

/** An item of the list. */
interface Item {
  readonly draft: Draft;
  /** The bound values of the key that it came with. */
  readonly key: readonly unknown[];
  /** The stored row that it is, if any. */
  row?: ChildBaseline | undefined;
  position?: number | undefined;
}

/** One parent's list on its way into the table of children: which rows go, change and come. */
export class ChildList {
  readonly #list: ChildHome;
  readonly #items: Item[];
  /** `undefined` until it is known which rows the parent has. */
  #stored: readonly ChildBaseline[] | undefined;
  /** Whether an upsert leaves the rows as they are. */
  isSpared = false;
  /** Those were read under the lock of this write. */
  #isFresh = false;
  /** They cannot be told apart, so all go. */
  #replacesAll = false;

  constructor(
    list: ChildHome,
    parent: AnyModel,
    stored: readonly ChildBaseline[] | undefined,
    lapsedKeys?: GivenKeys,
  ) {
    const { mapping, attribute } = list;
    this.#list = list;
    this.#items = itemsOf(parent, list, 'children').map((instance, index) => {
      const draft = new Draft(mapping, instance, [attribute.name, index], lapsedKeys);
      return { draft, key: draft.boundKey };
    });
    this.#assertDistinctKeys(parent);
    if (stored) this.#pair(stored, true);
    for (const { draft, row } of this.#items) {
      if (row) draft.takeChanges(row);
      else draft.takeAll();
    }
  }

  #assertDistinctKeys(parent: AnyModel): void {
    const { key: columns } = this.#list.plan;
    const seen = new Set<unknown>();
    for (const { draft, key } of columns.length ? this.#items : []) {
      const id = draft.needsKey ? draft.instance : fingerprintOf(columns, key);
      if (seen.has(id))
        throw violationError({ code: 'unique', columns }, parent.constructor, draft.path);
      seen.add(id);
    }
  }

  #pairByKey(stored: readonly ChildBaseline[]): void {
    const { key } = this.#list.plan;
    const byKey = new Map(stored.map((row) => [fingerprintOf(key, row.key), row]));
    for (const item of this.#items) item.row = byKey.get(fingerprintOf(key, item.key));
  }

  /** Items without a key are the rows in the same order, but for an unchanged end, which may have moved. */
  #pairByOrder(stored: readonly ChildBaseline[]): void {
    const items = this.#items;
    const { columns } = this.#list.plan;
    let tail = 0;
    for (; tail < Math.min(items.length, stored.length); tail++) {
      const [item, row] = [items.at(-1 - tail) as Item, stored.at(-1 - tail)];
      if (columns.some((column) => item.draft.differs(column, row))) break;
      item.row = row;
    }
    for (let index = 0; index < Math.min(items.length, stored.length) - tail; index++) {
      (items[index] as Item).row = stored[index];
    }
  }

  /** Finds each item's row and position. `isInOrder` tells that the rows would load in this order. */
  #pair(stored: readonly ChildBaseline[], isInOrder: boolean): void {
    const items = this.#items;
    const { key, link } = this.#list.plan;
    this.#stored = stored;
    if (key.length) this.#pairByKey(stored);
    else this.#pairByOrder(stored);
    if (!link.position) return;
    const staysInOrder = isInOrder && items.every(({ row }, index) => row && row === stored[index]);
    const held = stored.map(({ position }) => position);
    const positions = staysInOrder ? held : positionsFor(items.length, held);
    for (const [index, item] of items.entries()) item.position = positions[index];
  }

  get #gone(): ChildBaseline[] {
    const kept = new Set(this.#items.map(({ row }) => row));
    return (this.#stored ?? []).filter((row) => !kept.has(row));
  }

  get #changed(): Item[] {
    return this.#items.filter(
      ({ draft, row, position }) =>
        row && (draft.values.size || draft.isOutOfStep || position !== row.position),
    );
  }

  /** The drafts of all items. */
  get drafts(): Draft[] {
    return this.#items.map(({ draft }) => draft);
  }

  /** The drafts of the items that have no row. */
  get added(): Draft[] {
    return this.#items.flatMap(({ draft, row }) => (row ? [] : draft));
  }

  /** The JSON forms of the items, in the order of some rows. Without positions, that is how they load. */
  inOrderOf(rows: readonly Row[], forms: readonly unknown[]): unknown[] {
    const { mapping, plan } = this.#list;
    if (plan.link.position) return [...forms];
    const byKey = new Map(
      this.#items.map(({ draft }, index) => [
        fingerprintOf(plan.key, draft.boundKey),
        forms[index],
      ]),
    );
    const keys = rows.map((row) => fingerprintOf(plan.key, mapping.boundIn(row, plan.key)));
    const places = new Map(keys.map((key, place) => [key, place]));
    return [...byKey]
      .sort(([left], [right]) => (places.get(left) ?? 0) - (places.get(right) ?? 0))
      .map(([, form]) => form);
  }

  /** Whether it is known which rows the parent has. */
  get isKnown(): boolean {
    return !!this.#stored;
  }

  /** Whether the rows may differ from the list. */
  get hasChanges(): boolean {
    return (
      !this.#stored ||
      this.#replacesAll ||
      this.#gone.length + this.#changed.length + this.added.length > 0
    );
  }

  /** The bindings that pick a stored row. Its parent is among them, so no other parent's row is touched. */
  #where(parent: Binding[], { key, position }: ChildBaseline): Binding[] {
    const { key: columns, link } = this.#list.plan;
    const own = columns.map((column, index): Binding => [column, key[index]]);
    return [...parent, ...(own.length ? own : [[link.position, position] as Binding])];
  }

  /** Takes the rows of a parent whose instance came from elsewhere. Items replace those that they match. */
  learn(rows: readonly Row[]): void {
    const { mapping } = this.#list;
    const content = (row: Row): unknown[] => mapping.boundIn(row, contentColumns(mapping));
    const byAddress = new Map(
      rows.map((row): [ChildBaseline, Row] => [
        { ...addressOfChild(mapping, row), content: content(row) },
        row,
      ]),
    );
    const stored = [...byAddress.keys()].sort(
      (left, right) => (left.position ?? 0) - (right.position ?? 0),
    );
    this.#replacesAll = !!ambiguityOf(this.#list, stored);
    this.#pair(this.#replacesAll ? [] : stored, false);
    this.#isFresh = true;
    for (const { draft, key, row } of this.#items) {
      if (!row) continue;
      draft.replace(key);
      draft.spare(byAddress.get(row) as Row);
    }
  }

  /** Whether the positions to be written to hold what they did. Without keys, nothing else tells rows apart. */
  async #arePositionsAsKnown(access: TableAccess, parent: Binding[]): Promise<boolean> {
    const { mapping, plan } = this.#list;
    const columns = contentColumns(mapping);
    const print = (content: readonly unknown[] | undefined): unknown =>
      content && fingerprintOf(columns, content);
    const rows = await access.select([...columns, plan.link.position as Column], [parent]);
    const now = new Map(
      rows.map((row) => [addressOfChild(mapping, row).position, mapping.boundIn(row, columns)]),
    );
    const known = new Map(this.#stored?.map(({ position, content }) => [position, content]));
    const written = [...this.#changed, ...this.#items.filter(({ row }) => !row)];
    const touched = [...this.#gone, ...written, ...written.flatMap(({ row }) => row ?? [])];
    return touched.every(({ position }) => print(now.get(position)) === print(known.get(position)));
  }

  /** What an item's row holds after the write. */
  #contentOf({ draft, row }: Item): unknown[] {
    const { mapping } = this.#list;
    return contentColumns(mapping).map((column, index) => {
      if (draft.decided.has(column))
        return mapping.tryEncode(column, draft.decided.get(column)) ?? null;
      return draft.values.has(column) ? draft.values.get(column) : (row?.content?.[index] ?? null);
    });
  }

  /** Whether two rows may not share a position, even for a moment. */
  async #arePositionsUnique(access: TableAccess): Promise<boolean> {
    const { plan, mapping } = this.#list;
    const { constraints } = (await access.describe()).table;
    const isPosition = (name: string | null): boolean =>
      foldName(name ?? '', mapping.dialect) ===
      foldName(plan.link.position?.name ?? '', mapping.dialect);
    return (
      !plan.key.length ||
      constraints.some(({ kind, columns }) => kind === 'unique' && columns.some(isPosition))
    );
  }

  /**
   * Moves many rows by two statements, past all others and then to their places. It needs their positions
   * to be as they are known, and a table that does with a row no more than it is told.
   */
  async #moveInBulk(access: TableAccess, parent: Binding[]): Promise<void> {
    const { mapping, plan } = this.#list;
    const { position: column } = plan.link;
    const movers = this.#items.filter(({ row, position }) => row && row.position !== position);
    if (
      !column ||
      movers.length < MANY_MOVES ||
      plan.columns.some((one) => one.generated && one !== plan.generatedKey)
    )
      return;
    if ((await access.describe()).table.kind === 'view') return;
    const rows = (await access.select([...plan.key, column], [parent])).map((row) =>
      addressOfChild(mapping, row),
    );
    const keys = new Map(rows.map(({ key, position }) => [position, fingerprintOf(plan.key, key)]));
    const isAsKnown = ({ row }: Item): boolean =>
      row?.position != null && keys.get(row.position) === fingerprintOf(plan.key, row.key);
    if (keys.size < rows.length || !movers.every(isAsKnown)) return;
    const spare = highestPosition([...rows, ...this.#items]) + 1;
    const stages = (await this.#arePositionsUnique(access))
      ? [
          movers.map(({ row }, at) => [row?.position, spare + at]),
          movers.map(({ position }, at) => [spare + at, position]),
        ]
      : [movers.map(({ row, position }) => [row?.position, position])];
    for (const moves of stages) {
      const { count } = await access.send(
        access.statements.reposition(parent, moves as [number, number][]),
      );
      if (count !== moves.length)
        throw ignoredWrite({ ...nameRow(plan, []), label: plan.name }, 'update');
    }
    for (const item of movers) {
      item.row = { ...(item.row as ChildBaseline), position: item.position };
      if (item.draft.address.has(column)) item.draft.address.set(column, item.position);
    }
  }

  async #update(access: TableAccess): Promise<void> {
    const column = this.#list.plan.link.position as Column;
    const moves = this.#changed.map((item) => ({
      item,
      from: item.row?.position,
      to: item.position,
    }));
    const spare = highestPosition(this.#items.flatMap((item) => [item, item.row ?? item])) + 1;
    for (const { move, isDetour } of inSafeOrder(moves)) {
      const { draft } = move.item;
      if (!isDetour) {
        if (draft.values.size) draft.stamp();
        if (move.from !== move.to) draft.values.set(column, move.to);
        await updateRow(access, draft);
      } else if (await this.#arePositionsUnique(access)) {
        await access.send(access.statements.update(new Map([[column, spare]]), draft.where));
        if (draft.address.has(column)) draft.address.set(column, spare);
      }
    }
  }

  /** Deletes and updates rows, once the parent's row is written or locked. Then `added` is ready to be inserted. */
  async write(access: TableAccess, owner: Draft, isNew: boolean): Promise<void> {
    const { link, key } = this.#list.plan;
    const parent = parentOf(link, owner);
    if (!isNew && !this.#isFresh && this.hasChanges) {
      const ambiguity = ambiguityOf(this.#list, this.#stored ?? []);
      if (ambiguity) owner.refuse([ambiguity]);
      if (!key.length && !(await this.#arePositionsAsKnown(access, parent))) {
        const problem = `${this.#list.attribute.name} changed by another writer`;
        throw new ConflictError(nameRow(owner.mapping.plan, owner.key), problem);
      }
    }
    for (const { draft, row, position } of this.#items) {
      for (const binding of row ? this.#where(parent, row) : parent) draft.address.set(...binding);
      if (row) continue;
      for (const binding of parent) draft.values.set(...binding);
      if (link.position) draft.values.set(link.position, position);
      if (link.position && !key.length) draft.address.set(link.position, position);
    }
    await access.delete(
      this.#replacesAll ? [parent] : this.#gone.map((row) => this.#where(parent, row)),
      [this.#list.attribute.name],
    );
    await this.#moveInBulk(access, parent);
    await this.#update(access);
  }

  /** Gives the items what the database has chosen. If frozen ones make way for copies, `patch` gets the new list. */
  adopt(
    parent: AnyModel,
    patch: Record<string, unknown>,
    givenKeys: Map<AnyModel, unknown>,
  ): ChildBaseline[] {
    const { attribute } = this.#list;
    const copies = new Map<AnyModel, AnyModel>();
    const rows = this.#items.map((item) => {
      const { draft, position } = item;
      const stored = draft.adopt(givenKeys);
      const { marks, mismatches, boundKey: key } = draft;
      if (stored !== draft.instance) copies.set(draft.instance, stored);
      return { key, position, content: this.#contentOf(item), marks, mismatches, children: [] };
    });
    if (copies.size)
      patch[attribute.name] = itemsOf(parent, this.#list, 'children').map(
        (item) => copies.get(item) ?? item,
      );
    return rows;
  }
}
