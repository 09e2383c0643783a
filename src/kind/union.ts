import { assertArgument } from '../base/arguments.js';
import { dig, isRecord } from '../base/data.js';
import type { Properties } from '../base/protocol.js';
import { createComposite } from '../field/composite.js';
import type { RuntimeField } from '../field/field.js';
import { samePart } from '../field/identity.js';
import type { Kind, Source } from '../field/kind.js';
import { fieldOptions } from '../field/options.js';
import {
  type FieldLike,
  type InputOf,
  type OutputOf,
  toField,
  type ValueOf,
} from '../field/to-field.js';
import type { Exact, FieldOptions, FieldWith } from '../field/types.js';
import { gather, type Problem, Refusal, refuse } from '../issue/refusal.js';
import { oneOfWords } from './one-of.js';

/** A stored value with the number of the option that took it. */
export type Chosen = readonly [option: number, stored: unknown];

/** An attribute that is a `oneOf` in every option, with no value in two of them. */
interface Tag {
  /** The attribute's field in each option. */
  readonly fields: readonly RuntimeField[];
  readonly values: readonly unknown[];
}

function resolved(field: RuntimeField): RuntimeField {
  return field.kind === 'ref' ? resolved(field.spec.inner?.()[0] as RuntimeField) : field;
}

function findTag(options: readonly RuntimeField[]): Tag | null {
  const models = options.map((option) => resolved(option).spec);
  if (!models.every((spec) => spec.model)) return null;
  const attributes = models.map((spec) => spec.inner?.() ?? []);
  for (const { name, path } of attributes[0] ?? []) {
    const isTag = (field: RuntimeField): boolean =>
      field.kind === 'oneOf' && field.name === name && `${field.path}` === `${path}`;
    const fields = attributes.flatMap((all) => all.filter(isTag));
    const values = fields.flatMap((field) => field.spec.values ?? []);
    if (fields.length === options.length && new Set(values).size === values.length) {
      return { fields, values };
    }
  }
  return null;
}

/** The number of the option that the input's tag names, or a refusal of the tag. */
function readTag({ fields, values }: Tag, input: Properties, source: Source): number | Refusal {
  const [first] = fields as [RuntimeField];
  const path = first.pathIn(source);
  const value = dig(input, path);
  const index = fields.findIndex((field) => !(field.accept(value, source, 0) instanceof Refusal));
  if (index >= 0) return index;
  return gather(undefined, refuse('oneOf', oneOfWords(values), value, values), ...path);
}

/** Whether an option refused the type of the input, and not merely something about its value. */
function isMismatch({ problems: [first] }: Refusal): boolean {
  return first?.path.length === 0 && ['type', 'oneOf', 'union'].includes(first.code);
}

/** The name of an option's model, or else of its kind. */
function kindName(option: RuntimeField): string {
  const { model, kind } = resolved(option).spec;
  return model?.name || kind;
}

/** Whether no other option may try: the input has no end, or is a mask or an envelope. */
function isDecisive({ code }: Problem): boolean {
  return code === 'depth' || code === 'secret';
}

/** What an option would have taken, in a few words. */
function wantedBy(option: RuntimeField, { problems: [first] }: Refusal): string {
  const { model } = resolved(option).spec;
  return (!model && !first?.path.length && first?.expected) || `a valid ${kindName(option)}`;
}

/**
 * A field that takes what the first fitting option takes. If all options are models that share a
 * `oneOf` attribute, that tag picks the option, and only its issues are reported.
 *
 * @example
 * a.union([Card, Transfer])
 */
export function union<
  const Choices extends readonly FieldLike[],
  Self = unknown,
  const Options = unknown,
>(
  choices: Choices,
  options?: Exact<Options, FieldOptions<ValueOf<Choices[number]>, InputOf<Choices[number]>, Self>>,
): FieldWith<
  ValueOf<Choices[number]>,
  InputOf<Choices[number]>,
  OutputOf<Choices[number]>,
  Options,
  Self
> {
  assertArgument(Array.isArray(choices) && choices.length, 'union', 'expected an array of options');
  const fields = choices.map((choice) => toField('union', choice));
  // Where no option changes its value on the way out, it does not matter which one took it.
  const bare = fields.every(({ spec, deep }) => !(deep || spec.read || spec.toJson));
  const pick = ([option, stored]: Chosen): [RuntimeField, unknown] => [
    fields[option] as RuntimeField,
    stored,
  ];
  let tag: Tag | null | undefined;

  function attempt(option: number, input: unknown, source: Source, depth: number): unknown {
    const stored = (fields[option] as RuntimeField).accept(input, source, depth);
    return bare || stored == null || stored instanceof Refusal ? stored : [option, stored];
  }

  function parse(input: unknown, source: Source, depth: number): unknown {
    if (tag === undefined) tag = findTag(fields);
    if (tag && isRecord(input)) {
      const option = readTag(tag, input, source);
      return option instanceof Refusal ? option : attempt(option, input, source, depth);
    }
    const near: Refusal[] = [];
    const wanted = new Set<unknown>();
    for (const option of fields.keys()) {
      const result = attempt(option, input, source, depth);
      if (!(result instanceof Refusal) || result.problems.some(isDecisive)) {
        return result;
      }
      if (!isMismatch(result)) near.push(result);
      wanted.add(wantedBy(fields[option] as RuntimeField, result));
    }
    // With a secret among the options, another option's issue could show it.
    if (near.length === 1 && !fields.some((field) => field.sensitive)) return near[0];
    return refuse('union', [...wanted].join(' or '), input, [...new Set(fields.map(kindName))]);
  }

  const wrapped: Partial<Kind> = {
    deep: fields.some((field) => field.deep),
    pick,
    read: ([option, stored]: Chosen, owner, at) => fields[option]?.read(stored, owner, at),
    toJson: ([option, stored]: Chosen, depth) => fields[option]?.toJson(stored, depth),
    equals: (left: Chosen, right: Chosen) =>
      left[0] === right[0] && samePart(pick(left)[0], left[1], right[1]),
  };
  const spec: Kind = { kind: 'union', parse, ...(bare ? {} : wrapped) };
  return createComposite(spec, fields, fieldOptions('union', options));
}
