import type { Properties } from '../base/protocol.js';
import type { FieldLike } from '../field/to-field.js';
import { layoutOf } from '../instance/layout.js';
import { unlessLeftOut } from '../model/left-out.js';
import type { AnyModel, FieldsOf } from '../model/types.js';

type Names<Target extends AnyModel, MayLack> = {
  [Name in keyof FieldsOf<Target> & keyof Target]: FieldsOf<Target>[Name] extends FieldLike
    ? (undefined extends Target[Name] ? true : false) extends MayLack
      ? Name
      : never
    : never;
}[keyof FieldsOf<Target> & keyof Target];

/** What `valuesOf` gives. The key of an attribute without a value is left out. */
export type ValuesOf<Target extends AnyModel> = {
  [Name in Names<Target, false>]: Target[Name];
} & {
  [Name in Names<Target, true>]?: Exclude<Target[Name], undefined>;
} extends infer Both
  ? { [Name in keyof Both]: Both[Name] }
  : never;

/**
 * A plain object of the attributes that have a value, by attribute name: what a spread of the instance
 * was meant to give. It is shallow, so its lists and nested instances are the instance's own. Computed
 * attributes and kept keys are only in `toJSON`.
 *
 * @example JSON.stringify({ ...a.valuesOf(book), liked: true })
 */
export function valuesOf<Target extends AnyModel>(instance: Target): ValuesOf<Target> {
  const values: Properties = {};
  for (const { name } of layoutOf('valuesOf', instance).fields) {
    const value = unlessLeftOut(() => (instance as unknown as Properties)[name]);
    if (value !== undefined) values[name] = value;
  }
  return values as ValuesOf<Target>;
}
