import { LAYOUT } from '../base/protocol.js';
import type { RuntimeField } from '../field/kind.js';
import type { Source } from '../field/source.js';
import { mayBeAbsent } from '../field/traits.js';
import { Refusal } from '../issue/refusal.js';

/** The fields that a field comes down to, past unions and references that pass input on as it is. */
export function leavesOf(field: RuntimeField, seen = new Set<RuntimeField>()): RuntimeField[] {
  const { select, parts } = field.spec;
  if (seen.has(field)) return [];
  seen.add(field);
  const isPassage = parts && (select || !field.isMutable) && !field.options.convert;
  return isPassage ? parts().flatMap((part) => leavesOf(part, seen)) : [field];
}

function isChoice({ spec }: RuntimeField): boolean {
  return !!spec.values && !spec.byReference;
}

function isSamePlace(left: RuntimeField, right: RuntimeField): boolean {
  return left.name === right.name && `${left.path}` === `${right.path}`;
}

/** Whether an option refused the type of the input, and not merely something about its value. */
export function isMismatch({ problems: [first] }: Refusal): boolean {
  const isWhole = first?.path.length === 0 && !first.isInside;
  return isWhole && ['type', 'oneOf', 'union'].includes(first.code);
}

/** Whether a field that is no model might take a record. */
export function mayTakeRecord({ rules: [type], spec, options }: RuntimeField): boolean {
  return !!(spec.byReference || options.convert) || !type || type.test({} as never);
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
  const leaves = options.map((option) => leavesOf(option));
  const choicesOf = (leaf: RuntimeField): RuntimeField[] =>
    leaf.spec.model?.[LAYOUT].fields.filter(isChoice) ?? [];
  let best: Tag | undefined;
  let bestScore = 0;
  for (const field of leaves.flat().flatMap(choicesOf)) {
    const tagOf = (leaf: RuntimeField): RuntimeField[] =>
      choicesOf(leaf).filter((choice) => isSamePlace(choice, field));
    const fieldsByOption = leaves.map((some) => some.flatMap(tagOf));
    const all = fieldsByOption.flat().flatMap(({ spec }) => spec.values);
    const values = [...new Set(all)];
    const score = (fieldsByOption.flat().length * values.length) / all.length;
    if (score <= bestScore) continue;
    const untagged = [...leaves.keys()].filter((option) =>
      leaves[option]?.some((leaf) => !tagOf(leaf).length && mayTakeRecord(leaf)),
    );
    best = { field, fieldsByOption, untagged, values };
    bestScore = score;
  }
  return best;
}

/** The options with a model that allows `value` as its tag. */
export function optionsTagged({ fieldsByOption }: Tag, value: unknown, source: Source): number[] {
  function allows(field: RuntimeField): boolean {
    if (value === undefined && (field.makeDefault || mayBeAbsent(field))) return true;
    if (!field.options.convert && field.spec.values?.includes(value)) return true;
    return !(field.accept(value, source, 1) instanceof Refusal);
  }
  return [...fieldsByOption.keys()].filter((option) => fieldsByOption[option]?.some(allows));
}

/** The values of a tag that leave one option, and so need no attempts. */
export function directRoutes(tag: Tag | undefined): Map<unknown, number> {
  const routes = new Map<unknown, number>();
  if (!tag || tag.fieldsByOption.flat().some(({ options }) => options.convert)) return routes;
  for (const value of tag.values) {
    const candidates = new Set(tag.untagged);
    tag.fieldsByOption.forEach((fields, option) => {
      if (fields.some(({ spec }) => spec.values?.includes(value))) candidates.add(option);
    });
    if (candidates.size === 1) routes.set(value, [...candidates][0] as number);
  }
  return routes;
}
