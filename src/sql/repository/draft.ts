import {
  type AnyModel,
  AttributeError,
  assign,
  copy,
  type Issue,
  ValidationError,
} from '../../index.js';
import type { Column } from '../table/column.js';
import { type Key, keyValue } from '../value/key.js';
import type { Binding, Mapping, Row } from '../value/mapping.js';
import type { Mismatch } from '../value/mismatch.js';
import type { Baseline } from './baseline.js';
import type { GivenKeys } from './history.js';

/** Sets attributes of an instance. A frozen one makes way for a copy. */
export function withValues(instance: AnyModel, patch: Record<string, unknown>): AnyModel {
  if (!Object.keys(patch).length) return instance;
  try {
    return assign(instance, patch);
  } catch (error) {
    if (error instanceof AttributeError) return copy(instance, patch);
    throw error;
  }
}

/** An instance on its way into one row, as it was when the write was asked for. */
export class Draft {
  readonly mapping: Mapping;
  readonly instance: AnyModel;
  /** Where the instance is in its parent, if it is a child. */
  readonly path: Issue['path'];
  readonly marks: unknown[];
  /** The bound values of the columns that pick its row. */
  readonly address = new Map<Column, unknown>();
  /** The bound values to write. */
  values = new Map<Column, unknown>();
  /** Those of them that only fill a NULL with the model's default. */
  readonly fillers: Column[] = [];
  /** The JSON forms that the database has chosen, where they are not the instance's. */
  readonly decided = new Map<Column, unknown>();
  /** Those of the row's mismatches that the write leaves as they are. */
  mismatches: readonly Mismatch[] = [];
  /** Whether the version or a generated attribute was assigned, so that the row must be looked at. */
  isOutOfStep = false;
  #patch: Map<Column, unknown> | undefined;

  /** A key among `lapsedKeys` is from an insert that was undone, so the database is asked for a new one. */
  constructor(
    mapping: Mapping,
    instance: AnyModel,
    path: Issue['path'] = [],
    lapsedKeys?: GivenKeys,
  ) {
    this.mapping = mapping;
    this.instance = instance;
    this.path = path;
    this.marks = mapping.plan.storage.marks(instance);
    for (const column of mapping.plan.key)
      this.address.set(column, mapping.boundFor(column, instance));
    const { generatedKey } = mapping.plan;
    if (generatedKey && lapsedKeys?.get(instance) === this.address.get(generatedKey))
      this.address.set(generatedKey, null);
  }

  /** The JSON forms of its key. */
  get key(): Key {
    const { decided, instance } = this;
    return this.mapping.plan.key.map(
      (column) => decided.get(column) ?? column.attribute.jsonOf(instance),
    );
  }

  /** The bound values of its key. */
  get boundKey(): unknown[] {
    return this.mapping.plan.key.map((column) => this.address.get(column));
  }

  /** The bindings that pick its row. */
  get where(): Binding[] {
    return [...this.address];
  }

  /** Whether the database has yet to make its key. */
  get needsKey(): boolean {
    const { generatedKey } = this.mapping.plan;
    return !!generatedKey && this.address.get(generatedKey) === null;
  }

  /** Whether a column's value is not the one of a baseline. */
  differs({ attribute, index }: Column, baseline: Baseline | undefined): boolean {
    return !baseline?.marks || !attribute.same(baseline.marks[index], this.marks[index]);
  }

  /** Takes the values for an insert. What is absent is left to the database. */
  takeAll(): this {
    const { generatedKey } = this.mapping.plan;
    this.values = this.mapping.valuesToInsert(this.instance);
    if (generatedKey?.generated) this.address.set(generatedKey, null);
    if (this.needsKey) this.values.delete(generatedKey as Column);
    return this;
  }

  /** Turns the values for an insert into those that replace the row with a key. */
  replace(key: readonly unknown[]): void {
    const { columns, key: keyColumns } = this.mapping.plan;
    for (const column of columns) {
      if (keyColumns.includes(column)) {
        this.address.set(column, key[keyColumns.indexOf(column)]);
        this.values.delete(column);
      } else if (!column.generated && !this.values.has(column)) this.values.set(column, null);
    }
  }

  /** Leaves out of the values what a row holds already, and what it has set for good. */
  spare(row: Row): void {
    const { mapping, values } = this;
    const { columns, key } = mapping.plan;
    const isKept = (column: Column): boolean =>
      !!column.generated ||
      (key.length > 0 &&
        !!column.attribute.shape.options.once &&
        row[mapping.alias(column)] !== null);
    for (const binding of values)
      if (isKept(binding[0]) || mapping.holds(row, binding)) values.delete(binding[0]);
    this.compareWith(
      row,
      columns.filter((column) => isKept(column) && !key.includes(column)),
    );
  }

