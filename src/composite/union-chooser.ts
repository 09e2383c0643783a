import { dig, holdsData, isRecord } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import type { UnionShortcuts } from '../codegen/union-code.js';
import { placesOf } from '../instance/places.js';
import { gather, Refusal, refuse } from '../issue/refusal.js';
import { oneOfWords } from '../kind/one-of.js';
import { cellFor } from '../text/cells.js';
import { tagInText } from '../text/choice.js';
import {
  type Chosen,
  candidatesOf,
  choicesOf,
  isChosen,
  isSelfDescribing,
  kindNameOf,
  leafOf,
  modelOf,
  pathIn,
} from '../value/parts.js';
import { hideInput, holdsSecret } from '../value/secrecy.js';
import { JSON_DATA, type Source } from '../value/source.js';
import type { Held, RuntimeField } from '../value/spec.js';
import { OPTION } from '../value/symbols.js';
import { type AttemptLog, withAttempts } from './union-attempts.js';
import { isRefusedAtDroppedKeys } from './union-losses.js';
import { findExposed } from './union-secrets.js';
import {
  directRoutes,
  findTag,
  isMismatch,
  optionsTagged,
  requireTag,
  type Tag,
} from './union-tag.js';

/** The names of an option's models, or else of its kinds. */
function namesOf(option: RuntimeField): string[] {
  return candidatesOf(option).map(kindNameOf);
}

/** Whether an option found its own JSON key in place of an attribute, and so was the one meant. */
function namesAttribute({ problems }: Refusal): boolean {
  return problems.some(({ code, limit }) => code === 'unknown' && limit !== undefined);
}

/** What an option would have taken, in a few words. */
function wantedBy(option: RuntimeField, refusal: Refusal | undefined): string[] {
  const first = refusal?.problems[0];
  const isSimple = !candidatesOf(option).some(modelOf) && !first?.path.length;
  if (isSimple && first?.expected) return [first.expected];
  return namesOf(option).map((name) => `a valid ${name}`);
}

/** Picks the option for an input. It is made on first use, when the targets of references exist. */
export class Chooser {
  readonly #union: RuntimeField;
  readonly #options: readonly RuntimeField[];
  readonly #all: readonly number[];
  readonly #mayHoldSecret: boolean;
  readonly #tag: Tag | undefined;
  readonly #routes: Map<unknown, number>;
  /** For each option, whether its values are stored without its number. */
  readonly #isBare: readonly boolean[];
  /** The fields that serve for such values: any model for an instance, and any other for the rest. */
  readonly #bareModel: RuntimeField | undefined;
  readonly #bareScalar: RuntimeField | undefined;

