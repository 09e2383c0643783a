// Words for the compiler's errors, for those who write what other libraries taught them.
// Nothing here exists at run time.

/**
 * No value has this type. It stands beside the type that is wanted, so that an error shows `Text`.
 * @group Supporting types
 */
export interface Hint<Text extends string> {
  readonly '~field': Text;
  readonly '~hint': never;
}

/** The hint for a place that takes one field. An alias of the `Hint` would show its name in its place. */
export type OneField = 'call the kind: string(); an object is model({…}), an array list(item)';

/** Options and methods of other libraries, and the option that does the same here. */
interface Renamed {
  min: 'minLength';
  max: 'maxLength';
  minItems: 'minLength';
  maxItems: 'maxLength';
  minLength: 'min';
  maxLength: 'max';
  gte: 'min';
  lte: 'max';
  minimum: 'min';
  maximum: 'max';
  step: 'multipleOf';
  regex: 'pattern';
  describe: 'doc';
  description: 'doc';
  error: 'message';
  refine: 'check';
  validate: 'check';
  transform: 'convert';
  preprocess: 'convert';
}

/** The options and methods of other libraries that have no like option here, and what to write. */
interface Advice {
  required: 'a field is required unless it has { optional: true }';
  nullish: 'write { optional: true, nullable: true }';
  length: 'write { minLength, maxLength }';
  nonempty: 'write { minLength: 1 }';
  positive: 'write { gt: 0 }';
  nonnegative: 'write { min: 0 }';
  int: 'use integer()';
  integer: 'use integer()';
  email: 'use email()';
  url: 'use url()';
  uuid: 'use uuid()';
  enum: 'use oneOf([…])';
  coerce: 'read text with parseText';
}

/** What to write in place of the option `Name`, or `never` if nothing is known. */
type CureFor<Name, Known> = Name extends keyof Advice
  ? Advice[Name]
  : Name extends keyof Renamed
    ? Renamed[Name] extends keyof Known
      ? `use the option ${Renamed[Name]}`
      : never
    : never;

/**
 * Fails for each key of `Options` that `Known` lacks. A key with no cure is left out, and another
 * demanded in its place, so that the compiler offers its own "Did you mean".
 */
export type NoOthers<Options, Known> = {
  [Name in keyof Options as Name extends keyof Known
    ? never
    : [CureFor<Name, Known>] extends [never]
      ? `no option is called ${Name & string}`
      : Name]-?: [CureFor<Name, Known>] extends [never] ? 'remove it' : CureFor<Name, Known>;
};

/** For text or a field where the options belong. */
export type OptionsHint<Given> = Given extends string
  ? Hint<'write { message: text }'>
  : Hint<'options go here, as in dict(value, { keys })'>;

/** A method whose every call is an error that says `Cure`. */
export type NoCall<Cure> = (this: Cure, ...args: unknown[]) => never;

/** The methods that a field does not have. `@deprecated` makes editors strike them out. */
export type NoMethods = {
  /** @deprecated */ readonly optional: NoCall<'write the option { optional: true }'>;
  /** @deprecated */ readonly nullable: NoCall<'write the option { nullable: true }'>;
  /** @deprecated */ readonly nullish: NoCall<Advice['nullish']>;
  /** @deprecated */ readonly required: NoCall<Advice['required']>;
  /** @deprecated */ readonly default: NoCall<'write the option { default: value }'>;
  /** @deprecated */ readonly min: NoCall<'write the option { min }, or { minLength }'>;
  /** @deprecated */ readonly max: NoCall<'write the option { max }, or { maxLength }'>;
  /** @deprecated */ readonly nonempty: NoCall<Advice['nonempty']>;
  /** @deprecated */ readonly positive: NoCall<Advice['positive']>;
  /** @deprecated */ readonly nonnegative: NoCall<Advice['nonnegative']>;
  /** @deprecated */ readonly regex: NoCall<'write the option { pattern }'>;
  /** @deprecated */ readonly trim: NoCall<'write the option { trim: true }'>;
  /** @deprecated */ readonly refine: NoCall<'write the option { check }'>;
  /** @deprecated */ readonly transform: NoCall<'write the option { convert }'>;
  /** @deprecated */ readonly int: NoCall<Advice['int']>;
  /** @deprecated */ readonly email: NoCall<Advice['email']>;
  /** @deprecated */ readonly url: NoCall<Advice['url']>;
  /** @deprecated */ readonly uuid: NoCall<Advice['uuid']>;
  /** @deprecated */ readonly array: NoCall<'use list(field)'>;
  /** @deprecated */ readonly or: NoCall<'use union([field, other])'>;
  /** @deprecated */ readonly parse: NoCall<'use parse(field, data)'>;
  /** @deprecated */ readonly safeParse: NoCall<'use safeParse(field, data)'>;
};
