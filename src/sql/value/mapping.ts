import { type AnyModel, ValidationError } from '../../index.js';
import { type Dialect, quote } from '../dialect.js';
import { assertArgument, InvalidRowError } from '../errors.js';
import { type Column, isCounter } from '../table/column.js';
import { allColumns, type Children, type Plan, planOf, primaryKey } from '../table/plan.js';
import { sorterOf } from './child-order.js';
import { type Decode, readingOf } from './decode.js';
import { DOUBLE_DIGITS } from './digits.js';
import { cannotStore, type Encode, encoderOf } from './encode.js';
import { fingerprint } from './fingerprint.js';
import { type Key, nameRow } from './key.js';

/** A row as the driver gives it, under the aliases of `Mapping`. A row of children is an array. */
export type Row = Record<string, unknown>;

/** A column and the value that is bound for it. */
export type Binding = readonly [column: Column, value: unknown];

/** How many cells of a child one JSON array holds. A function of PostgreSQL takes no more arguments. */
export const MAX_CELLS = 100;

/** A list of children, with the mapping of their table. */
export interface ChildMapping extends Children {
  readonly mapping: Mapping;
  /** Puts their rows in order. Without it, the query must. */
  readonly sort: ((rows: Row[]) => void) | undefined;
}

/** Carries instances to and from the rows of one table in one kind of database. */
export class Mapping {
  readonly plan: Plan;
  readonly dialect: Dialect;
  readonly children: readonly ChildMapping[];
  /** The version that NULL stands for, in a column that was added to a table with rows. */
  readonly firstVersion: unknown;
  // These arrays go by the index of a column.
  readonly #aliases: (string | number)[] = [];
  readonly #encoders: Encode[] = [];
  readonly #decoders: (Decode | undefined)[] = [];
  /** The columns of the key that loading could change, as `trim` or `convert` may. */
  readonly #unsureKey: readonly Column[];

