import type { Issue, IssueCode } from '../index.js';
import { writeAmount, writeNumber, writeTime } from './limits.js';
import type { Bound, Unit, Words } from './words.js';

/** A message for every issue code, in one language. Give it to `configure` as `messages`. */
export type Locale = {
  readonly [Code in IssueCode | 'reference']: (issue: Issue<string>) => string;
};

/** A list of choices that is longer than this is cut. */
const MOST_CHOICES = 10;
const CHOICES_WHEN_CUT = 8;

function entryOf(table: Record<string, string>, name: unknown): string | undefined {
  return typeof name === 'string' && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The stock message without the value, which could imitate any of its words. */
function expectationOf({ message }: Issue<string>): string {
  return message.split(', got ', 1)[0] as string;
}

function counted({ tag, units }: Words, count: number, unit: Unit): string {
  const [one, other = one] = units[unit];
  const isOne = new Intl.PluralRules(tag).select(count) === 'one';
  return writeNumber(tag, count) + (isOne ? one : other);
}

function typeMessage(words: Words, { limit, value }: Issue<string>): string {
  const { types, formats } = words;
  if (typeof limit === 'number') return words.exactLength(counted(words, limit, 'item'));
  if (limit === 'integer' && Number.isInteger(value)) return formats.roundNumbers;
  const name = limit === 'bigint' ? 'integer' : limit === 'decimal' ? 'number' : limit;
  return entryOf(types, name) ?? entryOf(formats, name) ?? words.invalid;
}

function formatMessage(words: Words, issue: Issue<string>): string {
  const { limit } = issue;
  if (limit !== 'scale' && limit !== 'precision') {
    return entryOf(words.formats, limit) ?? words.invalid;
  }
  // Only the stock message has the number of digits.
  const [, count] = /(\d+|no) digit/.exec(expectationOf(issue)) ?? [];
  if (!count) return words.invalid;
  if (count === 'no') return limit === 'scale' ? words.types.integer : words.fractionOnly;
  return words[limit](counted(words, Number(count), 'digit'));
}

function oneOfMessage(words: Words, { limit }: Issue<string>): string {
  const { tag, quote } = words;
  // Nobody can type or choose `null`.
  const values: unknown[] = Array.isArray(limit) ? limit.filter((one) => one !== null) : [];
  if (!values.length) return words.invalid;
  const shown = values.length > MOST_CHOICES ? values.slice(0, CHOICES_WHEN_CUT) : values;
  const choices = shown.map((one) => {
    if (typeof one === 'number') return writeNumber(tag, one);
    return quote(one === true ? words.yes : one === false ? words.no : String(one));
  });
  if (shown !== values) choices.push(words.others(writeNumber(tag, values.length - shown.length)));
  return words.oneOf(new Intl.ListFormat(tag, { type: 'disjunction' }).format(choices));
}

function rangeMessage(words: Words, bound: Bound, { limit }: Issue<string>): string {
  const time = writeTime(words.tag, limit);
  if (time) return words.time[bound](time);
  const amount = writeAmount(words.tag, limit);
  return amount ? words.amount[bound](amount) : words.invalid;
}

function stepMessage(words: Words, { limit }: Issue<string>): string {
  const step = writeAmount(words.tag, limit);
  return step ? words.multipleOf(step) : words.invalid;
}

function lengthMessage(
  words: Words,
  code: 'minLength' | 'maxLength',
  issue: Issue<string>,
): string {
  if (typeof issue.limit !== 'number') return words.invalid;
  // Only the stock message has the unit. A kind of the user's own may name none.
  const [, unit = typeof issue.value === 'string' ? 'character' : 'item'] =
    /\d (character|item|byte|key)/.exec(expectationOf(issue)) ?? [];
  return words[code](counted(words, issue.limit, unit as Unit));
}

/** The messages of a language. Nothing of `Intl` is made before a message is asked for. */
export function createLocale(words: Words): Locale {
  return {
    required: () => words.required,
    type: (issue) => typeMessage(words, issue),
    format: (issue) => formatMessage(words, issue),
    oneOf: (issue) => oneOfMessage(words, issue),
    min: (issue) => rangeMessage(words, 'min', issue),
    max: (issue) => rangeMessage(words, 'max', issue),
    gt: (issue) => rangeMessage(words, 'gt', issue),
    lt: (issue) => rangeMessage(words, 'lt', issue),
    multipleOf: (issue) => stepMessage(words, issue),
    minLength: (issue) => lengthMessage(words, 'minLength', issue),
    maxLength: (issue) => lengthMessage(words, 'maxLength', issue),
    pattern: () => words.pattern,
    unique: ({ limit }) => (limit === true ? words.repeated : words.taken),
    index: () => words.index,
    union: () => words.invalid,
    check: () => words.invalid,
    convert: () => words.invalid,
    schema: () => words.invalid,
    invariant: () => words.invariant,
    unknown: () => words.unknown,
    once: () => words.readOnly,
    frozen: () => words.readOnly,
    decimal: () => words.decimal,
    dateOrder: () => words.dateOrder,
    secret: ({ limit }) => (limit === 'mask' ? words.masked : words.unreadable),
    depth: () => words.depth,
    cycle: () => words.cycle,
    reference: () => words.reference,
  };
}
