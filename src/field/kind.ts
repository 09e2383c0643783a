// The protocol between the core and the kinds of field. A kind states what it can do, and the core
// never asks for its name. Fields and kinds refer to each other, so both are declared here.
import type { Class, Descriptor, LAYOUT, Properties } from '../base/protocol.js';
import type { Key, Refusal } from '../issue/refusal.js';
import type { Rule } from './rule.js';
import type { Shape, Source } from './source.js';
import type { FieldOptions, SqlType, TextOptions } from './types.js';

/** Turns input into a stored form or a `Refusal`. `depth` counts the objects around the input. */
export type Parse<Input = unknown> = (input: Input, source: Source, depth: number) => unknown;

/** One `Parse` for each shape of input. Each may be generated when it is first called. */
export type Parsers = Record<Shape, Parse<never>>;

/**
 * How input becomes a stored form: it passes `fromText`, `prepare`, `rules` and `parse`.
 * No hook sees `undefined`, or a `null` that `nullable` allows.
 */
export interface Accepting {
  fromText?(text: string, options: TextOptions): unknown;
  prepare?(input: unknown, source: Source): unknown;
  /** The first tests the type; the others run only if it passed. */
  readonly rules?: readonly Rule[];
  /** Without it, the input is stored. */
  readonly parse?: Parse<never>;
  /** The forms of `parse` that generated code calls in its place. */
  readonly parsers?: Parsers;
  /** The input for a cell of a record of text, before `convert`. Without it, `joinCells`. */
  fromCells?(cell: unknown, source: Source, depth: number): unknown;
  /** The input to go on with when a record of text has no key for the field. */
  missingText?(source: Source): unknown;
  /** `parse` judges `undefined` too. */
  readonly judgesMissing?: boolean;
}

/** How a stored form is shown. Without a hook, as it is. */
export interface Presenting {
  /** `place` is the attribute's name or, for a part of a container, the container's node. */
  read?(stored: never, instance?: object, place?: unknown): unknown;
  toJson?(stored: never, depth: number): unknown;
}

/** How two stored forms are compared. Without a hook, as primitives. */
export interface Comparing {
  /** What values share if they mean the same. */
  identity?: ((stored: never) => unknown) | undefined;
  equals?: ((left: never, right: never) => boolean) | undefined;
  /** The value is held as it came, and nobody sees a change inside it. */
  readonly byReference?: boolean;
}

/** A kind whose stored form is an array or a record of parts. */
export interface Container {
  partAt(key: Key): RuntimeField;
  /** Runs a rule that compares the parts again, after a change inside one of them. */
  recheck?: ((stored: never) => Refusal | undefined) | undefined;
  /** Its keys are indexes. */
  readonly isIndexed?: boolean;
}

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

/** The write path, as a field reaches it. Models have it, and so do the kinds that need it. */
export interface Tracker {
  /** Stores an accepted value in an attribute. */
  write(holder: object, field: RuntimeField, stored: unknown): void;
  /** Runs before a value that can change inside is read from an attribute. */
  handOut(holder: object, field: RuntimeField): void;
  /** What an attribute reads as in place of such a value from its `fallback`. */
  standIn?(holder: object, field: RuntimeField, fallback: unknown): unknown;
  /** Works out the `hasInnerRules` of a field. */
  findInnerRules?(field: RuntimeField): boolean;
  /** Runs those rules again at a node, whose `changed` children were written inside. */
  recheck?(node: never, field: RuntimeField, changed: never): void;
}

/** How a kind is made of other fields. It has at most one of `select`, `container` and `model`. */
export interface Composing {
  /** The fields that it is made of, in the order of their declaration. */
  parts?(): readonly RuntimeField[];
  /** For a union or a reference: the part that owns a stored value, and its stored form there. */
  select?(stored: never): Held;
  /** Whether one of its parts is a secret, for a kind whose parts may lead back to itself. */
  findSecret?(field: RuntimeField): boolean;
  /** Takes the input out of a refusal if one of its parts is a secret. */
  hideInput?(field: RuntimeField, refusal: Refusal): void;
  /** The innermost field that `parse` puts each value through. It is no part: nothing walks into it. */
  wraps?(): RuntimeField;
  readonly container?: Container;
  readonly model?: Class & { readonly [LAYOUT]: FieldTable };
  /** Present if the stored value can change inside: it may be a container or an instance. */
  readonly tracker?: Tracker | undefined;
}

/** What `help`, JSON Schema and stores learn of a kind. */
export interface Describing {
  /** Its name in messages. */
  readonly kind: string;
  /** For `oneOf`: its values. For `instanceOf`: its classes. */
  readonly values?: readonly unknown[];
  /** For a Standard Schema: the schema. */
  readonly standard?: object;
  /** What `help` shows in brackets after its name. */
  readonly summary?: string | undefined;
  /** `schemaOf` gives the schema of another field, for one that is built on it. */
  jsonSchema?(io: 'input' | 'output', schemaOf: (field: RuntimeField) => object): object;
  readonly sql?: SqlType | undefined;
}

/** What a derived model needs of a computed attribute. */
export interface Computation {
  /** The field that checks its values. */
  readonly field: RuntimeField;
  /** A like attribute, whose function gets what `view` makes of the instance. */
  through(view: (instance: object) => object): Descriptor<unknown, object>;
}

/** What one kind of field does. A simple kind has a name and `rules`, and nothing else. */
export interface Kind extends Accepting, Presenting, Comparing, Composing, Describing {
  /** For a kind that is or holds a secret: runs each step, and takes the input out of its issues. */
  conceal?: (<Result>(field: RuntimeField, step: () => Result) => Result) | undefined;
  /** Present for a computed attribute, whose `held` works its value out. */
  readonly computed?: Computation;
  /** Another attribute that follows this one, and its value for a value of this one. */
  readonly leads?: { name: string; derive(value: never): unknown } | undefined;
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

/** A field as the core sees it: a kind and its options, and once attached, a name and a slot. */
export interface RuntimeField extends Stages {
  readonly spec: Kind;
  readonly kind: string;
  readonly options: Omit<FieldOptions, 'takes'> & { takes?: RuntimeField } & Properties;
  readonly rules: readonly Rule[];
  /** Whether it is or holds a secret. */
  readonly sensitive: boolean;
  /** Whether its value can change inside. */
  readonly isMutable: boolean;
  /** Whether a `check` or `unique` in it must run again after a change inside its value. */
  readonly hasInnerRules: boolean;
  readonly makeDefault: (() => unknown) | undefined;
  readonly name: string;
  /** Its place in JSON. */
  readonly path: readonly string[];
  /** The key under which each instance holds the stored form. */
  readonly slot: symbol;

  /** The value that users see for a stored one. */
  read(stored: unknown, instance?: object, place?: unknown): unknown;
  /** The JSON form of a stored value. */
  toJson(stored: unknown, depth: number): unknown;
  /** The stored form in an instance's slot; `undefined` if there is none. */
  held(instance: object): unknown;
  /** Puts a stored form into an instance's slot, and does nothing else. */
  hold(instance: object, stored: unknown): void;
  /** Gives an instance a value that `accept` has passed, by the write path. */
  store(instance: object, stored: unknown): void;
  get(instance: object): unknown;
  set(instance: object, value: unknown): void;
  setName(owner: Class | undefined, name: string): void;
}

/** A field and a value in its stored form. */
export type Held = readonly [field: RuntimeField, stored: unknown];