  constructor(plan: Plan, dialect: Dialect) {
    this.plan = plan;
    this.dialect = dialect;
    this.children = plan.children.map((list) => ({
      ...list,
      mapping: new Mapping(list.plan, dialect),
      sort: sorterOf(list),
    }));
    const unique = [...primaryKey(plan), ...plan.unique.flat(), ...(plan.link?.parent ?? [])];
    for (const column of allColumns(plan)) {
      this.#encoders[column.index] = encoderOf(column, dialect, unique.includes(column));
      this.#decoders[column.index] = readingOf(column, dialect).decode;
    }
    // Were an alias the column's own name, ORDER BY would sort a cast.
    for (const { index } of [...allColumns(plan), ...plan.children]) {
      this.#aliases[index] = plan.link ? index : `#${index}`;
    }
    this.#unsureKey = plan.key.filter(
      (column) => !isCounter(column) || column.attribute.shape.options.convert,
    );
    const version = plan.version?.attribute;
    this.firstVersion =
      version?.shape.options.default === undefined ? undefined : version.jsonFor(undefined);
  }

  /** A column in an expression. SQLite may take a bare name that it does not know for a string. */
  reference(column: Column): string {
    return `${quote(this.plan.name)}.${quote(column.name)}`;
  }

  /** The name that a column, or a list of children, has in a `Row`. */
  alias({ index }: { index: number }): string {
    return this.#aliases[index] as string;
  }

  /** The select list that reads some columns. */
  selection(columns: readonly Column[], forAudit = false): string {
    const parts = columns.map((column) => {
      const name = this.reference(column);
      const { select, selectForAudit = select } = readingOf(column, this.dialect);
      const value = (forAudit ? selectForAudit : select)?.(name, column) ?? name;
      return `${value} AS ${quote(String(this.alias(column)))}`;
    });
    return parts.join(', ');
  }

  /** The value to bind for a JSON form. */
  encode(column: Column, json: unknown): unknown {
    return (this.#encoders[column.index] as Encode)(json);
  }

  /** The same; `undefined` if the column cannot hold it. */
  tryEncode(column: Column, json: unknown): unknown {
    try {
      return this.encode(column, json);
    } catch (error) {
      if (error instanceof ValidationError) return undefined;
      throw error;
    }
  }

  /** The value to bind for an attribute of an instance. */
  boundFor(column: Column, instance: AnyModel): unknown {
    return this.encode(column, column.attribute.jsonOf(instance));
  }

  /** The bound values with which an instance is inserted. What is absent or generated is left to the database. */
  valuesToInsert(instance: AnyModel): Map<Column, unknown> {
    const values = new Map<Column, unknown>();
    for (const column of this.plan.columns) {
      const json = column.generated ? undefined : column.attribute.jsonOf(instance);
      if (json === undefined || (json === null && column === this.plan.generatedKey)) continue;
      values.set(column, this.encode(column, json));
    }
    return values;
  }

  /** The JSON forms that `onUpdate` gives now. */
  stamps(): [Column, unknown][] {
    return this.plan.columns.flatMap((column): [Column, unknown][] =>
      column.onUpdate ? [[column, column.attribute.jsonFor(column.onUpdate())]] : [],
    );
  }

  /** The bindings that pick the row with a key. One that no row can have is NULL, which picks none. */
  byKey(key: Key): Binding[] {
    return this.plan.key.map((column, index) => [
      column,
      this.tryEncode(column, key[index]) ?? null,
    ]);
  }

  /** The JSON form for what a column's selection gave. */
  decode(column: Column, value: unknown): unknown {
    if (value === null) return column.blank;
    const decode = this.#decoders[column.index];
    return decode ? decode(value, column) : value;
  }

  /** The JSON form of one of a row's columns. */
  formOf(row: Row, column: Column): unknown {
    return this.decode(column, row[this.#aliases[column.index] as string]);
  }

  /** The JSON forms of a row's key. */
  keyIn(row: Row): Key {
    return this.plan.key.map((column) => {
      try {
        return this.formOf(row, column);
      } catch {
        // It still has to name the row in the error about it.
        return row[this.alias(column)];
      }
    });
  }

  /** The value that would be bound for what a column of a row holds, if there is one. */
  #heldIn(row: Row, column: Column): unknown {
    const form = this.formOf(row, column);
    // SQLite may hold a decimal as a double.
    const isDouble = column.type === 'decimal' && typeof form === 'number';
    return this.tryEncode(column, isDouble ? String(form) : form);
  }

  /** The values that would be bound for what some columns of a row hold. */
  boundIn(row: Row, columns: readonly Column[]): unknown[] {
    return columns.map((column) => this.#heldIn(row, column) ?? null);
  }

  /** Whether a column of a row holds a bound value. */
  holds(row: Row, [column, bound]: Binding): boolean {
    const held = this.#heldIn(row, column);
    return held !== undefined && fingerprint(column, held) === fingerprint(column, bound);
  }

  /** Refuses a decimal that was written to a row of SQLite, if its column has turned it into another. */
  assertUnrounded(row: Row, binding: Binding): void {
    const [column] = binding;
    if (column.type !== 'decimal' || this.dialect !== 'sqlite' || this.holds(row, binding)) return;
    throw cannotStore(column, `at most ${DOUBLE_DIGITS} digits, as it holds doubles`);
  }

  /** The rows of one list of children, which travel inside their parent's row. */
  childRows(row: Row, list: ChildMapping): Row[] {
    const held = row[this.alias(list)] ?? [];
    let rows = typeof held === 'string' ? JSON.parse(held) : held;
    const isInParts = list.plan.columns.length + (list.plan.link.position ? 1 : 0) > MAX_CELLS;
    if (isInParts && typeof held === 'string')
      rows = rows.map((parts: unknown[][]) => parts.flat());
    list.sort?.(rows);
    return rows;
  }

  /** The JSON forms of a row, in the order of the attributes. */
  #formsOf(row: Row): unknown[] {
    const { columns, storage } = this.plan;
    const forms: unknown[] = new Array(storage.attributes.length);
    for (let at = 0; at < columns.length; at++) {
      const column = columns[at] as Column;
      forms[column.index] = this.formOf(row, column);
    }
    for (const list of this.children) forms[list.index] = this.#formsOfChildren(row, list, false);
    return forms;
  }

  /**
   * Children that their parent makes from JSON cost far less than instances that are handed to it.
   * But only one that is loaded by itself has its key checked, and its issues named by column.
   */
  #formsOfChildren(row: Row, list: ChildMapping, oneByOne: boolean): unknown[] {
    const { mapping, attribute, plan } = list;
    return this.childRows(row, list).map((child, index) => {
      try {
        if (plan.link.holdsValues) return mapping.#formsOf(child)[0];
        if (oneByOne || mapping.#unsureKey.length) return mapping.load(child);
        return plan.storage.document(mapping.#formsOf(child));
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        const issues = error.issues.map((issue) => ({
          ...issue,
          path: [attribute.name, index, ...issue.path],
        }));
        throw new ValidationError(this.plan.name, issues);
      }
    });
  }

  /** The error of the first child that breaks its model, if one does. */
  #faultOfChildren(row: Row): unknown {
    try {
      for (const list of this.children) this.#formsOfChildren(row, list, true);
      return undefined;
    } catch (error) {
      return error;
    }
  }

  /** Saving an instance whose key is not its row's would change another row. */
  #assertSameKey(row: Row, instance: AnyModel): void {
    for (const column of this.#unsureKey) {
      const loaded = column.attribute.jsonOf(instance);
      if (
        loaded === this.formOf(row, column) ||
        this.holds(row, [column, this.encode(column, loaded)])
      )
        continue;
      const message = `expected a key that loads as it is stored, but it becomes ${JSON.stringify(loaded)}`;
      throw column.attribute.formatError(message, 'key');
    }
  }

  /** The instance that `make` makes of a row's JSON forms. If the model refuses them, the error names the row. */
  load(row: Row, make: (forms: unknown[]) => AnyModel = this.plan.storage.load): AnyModel {
    try {
      const instance = make(this.#formsOf(row));
      if (this.#unsureKey.length) this.#assertSameKey(row, instance);
      return instance;
    } catch (error) {
      throw this.blame(this.keyIn(row), this.#faultOfChildren(row) ?? error);
    }
  }

  /** A model's refusal as the fault of a row, with columns in place of attributes. */
  blame(key: Key, error: unknown): unknown {
    if (!(error instanceof ValidationError)) return error;
    const issues = error.issues.map((issue) => {
      const [first, ...rest] = issue.path;
      const column = this.plan.columns.find(({ attribute }) => attribute.name === first);
      return column ? { ...issue, path: [column.name, ...rest] } : issue;
    });
    return new InvalidRowError(nameRow(this.plan, key), issues);
  }

  /** An instance of the model. One of a subclass with other fields would lose them. */
  instance(caller: string, given: unknown): AnyModel {
    const { storage, model } = this.plan;
    const instance = storage.own(given);
    assertArgument(instance, caller, `expected an instance of ${model.name}, with no other fields`);
    return instance;
  }

  /** An instance of the model, made from values if it is none yet. */
  instanceFrom(caller: string, given: unknown): AnyModel {
    const isInstance = typeof (given as AnyModel | undefined)?.toJSON === 'function';
    return isInstance ? this.instance(caller, given) : Reflect.construct(this.plan.model, [given]);
  }
}

const mappings = /* @__PURE__ */ new WeakMap<Plan, Partial<Record<Dialect, Mapping>>>();

/** The mapping of a result of `table` in one kind of database. */
export function mappingOf(caller: string, table: object, dialect: Dialect): Mapping {
  const plan = planOf(table);
  assertArgument(plan, caller, 'expected the result of table() as the second argument');
  const made = mappings.get(plan) ?? {};
  mappings.set(plan, made);
  made[dialect] ??= new Mapping(plan, dialect);
  return made[dialect];
}
