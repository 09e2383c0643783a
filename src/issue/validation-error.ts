import { ATTRIBUTE_ERROR, isBranded } from '../base/attribute-error.js';
import { isDate, isOfBuiltIn } from '../base/data.js';
import { readOptions } from '../base/options.js';
import { nameOf } from '../base/protocol.js';
import { show } from '../base/show.js';
import { sharedState } from '../base/state.js';
import {
  gather,
  ISSUE_CODES,
  type IssueCode,
  type Key,
  MAX_DEPTH,
  MAX_ISSUES,
  type Problem,
  type Refusal,
  type StockCode,
  tooDeep,
} from './refusal.js';

/** One problem with a value. `Issue<string>` also has room for codes of your own, and those of SQL. */
export interface Issue<Code extends string = IssueCode> {
  /** Where it is, as keys in the shape of the input. Empty for the whole. */
  readonly path: Key[];
  readonly code: Code;
  /** What was expected and what came, without the path: ready to stand beside a form field. */
  readonly message: string;
  /** The rule's limit: the `100` of `max: 100`, the name of a type, format or invariant. */
  readonly limit?: unknown;
  /** The refused value, unless it is a secret or an object, which might hold one. */
  readonly value?: unknown;
}

/** A message, or a function that gets the stock issue and may return nothing to keep it. */
export type Wording<Code extends string = IssueCode> =
  string | ((issue: Issue<Code>) => string | undefined);

/** Messages by issue code. */
export type Messages = { [Code in IssueCode]?: Wording };

/** `Messages`, with the code that only `attrium/sql` reports. */
export interface StockMessages extends Messages {
  reference?: Wording<'reference'>;
}

/** The messages that `configure` has set. */
export const wording = /* @__PURE__ */ sharedState('messages', { messages: {} as StockMessages });

const VALIDATION_ERROR = Symbol.for('attrium.ValidationError');
/** JSON has no form for a bigint or a pattern, and issues are often sent as JSON. */
function needsText(value: unknown): boolean {
  return typeof value === 'bigint' || isOfBuiltIn(value, 'RegExp');
}

function issueToJson(this: Issue): object {
  const entries = Object.entries(this).map(([key, one]) => [key, needsText(one) ? `${one}` : one]);
  return Object.fromEntries(entries);
}

function reword(given: Problem['wording'], issue: Issue): string | undefined {
  return typeof given === 'function' ? given(issue as never) : given;
}

function toIssue(problem: Problem): Issue {
  const { path, code, limit, value } = problem;
  // Where the type is at fault, `1n` must not look like `1`.
  const suffix = code === 'type' && typeof value === 'bigint' ? 'n' : '';
  const message =
    problem.message ?? problem.stock ?? `expected ${problem.expected}, got ${show(value)}${suffix}`;
  const issue: { -readonly [K in keyof Issue]: Issue[K] } = {
    path,
    code: code as IssueCode,
    message,
  };
  if (limit !== undefined) issue.limit = limit;
  if (value !== undefined && (Object(value) !== value || isDate(value))) {
    issue.value = value;
  }
  if (needsText(limit) || needsText(value)) {
    Object.defineProperty(issue, 'toJSON', { value: issueToJson });
  }
  if (problem.message === undefined) {
    issue.message =
      reword(problem.wording, issue) ?? reword(wording.messages[code], issue) ?? message;
  }
  return issue;
}

function showPath(path: readonly Key[]): string {
  let text = '';
  for (const key of path.slice(0, 16)) {
    text += /^[a-z_$][\w$]{0,79}$/i.test(key as string) ? `.${key}` : `[${show(key)}]`;
  }
  return path.length > 16 ? `${text}…` : text;
}

/**
 * The error for refused input or a refused write. `issues` holds the first 100 problems, each with
 * a path, a code and a message. The error's own message has a line for each.
 *
 * @example
 * try {
 *   book.price = -5;
 * } catch (error) {
 *   if (!(error instanceof a.ValidationError)) throw error;
 *   console.log(error.issues[0]?.path, error.issues[0]?.code);
 * }
 */
export class ValidationError extends Error {
  override name = 'ValidationError';
  declare readonly issues: readonly Issue[];
  /** Whether there were more problems than the 100 in `issues`. */
  declare readonly truncated: boolean;

  /**
   * `subject` starts each line of the message, usually as the name of a class. A code may be your own.
   *
   * @example
   * const issue = { path: ['email'], code: 'taken', message: 'is in use' };
   * new a.ValidationError('User', [issue]).message; // 'User.email: is in use'
   */
  constructor(
    subject: string,
    issues: readonly Issue<string>[],
    truncated: boolean = issues.length > MAX_ISSUES,
  ) {
    const shown = issues.slice(0, MAX_ISSUES) as Issue[];
    const lines = shown.map((issue) => `${subject}${showPath(issue.path)}: ${issue.message}`);
    if (truncated) lines.push(`… and more: only the first ${MAX_ISSUES} issues are reported`);
    super(lines.join('\n'));
    this.issues = shown;
    this.truncated = truncated;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` may be a subclass
    return isBranded(value, VALIDATION_ERROR, this, ValidationError);
  }

  /** @internal */
  get [VALIDATION_ERROR](): true {
    return true;
  }
}

/** The error for a refusal. `subject` is a class or an instance. */
export function toError(subject: unknown, { problems }: Refusal): ValidationError {
  // One `message` may stand for several broken rules.
  const said = new Set<string>();
  const issues = problems.map(toIssue).filter(({ path, message }, index) => {
    const { wording, mayRepeat } = problems[index] as Problem;
    return !(wording || mayRepeat) || said.size < said.add(JSON.stringify([path, message])).size;
  });
  const error = new ValidationError(nameOf(subject), issues, problems.length > MAX_ISSUES);
  const isReadOnly = problems.some(({ code }) => code === 'once' || code === 'frozen');
  return isReadOnly ? asAttributeError(error) : error;
}

/** Makes the error for an attribute that cannot be written or deleted an `AttributeError` as well. */
export function asAttributeError(error: ValidationError): ValidationError {
  return Object.defineProperty(error, ATTRIBUTE_ERROR, {});
}

/** The depth one level down, for operations on stored values. Past the limit it throws. */
export function deeper(depth: number, subject: unknown): number {
  if (depth >= MAX_DEPTH) throw toError(subject, tooDeep());
  return depth + 1;
}

/** A frozen copy of messages by issue code, after refusing a wrong code or message. */
export function readMessages<Given>(subject: string, messages: Given | undefined): Given {
  const codes: StockCode[] = [...ISSUE_CODES, 'reference'];
  const types = Object.fromEntries(codes.map((code) => [code, 'string|function']));
  return readOptions(subject, messages, types);
}

/** Throws the refusal of a value for an attribute. */
export function throwRefusal(holder: object, name: string, refusal: Refusal): never {
  throw toError(holder, gather(undefined, refusal, name));
}