  /** Adds the values of `onUpdate`, for a row that changes. */
  stamp(): void {
    const stamps = this.mapping.stamps();
    for (const [column, json] of stamps) {
      this.values.set(column, this.mapping.encode(column, json));
      this.decide(column, json);
    }
    if (stamps.length) this.check();
  }

  /** Whether a row holds all that was written. */
  isIn(row: Row): boolean {
    return [...this.values].every(
      (binding) => this.fillers.includes(binding[0]) || this.mapping.holds(row, binding),
    );
  }

  /** Takes the values for an update: those that differ from a baseline, but for key and version. */
  takeChanges(baseline: Baseline | undefined): this {
    const { mapping, instance, values } = this;
    const { columns, key, version } = mapping.plan;
    const mismatches = baseline?.mismatches ?? [];
    for (const column of columns) {
      const differs = this.differs(column, baseline);
      const mismatch = mismatches.find((one) => one.column === column);
      if (mismatch?.kind === 'partial' && (differs || key.includes(column)))
        this.refuse(mismatch.error.issues);
      if (column.generated || column === version) this.isOutOfStep ||= differs;
      if (column.generated || key.includes(column)) continue;
      if (mismatch?.kind === 'unwritten' || (differs && column !== version)) {
        values.set(column, mapping.boundFor(column, instance));
        if (!differs && column !== version) this.fillers.push(column);
      }
    }
    this.mismatches = mismatches.filter(({ column }) => !values.has(column));
    return this;
  }

  /** Refuses a save that would lose what the row holds beyond the instance. */
  refuse(found: readonly Issue[]): never {
    const advice = '. Saving would lose that; to replace the whole row, save a copy';
    const issues = found.map((issue) => ({ ...issue, message: issue.message + advice }));
    throw this.mapping.blame(this.key, new ValidationError('', issues));
  }

  /** Notes that the row has another value in a column than the instance. */
  decide(column: Column, json: unknown): void {
    this.decided.set(column, json);
    if (this.address.has(column)) this.address.set(column, this.mapping.encode(column, json));
  }

  /** Notes how some columns of the stored row differ from what was sent. */
  compareWith(row: Row, columns: readonly Column[]): void {
    const { mapping, instance, values, address } = this;
    for (const column of columns) {
      const known = values.has(column) ? values : address.has(column) ? address : undefined;
      const bound = known ? known.get(column) : mapping.boundFor(column, instance);
      if (!mapping.holds(row, [column, bound])) this.decide(column, mapping.formOf(row, column));
    }
  }

  /** Whether the database has chosen more than a key and a version, which any row may have. */
  get hasSurprises(): boolean {
    const { key, version } = this.mapping.plan;
    return [...this.decided.keys()].some((column) => column !== version && !key.includes(column));
  }

  /** Throws if the model refuses what the database has chosen. */
  check(): void {
    const { mapping, instance, decided } = this;
    const { storage } = mapping.plan;
    if (!this.hasSurprises) return;
    const forms = storage.attributes.map((attribute) => attribute.jsonOf(instance));
    for (const [{ index }, json] of decided) forms[index] = json;
    try {
      const loaded = storage.load(forms);
      const read = ({ attribute }: Column, json: unknown): unknown =>
        json === undefined ? json : attribute.read(loaded);
      this.#patch = new Map(Array.from(decided, ([column, json]) => [column, read(column, json)]));
    } catch (error) {
      throw mapping.blame(this.key, error);
    }
  }

  /** Gives the instance what the database has chosen, and `more`. An attribute edited meanwhile stays. `givenKeys` learns of a key. */
  adopt(givenKeys: Map<AnyModel, unknown>, more: Record<string, unknown> = {}): AnyModel {
    const { instance, marks } = this;
    const { storage, generatedKey } = this.mapping.plan;
    if (!this.decided.size) return withValues(instance, more);
    const now = storage.marks(instance);
    const taken = [...this.decided].filter(([{ attribute, index }]) =>
      attribute.same(marks[index], now[index]),
    );
    const entries = taken.map(([column, json]) => [
      column.attribute.name,
      this.#patch ? this.#patch.get(column) : keyValue(column, json),
    ]);
    const stored = withValues(instance, { ...more, ...Object.fromEntries(entries) });
    if (generatedKey && this.decided.has(generatedKey))
      givenKeys.set(stored, this.address.get(generatedKey));
    const after = storage.marks(stored);
    for (const [{ index }] of taken) marks[index] = after[index];
    return stored;
  }
}
