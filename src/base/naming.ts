import { assertArgument } from './arguments.js';

/** A convention for names outside the program, such as JSON keys and columns. */
export type Naming = 'snake_case' | 'kebab-case' | 'CONSTANT_CASE';

const NAMINGS: readonly unknown[] = ['snake_case', 'kebab-case', 'CONSTANT_CASE'];

/** Throws unless a value is one of the conventions that the option `naming` takes. */
export function assertNaming(subject: string, given: unknown): asserts given is Naming {
  const expected = `option naming: expected one of ${NAMINGS.join(', ')}`;
  assertArgument(NAMINGS.includes(given), subject, expected);
}

/**
 * A name in a convention. A capital starts a word after a small letter or a digit, and so does the last
 * capital of a run that small letters follow: `userID` is `user_id`, and `HTMLPage` is `html_page`.
 */
export function rename(name: string, naming: Naming): string {
  const words = name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_');
  const joined = words.replace(/(?<=[^_-])[_-]/g, naming === 'kebab-case' ? '-' : '_');
  return naming === 'CONSTANT_CASE' ? joined.toUpperCase() : joined.toLowerCase();
}

/** What a character is, as far as the ends of words depend on it. */
type Sort<Character extends string> = Character extends '_' | '-' | ''
  ? 'separator'
  : Character extends Lowercase<Character>
    ? Character extends Uppercase<Character>
      ? Character extends `${number}`
        ? 'digit'
        : 'other'
      : 'small'
    : 'capital';

type First<Text extends string> = Text extends `${infer Character}${string}` ? Character : '';

/** A character, with the separator that goes before it or in its place. */
type Joined<Before, Character extends string, Rest extends string, Separator extends string> = [
  Before,
  Sort<Character>,
  Sort<First<Rest>>,
] extends ['small' | 'digit', 'capital', unknown] | ['capital', 'capital', 'small']
  ? `${Separator}${Character}`
  : [Before, Sort<Character>] extends ['small' | 'digit' | 'capital' | 'other', 'separator']
    ? Separator
    : Character;

type Separated<
  Name extends string,
  Separator extends string,
  Before = 'separator',
  Done extends string = '',
> = Name extends `${infer Character}${infer Rest}`
  ? Separated<
      Rest,
      Separator,
      Sort<Character>,
      `${Done}${Joined<Before, Character, Rest, Separator>}`
    >
  : Done;

/**
 * An attribute's name in a convention. Without one, it stays as it is.
 * @group Supporting types
 */
export type Renamed<Name, Convention> = Name extends string
  ? string extends Name
    ? Name
    : Convention extends 'CONSTANT_CASE'
      ? Uppercase<Separated<Name, '_'>>
      : Convention extends 'snake_case' | 'kebab-case'
        ? Lowercase<Separated<Name, Convention extends 'snake_case' ? '_' : '-'>>
        : Name
  : Name;
