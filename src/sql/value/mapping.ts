import { type AnyModel, ValidationError } from '../../index.js';
import { type Dialect, quote } from '../dialect.js';
import { demand, InvalidRowError } from '../errors.js';
import type { Column } from '../table/column.js';
import type { Plan } from '../table/plan.js';
import { type Decode, decoderOf, selectionOf } from './decode.js';
import { type Encode, encoderOf } from './encode.js';
import { type Key, nameRow } from './key.js';

/** A row as the driver gives it, under the aliases of `Mapping`. */
export type Row = Record<string, unknown>;

/** Carries instances to and from the rows of one table in one kind of database. */
export class Mapping {
  readonly plan: Plan;
  readonly dialect: Dialect;
  /** For each column, its name in a result. Were it the column's own, ORDER BY would sort a cast. */
  readonly aliases: readonly string[];
  /** For each column, its part of a select list. */
  readonly selections: readonly string[];
  readonly #encoders: readonly Encode[];
  readonly #decoders: readonly (Decode | undefined)[];

  constructor(plan: Plan, dialect: Dialect) {
    this.plan = plan;
    this.dialect = dialect;
    this.aliases = plan.columns.map(({ index }) => `#${index}`);
    this.selections = plan.columns.map((column) => {
      const selection = selectionOf(column, dialect, this.reference(column));
      return `${selection} AS ${quote(this.aliases[column.index] as string)}`;
    });
    this.#encoders = plan.columns.map((column) =>
      encoderOf(column, dialect, plan.key.includes(column)),
    );
    this.#decoders = plan.columns.map((column) => decoderOf(column, dialect));
  }

  /** A column in an expression. SQLite may take a bare name that it does not know for a string. */
  reference(column: Column): string {
    return `${quote(this.plan.name)}.${quote(column.name)}`;
  }

  /** The value to bind for a JSON form. */
  encode(column: Column, json: unknown): unknown {
    return (this.#encoders[column.index] as Encode)(json);
  }

  /** The value to bind for an attribute of an instance. */
  boundFor(column: Column, instance: AnyModel): unknown {
    return this.encode(column, column.attribute.jsonOf(instance));
  }

  /** The JSON form for what a column's selection gave. */
  decode(column: Column, value: unknown): unknown {
    if (value === null) return column.blank;
    const decode = this.#decoders[column.index];
    return decode ? decode(value, column) : value;
  }

  /** The JSON form of one of a row's columns. */
  formOf(row: Row, column: Column): unknown {
    return this.decode(column, row[this.aliases[column.index] as string]);
  }

  /** What `make` makes of a row's JSON forms. If the model refuses them, the error names the row. */
  load<Target>(row: Row, make: (forms: unknown[]) => Target): Target {
    const { columns, key } = this.plan;
    try {
      const forms: unknown[] = new Array(columns.length);
      for (let index = 0; index < columns.length; index++) {
        forms[index] = this.formOf(row, columns[index] as Column);
      }
      return make(forms);
    } catch (error) {
      throw this.blame(
        key.map((column) => this.formOf(row, column)),
        error,
      );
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
    demand(instance, caller, `expected an instance of ${model.name}, with no other fields`);
    return instance;
  }

  /** An instance of the model, made from values if it is none yet. */
  instanceFrom(caller: string, given: unknown): AnyModel {
    const isInstance = typeof (given as AnyModel | undefined)?.toJSON === 'function';
    return isInstance ? this.instance(caller, given) : Reflect.construct(this.plan.model, [given]);
  }
}
