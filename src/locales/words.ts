/** A sentence around a limit, which is already written out in its language. */
type Sentence = (limit: string) => string;

/** The four limits of a range. */
export type Bound = 'min' | 'max' | 'gt' | 'lt';

/** What a limit may count. */
export type Unit = 'character' | 'item' | 'byte' | 'key' | 'digit';

/** The names of types that have a sentence of their own. */
type TypeName =
  | 'string'
  | 'number'
  | 'integer'
  | 'boolean'
  | 'bytes'
  | 'array'
  | 'object'
  | 'geometry'
  | 'position';

/** The names of formats that have a sentence of their own. */
type FormatName =
  | 'email'
  | 'uuid'
  | 'url'
  | 'date'
  | 'datetime'
  | 'zone'
  | 'json'
  | 'encoding'
  | 'roundNumbers'
  | 'duration'
  | 'interval'
  | 'order'
  | 'bbox'
  | 'ring'
  | 'dtype';

/** All that one language says. `locale.ts` chooses among these sentences. */
export interface Words {
  /** The language tag for `Intl`. */
  readonly tag: string;
  /** For a rule that has nothing more to tell the person, or whose limit is not known. */
  readonly invalid: string;
  readonly required: string;
  readonly types: Record<TypeName, string>;
  readonly formats: Record<FormatName, string>;
  /** The range of a number or a duration. */
  readonly amount: Record<Bound, Sentence>;
  /** The range of a day or an instant. */
  readonly time: Record<Bound, Sentence>;
  readonly multipleOf: Sentence;
  /** What follows a count, with its space. A language without plurals has one form. */
  readonly units: Record<Unit, readonly [one: string, other?: string]>;
  /** These five get a count with its unit. */
  readonly minLength: Sentence;
  readonly maxLength: Sentence;
  readonly exactLength: Sentence;
  readonly scale: Sentence;
  readonly precision: Sentence;
  /** For a decimal that may have no digit before its point. */
  readonly fractionOnly: string;
  readonly oneOf: Sentence;
  /** The last entry of a list of choices that was cut. The count is at least three. */
  readonly others: Sentence;
  readonly quote: Sentence;
  readonly yes: string;
  readonly no: string;
  readonly pattern: string;
  /** For an item that its list has already. */
  readonly repeated: string;
  /** For a key of a dict, or a value that another row has. */
  readonly taken: string;
  readonly index: string;
  readonly invariant: string;
  readonly unknown: string;
  readonly readOnly: string;
  readonly decimal: string;
  readonly dateOrder: string;
  /** For the mask of a secret that came back in place of the secret. */
  readonly masked: string;
  readonly unreadable: string;
  readonly depth: string;
  readonly cycle: string;
  readonly reference: string;
}
