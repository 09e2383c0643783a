import { assertArgument } from '../base/arguments.js';
import { append } from '../base/data.js';
import { LAYOUT } from '../base/protocol.js';
import { Refusal } from '../issue/refusal.js';
import { candidatesOf, leafOf, modelOf } from '../value/parts.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';

/** The only values that a field takes, if it lists them. */
export function listedValuesOf(field: RuntimeField): readonly unknown[] {
  return leafOf(field)?.values ?? [];
}

function placeOf({ name, path }: RuntimeField): string {
  return JSON.stringify([name, path]);
}

/** Whether an option refused the type of the input, and not merely something about its value. */
export function isMismatch({ problems: [first] }: Refusal): boolean {
  const isWhole = first?.path.length === 0 && !first.isInside;
  return isWhole && ['type', 'oneOf', 'union'].includes(first.code);
}

/** Whether a field that is no model might take a record. */
export function mayTakeRecord(field: RuntimeField): boolean {
  const { type } = field.spec;
  return !!(leafOf(field)?.byReference || field.options.convert) || !type || type.test({} as never);
}

/** A `oneOf` attribute that tells the models of a union apart. */
export interface Tag {
  /** The attribute, as the first model that has it declares it. */
  readonly field: RuntimeField;
  /** For each option, the attribute in each of its models that has it. */
  readonly fieldsByOption: readonly (readonly RuntimeField[])[];
  /** The options that may take a record whatever its tag. */
  readonly untagged: readonly number[];
  /** Every value that a model allows. */
  readonly values: readonly unknown[];
}

/** The attribute that most models have, and among those the one whose values they share least. */
export function findTag(options: readonly RuntimeField[]): Tag | undefined {
  const leaves = options.map((option) => candidatesOf(option));
  const tagsOf = (leaf: RuntimeField): RuntimeField[] =>
    modelOf(leaf)?.[LAYOUT].fields.filter((field) => listedValuesOf(field).length) ?? [];
  const byPlace = new Map<string, RuntimeField[]>();
  for (const field of leaves.flat().flatMap(tagsOf)) append(byPlace, placeOf(field), field);
  let best: Pick<Tag, 'field' | 'values'> | undefined;
  let bestScore = 0;
  for (const fields of byPlace.values()) {
    const all = fields.flatMap(listedValuesOf);
    const values = [...new Set(all)];
    const score = (fields.length * values.length) / all.length;
    if (score > bestScore)
      [best, bestScore] = [{ field: fields[0] as RuntimeField, values }, score];
  }
  if (!best) return undefined;
  const place = placeOf(best.field);
  const tagOf = (leaf: RuntimeField): RuntimeField[] =>
    tagsOf(leaf).filter((field) => placeOf(field) === place);
  return {
    ...best,
    fieldsByOption: leaves.map((some) => some.flatMap(tagOf)),
    untagged: [...leaves.keys()].filter((option) =>
      leaves[option]?.some((leaf) => !tagOf(leaf).length && mayTakeRecord(leaf)),
    ),
  };
}

/** The options with a model that allows `value` as its tag. */
export function optionsTagged({ fieldsByOption }: Tag, value: unknown, source: Source): number[] {
  function allows(field: RuntimeField): boolean {
    if (value === undefined && (field.makeDefault || field.absence.mayBeUnset)) return true;
    if (!field.options.convert && listedValuesOf(field).includes(value)) return true;
    return !(field.accept(value, source, 1) instanceof Refusal);
  }
  return [...fieldsByOption.keys()].filter((option) => fieldsByOption[option]?.some(allows));
}

/** The values of a tag that leave one option, and so need no attempts. */
export function directRoutes(tag: Tag | undefined): Map<unknown, number> {
  const routes = new Map<unknown, number>();
  if (!tag || tag.fieldsByOption.flat().some(({ options }) => options.convert)) return routes;
  const optionsByValue = new Map<unknown, number[]>();
  for (const [option, fields] of tag.fieldsByOption.entries()) {
    for (const value of fields.flatMap(listedValuesOf)) append(optionsByValue, value, option);
  }
  for (const [value, options] of optionsByValue) {
    const [first] = options as [number];
    const isFirst = (option: number): boolean => option === first;
    if (options.every(isFirst) && tag.untagged.every(isFirst)) routes.set(value, first);
  }
  return routes;
}

/** The tag of options beside which a union has `otherwise`. */
export function requireTag(options: readonly RuntimeField[]): Tag {
  const tag = findTag(options);
  assertArgument(tag, 'union', 'option otherwise needs models with a tag: a oneOf attribute');
  return tag;
}
