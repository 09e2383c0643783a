// The protocol between the core and the kinds of field. A kind's spec says what it does, and the
// core never asks for its name. Fields and specs refer to each other, so both are declared here.

import type { Class, Descriptor, LAYOUT, Properties } from '../base/protocol.js';
import type { Key, Refusal } from '../issue/refusal.js';
import type { Absence, FieldOptions, SqlType } from './options.js';
import type { Rule, Rules } from './rule.js';
import type { Shape, Source, TextOptions } from './source.js';

/** Turns input into a stored form or a `Refusal`. `depth` counts the objects around the input. */
export type Parse<Input = unknown> = (input: Input, source: Source, depth: number) => unknown;

/** One `Parse` for each shape of input. Each may be generated when it is first called. */
export type Parsers = Record<Shape, Parse<never>>;

/** How a kind stands in a record of text. Without it, a cell is the input as it is. */
export interface TextForm {
  /** The input for a cell, before `convert`. Without it, `joinCells`. */
  readonly fromCells?: Parse | undefined;
  /** The input for a record that has no key for the field. */
  readonly whenMissing?: ((source: Source) => unknown) | undefined;
  /** The input for a blank cell, if that is to differ from a missing key. */
  readonly whenBlank?: (() => unknown) | undefined;
  /** Reads input that is one text, after `convert`. */
  readonly fromText?: ((text: string, options: TextOptions) => unknown) | undefined;
  /** Writes a JSON form as the text that `fromText` reads, if its plain spelling would not do. */
  readonly toText?: ((json: never, options: TextOptions) => string) | undefined;
  /** In place of `fromText`: such a text is JSON. */
  readonly isJson?: boolean;
}

/**
 * What any kind may have. Input passes `text`, `prepare`, the rules and `parse`, in that order.
 * No hook sees `undefined`, or a `null` that `nullable` allows.
 */
interface Common extends Rules {
  /** Its name in messages. */
  readonly kind: string;
  readonly text?: TextForm | undefined;
  readonly prepare?: ((input: unknown, source: Source) => unknown) | undefined;
  /** Gives the stored form. Without it, the input is stored. */
  readonly parse?: Parse<never> | undefined;
  /** The forms of `parse` that generated code calls in its place. */
  readonly parsers?: Parsers;
  /** `undefined` is input like any other, and goes to `parse`. */
  readonly takesUndefined?: boolean;
  /** What users see of a stored form. `at` is the attribute's name, or the node of the container. */
  readonly read?: ((stored: never, instance?: object, at?: unknown) => unknown) | undefined;
  readonly toJson?: ((stored: never, depth: number) => unknown) | undefined;
  /** Declares the field again, for a kind whose hooks have read the options that all fields share. */
  readonly withOptions?: ((options: never) => unknown) | undefined;
  /** It is a secret, or was declared with one among its parts. */
  readonly sensitive?: boolean | undefined;
}

/** What `defineField` says of a kind, for `help`, JSON Schema and stores. */
export interface Custom {
  /** What `help` shows in brackets after its name. */
  readonly summary: string | undefined;
  readonly sql: SqlType | undefined;
  /** It has an option `meta` of its own, which is not for JSON Schema. */
  readonly ownsMeta: boolean;
  /** `schemaOf` gives the schema of another field, for one that is built on it. */
  jsonSchema(io: 'input' | 'output', schemaOf: (field: RuntimeField) => object): object;
  /** The innermost field that `parse` puts each value through. Nothing walks into it. */
  readonly wraps: (() => RuntimeField) | undefined;
}

/** A kind whose values have no parts and never change. A simple one has a name and rules alone. */
export interface LeafSpec extends Common {
  readonly sort: 'leaf';
  /** What values share if they mean the same. By default themselves or, for objects, their JSON. */
  readonly identity?: (stored: never) => unknown;
  readonly equals?: ((left: never, right: never) => boolean) | undefined;
  /** The value is held as it came, and nobody sees a change inside it. */
  readonly byReference?: boolean;
  /** It holds numbers as doubles, which a long number of JSON text would not survive. */
  readonly holdsDoubles?: boolean;
  /** The only values that it takes. */
  readonly values?: readonly unknown[];
  /** The name of its kind does not say what it takes, so `help` shows the rule of its type. */
  readonly showsType?: boolean;
  /** The Standard Schema that it stands for. */
  readonly standard?: object;
  readonly custom?: Custom;
  readonly leads?: Lead | undefined;
}