  constructor(union: RuntimeField, options: readonly RuntimeField[]) {
    this.#union = union;
    this.#options = options;
    this.#all = [...options.keys()];
    this.#mayHoldSecret = holdsSecret(union);
    this.#tag = union.options.otherwise ? requireTag(options.slice(0, -1)) : findTag(options);
    this.#routes = directRoutes(this.#tag);
    this.#isBare = options.map(isSelfDescribing);
    const bare = new Set(options.filter((_option, index) => this.#isBare[index]));
    for (const option of bare) for (const part of choicesOf(option)) bare.add(part);
    this.#bareModel = [...bare].find(modelOf);
    this.#bareScalar = [...bare].find(leafOf);
  }

  select(stored: unknown): Held {
    if (isChosen(stored)) return [this.#options[stored[OPTION]] as RuntimeField, stored.value];
    return [
      (typeof stored === 'object' ? this.#bareModel : this.#bareScalar) as RuntimeField,
      stored,
    ];
  }

  parse(input: unknown, source: Source, depth: number): unknown {
    const tag = this.#tag;
    if (!tag || !isRecord(input)) return this.#tryEach(this.#all, [], input, source, depth);
    return this.#parseTagged(input, dig(input, pathIn(tag.field, source)), source, depth);
  }

  /** `found` is what the record has as its tag. */
  #parseTagged(input: Properties, found: unknown, source: Source, depth: number): unknown {
    const tag = this.#tag as Tag;
    const value = source.text ? tagInText(tag.field, placesOf([tag.field]), input, source) : found;
    const route = this.#routes.get(value);
    if (route !== undefined) return this.#attempt(route, input, source, depth);
    // An instance goes by its class, and what is no record of data has no tag.
    if (LAYOUT in input || !holdsData(input))
      return this.#tryEach(this.#all, [], input, source, depth);
    const tagged = optionsTagged(tag, value, source);
    if (!tagged.length && this.#union.options.otherwise) tagged.push(this.#options.length - 1);
    const candidates = this.#all.filter(
      (one) => tagged.includes(one) || tag.untagged.includes(one),
    );
    if (candidates.length) return this.#tryEach(candidates, tagged, input, source, depth);
    const refusal = refuse('oneOf', oneOfWords(tag.values), value, tag.values);
    return gather(undefined, refusal, ...pathIn(tag.field, source));
  }

  /** `tagged` are those of the `candidates` that the input's tag names. */
  #tryEach(
    candidates: readonly number[],
    tagged: readonly number[],
    input: unknown,
    source: Source,
    depth: number,
  ): unknown {
    const choose = (from: Source, log?: AttemptLog): unknown =>
      this.#choose(candidates, tagged, input, from, depth, log);
    // A simple value has no parts that two options could share.
    const mayRepeat = this.#union.isMutable && (typeof input === 'object' || source.text);
    return mayRepeat ? withAttempts(this.#union, input, source, choose) : choose(source);
  }

  #attempt(option: number, input: unknown, source: Source, depth: number): unknown {
    const field = this.#options[option] as RuntimeField;
    // In text a refused `null` counts as missing, but only once every option has refused it.
    const from = input === null && source.text ? JSON_DATA : source;
    const given = from.text ? cellFor(field, input, from, depth) : input;
    const value = field.accept(given, from, depth);
    const isBare = this.#isBare[option] || value == null || value instanceof Refusal;
    return isBare ? value : ({ [OPTION]: option, value } satisfies Chosen);
  }

  /** The earlier option whose secret would show in what `index` has made of the input, or -1. */
  #exposed(index: number, result: unknown, input: unknown, source: Source): number {
    const options = this.#options;
    if (!index || !this.#mayHoldSecret) return -1;
    const stored = this.#isBare[index] ? result : (result as Chosen | undefined)?.value;
    return findExposed(
      options.slice(0, index),
      options[index] as RuntimeField,
      stored,
      input,
      source,
    );
  }

  /** The first result that loses no key of the input; failing that, the first, unless it hides a refusal. */
  #choose(
    candidates: readonly number[],
    tagged: readonly number[],
    input: unknown,
    source: Source,
    depth: number,
    log: Pick<AttemptLog, 'losses'> = { losses: 0 },
  ): unknown {
    const before = log.losses;
    const refusals = new Map<number, Refusal>();
    let lossy: { result: unknown; losses: number; option: RuntimeField } | undefined;
    for (const index of candidates) {
      const option = this.#options[index] as RuntimeField;
      // What fits an option with a secret must not be shown by one that has none.
      if (lossy && holdsSecret(lossy.option) && !holdsSecret(option)) continue;
      log.losses = before;
      const result = this.#attempt(index, input, source, depth);
      if (!(result instanceof Refusal)) {
        const exposed = tagged.includes(index) ? -1 : this.#exposed(index, result, input, source);
        if (exposed >= 0) {
          if (lossy) continue;
          return refusals.get(exposed) ?? this.#refuse(refusals, [], input);
        }
        if (log.losses === before) return result;
        lossy ??= { result, losses: log.losses, option };
      } else if (result.isDecisive && !lossy) return result;
      else refusals.set(index, result);
    }
    log.losses = lossy?.losses ?? before;
    if (!lossy) return this.#refuse(refusals, tagged, input);
    const { result } = lossy;
    const meant = [...refusals].find(([, refusal]) =>
      isRefusedAtDroppedKeys(refusal, this.#union, result, input, source),
    );
    return (
      [...refusals.values()].find(namesAttribute) ??
      (meant ? this.#refuse(new Map([meant]), [], input) : result)
    );
  }

  /** The issues of the one option that the input was meant for, or else one that names all. */
  #refuse(refusals: Map<number, Refusal>, tagged: readonly number[], input: unknown): Refusal {
    const options = this.#options;
    const near =
      tagged.length === 1
        ? [refusals.get(tagged[0] as number) as Refusal]
        : [...refusals.values()].filter((refusal) => !isMismatch(refusal));
    // With a secret among the options, another option's issue could show it.
    if (near.length === 1 && (tagged.length === 1 || !holdsSecret(this.#union)))
      return near[0] as Refusal;
    const wanted = options.flatMap((option, index) => wantedBy(option, refusals.get(index)));
    const names = new Set(options.flatMap(namesOf));
    const refusal = refuse('union', [...new Set(wanted)].join(' or '), input, [...names]);
    // Generated code calls the chooser directly, and not through the stages of the field.
    return hideInput(this.#union, refusal);
  }

  /** What generated code needs to go past the chooser. */
  shortcuts(): UnionShortcuts {
    return {
      options: this.#options,
      isBare: this.#isBare,
      tag: this.#tag?.field,
      routes: this.#routes,
      parseTagged: this.#parseTagged.bind(this),
    };
  }
}
