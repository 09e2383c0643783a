import { ATTRIBUTE_ERROR, isBranded } from '../base/attribute-error.js';
import { nameOf } from '../base/protocol.js';
import { show } from '../base/show.js';
import { sharedState } from '../base/state.js';
import {
  type IssueCode,
  type Key,
  MAX_DEPTH,
  MAX_ISSUES,
  type Problem,
  type Refusal,
  tooDeep,
} from './refusal.js';

/** One problem with a value. */
export interface Issue {
  /** Where it is, as keys in the shape of the input. Empty for the whole. */
  readonly path: Key[];
  readonly code: IssueCode;
  /** What was expected and what came, without the path: ready to stand beside a form field. */
  readonly message: string;
  /** The rule's limit: the `100` of `max: 100`, the name of a type, format or invariant. */
  readonly limit?: unknown;
  /** The refused value, unless it is a secret or an object, which might hold one. */
  readonly value?: unknown;
}

/** Messages by issue code. A function gets the stock issue, and may return nothing to keep it. */
export type Messages = {
  [Code in IssueCode]?: string | ((issue: Issue) => string | undefined);
};

export const wording = /* @__PURE__ */ sharedState('messages', { messages: {} as Messages });

const VALIDATION_ERROR = Symbol.for('attrium.ValidationError');
/** JSON has no form for a bigint or a pattern, and issues are often sent as JSON. */
function needsText(value: unknown): boolean {
  return typeof value === 'bigint' || value instanceof RegExp;
}

function issueToJson(this: Issue): object {
  const entries = Object.entries(this).map(([key, one]) => [key, needsText(one) ? `${one}` : one]);
  return Object.fromEntries(entries);
}

function toIssue(problem: Problem): Issue {
  const { path, code, limit, value } = problem;
  // Where the type is at fault, `1n` must not look like `1`.
  const suffix = code === 'type' && typeof value === 'bigint' ? 'n' : '';
  const message =
    problem.message ?? problem.stock ?? `expected ${problem.expected}, got ${show(value)}${suffix}`;
  const issue: { -readonly [K in keyof Issue]: Issue[K] } = { path, code, message };
  if (limit !== undefined) issue.limit = limit;
  if (value !== undefined && (Object(value) !== value || value instanceof Date)) {
    issue.value = value;
  }
  if (needsText(limit) || needsText(value)) {
    Object.defineProperty(issue, 'toJSON', { value: issueToJson });
  }
  const reword = problem.message === undefined ? wording.messages[code] : undefined;
  issue.message = (typeof reword === 'function' ? reword(issue) : reword) ?? message;
  return issue;
}

function showPath(path: readonly Key[]): string {
  let text = '';
  for (const key of path.slice(0, 16)) {
    text += /^[a-z_$][\w$]{0,79}$/i.test(key as string) ? `.${key}` : `[${show(key)}]`;
  }
  return path.length > 16 ? `${text}…` : text;
}

/** A refused value. `issues` holds every problem; the message has a line for each. */
export class ValidationError extends Error {
  override name = 'ValidationError';
  declare readonly issues: readonly Issue[];
  /** Whether there were more problems than the 100 in `issues`. */
  declare readonly truncated: boolean;

  /** `subject` starts each line of the message, usually as the name of a class. */
  constructor(subject: string, issues: readonly Issue[]) {
    const truncated = issues.length > MAX_ISSUES;
    const shown = issues.slice(0, MAX_ISSUES);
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
export function toError(subject: unknown, refusal: Refusal): ValidationError {
  return new ValidationError(nameOf(subject), refusal.problems.map(toIssue));
}

/** The error for a write to a read-only attribute: it is an `AttributeError` as well. */
export function toAttributeError(subject: unknown, refusal: Refusal): ValidationError {
  return Object.defineProperty(toError(subject, refusal), ATTRIBUTE_ERROR, {});
}

/** The depth one level down, for operations on stored values. Past the limit it throws. */
export function deeper(depth: number, subject: unknown): number {
  if (depth >= MAX_DEPTH) throw toError(subject, tooDeep());
  return depth + 1;
}