/** How an attribute makes another follow each of its values. Each method gets the leading field. */
export interface Lead {
  /** The name of the follower. */
  readonly name: string;
  /** Derives the follower among the `values` of a new instance. */
  start(leader: RuntimeField, table: FieldTable, values: unknown[], isDerived: IsDerived): void;
  /** Writes the follower, after the leader was given a stored value. */
  follow(leader: RuntimeField, holder: object, stored: unknown): void;
}

/** Whether a follower of a new instance is to be derived, because the input has no value for it. */
export type IsDerived = (follower: RuntimeField, leader: RuntimeField) => boolean;

/** How a container keeps the stored forms of its parts, each under a key. */
export interface Storage {
  /** Its keys are indexes. */
  readonly isIndexed: boolean;
  forEach(stored: never, visit: (part: unknown, key: Key) => void): void;
  /** Builds plain data of the same shape, with `change` applied to each part. */
  map(stored: never, change: (part: unknown, key: Key) => unknown): object;
}

/** A kind whose values hold those of other fields, and are read through a view. */
export interface ContainerSpec extends Common, Storage {
  readonly sort: 'container';
  /** The fields that it is made of, in the order of their declaration. */
  parts(): readonly RuntimeField[];
  partAt(key: Key): RuntimeField;
  /** Runs a rule over all the parts again, after a change to the container or inside it. */
  readonly recheck?: ((stored: never) => Refusal | undefined) | undefined;
  /** The same for a new container, which is put together from stored forms. */
  readonly checkParts?: ((stored: never, source: Source) => Refusal | undefined) | undefined;
  /**
   * `parse` without `checkParts`, for the stand-in of a fallback, which may start out breaking that
   * rule.
   */
  readonly parseParts?: Parse<never>;
  /** A quick way to tie its parts, if they are all new instances without children. Tells whether they were. */
  readonly tieParts?: ((stored: never, tie: object) => boolean) | undefined;
  /** Present if its parts can come, go and move. */
  readonly items?: {
    /** What identifies an item wherever it stands, if it has that. */
    readonly keyOf: ((item: unknown) => string | undefined) | undefined;
    /**
     * Writes stored forms in place of `length` items. With `mayRepeat`, items that must differ are compared only at the commit.
     * Without this member, the container is replaced whole.
     */
    readonly splice:
      | ((
          stored: never,
          start: number,
          length: number,
          added: readonly unknown[],
          mayRepeat?: boolean,
        ) => void)
      | undefined;
  };
  /** Present if a patch merges into it key by key, and does not replace it. */
  readonly entries?: {
    /** A key as it is stored. */
    acceptKey(key: string): string | Refusal;
    /** Writes a stored form under such a key; `undefined` removes the key. */
    write(stored: never, key: string, part: unknown): void;
  };
}

/** A kind that hands each value to one of other fields: a union or a reference. */
export interface ChoiceSpec extends Common {
  readonly sort: 'choice';
  parts(): readonly RuntimeField[];
  /** The part that owns a stored value, and its stored form there. */
  select(stored: unknown): Held;
  /** Whether a part may be a container or a model. */
  readonly isMutable: boolean;
}

/** A model, as the kind of a field. */
export interface ModelSpec extends Common {
  readonly sort: 'model';
  readonly model: Class & { readonly [LAYOUT]: FieldTable };
  parts(): readonly RuntimeField[];
}

/** What one kind of field does. */
export type Spec = LeafSpec | ContainerSpec | ChoiceSpec | ModelSpec;

/** One object of a model's JSON: under each key a field, or the object that holds further ones. */
export type Place = Map<string, RuntimeField | Place>;

