// The names of a form's inputs as types.

import type { Json } from '../field/types.js';
import type { AnyModel, JsonForm } from '../model/types.js';

/** How deep the paths into a recursive model are spelled out. Below that, any text passes. */
type MaxDepth = 5;

type Deeper = `.${string}` | `[${string}`;

/** Which paths are wanted: all, those that may be a list, or those that are sure to be one. */
type Wanted = 'any' | 'maybe list' | 'list';

type End<Want> = Want extends 'any' ? '' : never;
type Unknown<Want> = Want extends 'list' ? never : '' | Deeper;

/** The ways on from a value of JSON. */
type Onward<Value, Want, Depth extends unknown[]> = unknown extends Value
  ? Unknown<Want>
  : Value extends object
    ? Depth['length'] extends MaxDepth
      ? Unknown<Want>
      : Value extends readonly unknown[]
        ? InArray<Value, Want, [...Depth, unknown]>
        : End<Want> | InRecord<Value, Want, [...Depth, unknown]>
    : End<Want>;

type InArray<Items extends readonly unknown[], Want, Depth extends unknown[]> =
  | (number extends Items['length'] ? '' : End<Want>)
  | `[${number}]${Onward<Items[number], Want, Depth>}`;

type InRecord<Values, Want, Depth extends unknown[]> = string extends keyof Values
  ? Want extends 'list'
    ? never
    : Deeper
  : { [Key in keyof Values & string]-?: `.${Key}${Below<Values[Key], Want, Depth>}` }[keyof Values &
      string];

/** Any JSON is one text, and has no inputs inside it. */
type Below<Value, Want, Depth extends unknown[]> = Json extends Value
  ? End<Want>
  : Onward<Value, Want, Depth>;

type Paths<Target extends AnyModel, Want extends Wanted> =
  InRecord<JsonForm<Target>, Want, []> extends infer Dotted
    ? Dotted extends `.${infer Path}`
      ? Path
      : never
    : never;

/** The name of an input for an instance, by JSON keys: `'title'`, `'lines[1].count'`. */
export type Path<Target extends AnyModel> = Paths<Target, 'any'>;

/** A `Path` that leads to a list. */
export type ListPath<Target extends AnyModel> = Paths<Target, 'maybe list'>;

/**
 * What a draft shows at a path: a text, or for a list one for each row.
 * @group Supporting types
 */
export type TextAt<Target extends AnyModel, At> =
  At extends Paths<Target, 'list'> ? readonly string[] : string;
