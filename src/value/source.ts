import type { Properties } from '../base/protocol.js';

/** How `parseJson` reads numbers. */
export interface JsonOptions {
  /** Round an integer that a double cannot hold, and let `1e400` be infinite, in place of refusing. */
  roundNumbers?: boolean | undefined;
}

/** How `parseText` reads a record. `roundNumbers` is for JSON in a cell. */
export interface TextOptions extends JsonOptions {
  /** `'loose'` matches keys without regard to case, spaces, `_` and `-`, and refuses two that match. */
  keys?: 'loose' | undefined;
  /** Whether a missing key is a box that was not ticked. By default, only in `FormData`. */
  form?: boolean | undefined;
  /** The decimal mark. The other of the two may then group thousands. */
  decimal?: '.' | ',' | undefined;
  /** The order of day, month and year in dates such as `03/04/2020`. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined;
  /** The zone of a time that names none, as in a `datetime-local` input: `'Europe/Oslo'`, `'UTC'`. */
  timeZone?: string | undefined;
}

/**
 * The shape in which input comes:
 * - `values`: by attribute name, as `new` and assignments take it;
 * - `json`: by the keys of JSON, in JSON forms;
 * - `inexact`: the same, from JSON text with a number that a double may not hold;
 * - `text`: by the keys of JSON, with every value as text;
 * - `read`: as attributes read, which `convert` has seen already.
 */
export type Shape = 'values' | 'json' | 'inexact' | 'text' | 'read';

/** What a union keeps while it tries several options on one input. */
export interface Attempts {
  /** The result of `load` for this input and `target`, which runs only the first time. */
  once(target: object, input: unknown, source: Source, load: () => unknown): unknown;
  /** Puts into the `cells` of a group the groups that an earlier option found there. */
  reuseGroups(group: object, cells: Properties): void;
}

/** The JSON text that data was parsed from, and how its numbers are read. */
interface JsonText {
  readonly json: string;
  readonly roundNumbers: boolean | undefined;
  /** The numbers that parsing has rounded, once a field has asked. */
  rounded?: ReadonlySet<number>;
}

/** Where input comes from. It is passed down to every field. */
export interface Source {
  readonly shape: Shape;
  /** Whether the keys are those of JSON. */
  readonly json: boolean;
  /** How text is read, if the shape is `text`. */
  readonly text: TextOptions | undefined;
  /** The text comes from a form, which leaves out what is not ticked. */
  readonly form: boolean;
  readonly attempts: Attempts | undefined;
  /** Present if the data was parsed from JSON text. */
  readonly jsonText: JsonText | undefined;
}

/** Makes every source, so that V8 finds them all laid out alike. */
export function sourceOf(
  shape: Shape,
  text?: TextOptions,
  form = false,
  attempts?: Attempts,
  jsonText?: JsonText,
): Source {
  return { shape, json: shape !== 'values' && shape !== 'read', text, form, attempts, jsonText };
}

/** Input by attribute name, as `new` and assignments take it. */
export const VALUES = /* @__PURE__ */ sourceOf('values');
/** Input in JSON shape, as `parse` takes it. */
export const JSON_DATA = /* @__PURE__ */ sourceOf('json');
/** Input as attributes read, which `convert` has seen already. */
export const READ_VALUES = /* @__PURE__ */ sourceOf('read');