/** The fields of a model. */
export interface FieldTable {
  readonly fields: readonly RuntimeField[];
  /** One for each slot of an instance: `fields`, then the field of the kept keys if there is one. */
  readonly storedFields: readonly RuntimeField[];
  readonly byName: ReadonlyMap<string, RuntimeField>;
  /** `byName`, and the computed attributes, which have a place in JSON but no slot. */
  readonly declared: ReadonlyMap<string, RuntimeField>;
  /** Where the fields stand in JSON. */
  readonly places: Place;
  readonly unknown?: 'strip' | 'reject' | 'keep' | undefined;
}

/** What a derived model needs of a computed attribute. */
export interface Computation {
  /** The field that checks its values. */
  readonly field: RuntimeField;
  /** Whether it is checked with each write, as an invariant is. */
  readonly isEager: boolean;
  /**
   * The same computed attribute for a derived model. Its function gets what `view` makes of the
   * instance, and `field` checks the result.
   */
  through(view: (instance: object) => object, field: RuntimeField): Descriptor<unknown, object>;
}

/** The stages of accepting input. Generated code does the usual case itself, and calls these for the rest. */
export interface Stages {
  /** All stages: the stored form of input, or a `Refusal`. */
  readonly accept: Parse;
  /** The first stage: what `convert` makes of input, or a `Refusal`. */
  readonly convert: Parse;
  /** The stages after `convert`. */
  readonly acceptConverted: Parse;
  /** The stages after the default has been filled in. */
  readonly acceptFilled: Parse;
  /** The last stage: applies `check` and `message` to what the kind has parsed. */
  readonly finish: (parsed: unknown) => unknown;
}

/** A field as the core sees it: a spec and options, and once attached, a name and a slot. */
export interface RuntimeField extends Stages {
  readonly spec: Spec;
  /** The name of its kind. */
  readonly kind: string;
  readonly options: Omit<FieldOptions, 'takes'> & { takes?: RuntimeField } & Properties;
  /** The test of its type, and then its limits. */
  readonly rules: readonly Rule[];
  /** Whether a value that passes those rules is stored as it is. */
  readonly storesInput: boolean;
  readonly absence: Absence;
  readonly makeDefault: (() => unknown) | undefined;
  /** Whether it is or holds a secret, as far as that is known without looking behind a `ref`. */
  readonly sensitive: boolean;
  /** Whether its value can change inside. */
  readonly isMutable: boolean;
  /** Whether a `check` or `unique` in it must run again after a change inside its value. */
  readonly hasInnerRules: boolean;
  /** The attribute that follows it. */
  readonly leads: Lead | undefined;
  /** Present for a computed attribute, whose `held` works its value out. */
  readonly computation?: Computation;
  readonly name: string;
  /** Its place in JSON. */
  readonly path: readonly string[];
  /** The key under which each instance holds the stored form. */
  readonly slot: symbol;

  /** The value that users see for a stored one. */
  read(stored: unknown, instance?: object, at?: unknown): unknown;
  /** The JSON form of a stored value. */
  toJson(stored: unknown, depth: number): unknown;
  /** Whether two stored forms mean the same. */
  isEqual(left: unknown, right: unknown): boolean;
  /** Whether nobody could tell that `after` has taken the place of `before`. */
  isUnchanged(before: unknown, after: unknown): boolean;
  /** The stored form in an instance's slot; `undefined` if there is none. */
  held(instance: object): unknown;
  /** Puts a stored form into an instance's slot, and does nothing else. */
  hold(instance: object, stored: unknown): void;
  /** Gives an instance a value that `accept` has passed, by the write path. */
  store(instance: object, stored: unknown): void;
  /** Throws if one of its inner rules no longer holds at a `Node`, after writes inside its children. */
  recheck?(node: never, changed: never): void;
  get(instance: object): unknown;
  set(instance: object, value: unknown): void;
  setName(owner: Class | undefined, name: string): void;
  /** A field of the same class that serves no attribute yet. */
  with(spec: Spec, options: object): RuntimeField;
}

/** A field and a value in its stored form. */
export type Held = readonly [field: RuntimeField, stored: unknown];
