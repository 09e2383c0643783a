import { isOfBuiltIn } from '../base/data.js';
import { sharedState } from '../base/state.js';

/** One step of a path: a key of an object or an index of a list. */
export type Key = string | number;

/** Every value of `IssueCode`. */
export const ISSUE_CODES = [
  'required',
  'type',
  'format',
  'oneOf',
  'min',
  'max',
  'gt',
  'lt',
  'multipleOf',
  'minLength',
  'maxLength',
  'pattern',
  'unique',
  'index',
  'union',
  'check',
  'convert',
  'schema',
  'invariant',
  'unknown',
  'once',
  'frozen',
  'decimal',
  'dateOrder',
  'secret',
  'depth',
  'cycle',
] as const;

/** What kind of rule an issue broke. `configure({ messages })` is keyed by it. */
export type IssueCode = (typeof ISSUE_CODES)[number];

/**
 * The codes that attrium reports. Users' exhaustive switches over `IssueCode` must keep compiling,
 * so a new code is added here and not there.
 */
export type StockCode = IssueCode | 'reference';

/** An issue on its way out: its path grows as it passes each container. */
export interface Problem {
  path: Key[];
  code: StockCode;
  /** Ends the words "expected …". */
  expected?: string | undefined;
  /** A stock message that is not of the form "expected …, got …". */
  stock?: string | undefined;
  /** The user's own words, which no translation replaces. */
  message?: string | undefined;
  /** From the option `message`. It is applied last, when secrets have been taken out. */
  wording?: string | ((issue: never) => string | undefined) | undefined;
  limit?: unknown;
  value?: unknown;
  /**
   * The problem lies inside a secret, and its path was removed so that it shows no key of the
   * secret.
   */
  isInside?: boolean;
  /**
   * The problem is that of a computed value. Each rule that reads the attribute reports it, so
   * `toError` drops the repeats.
   */
  mayRepeat?: boolean;
}

/** How deeply input may be nested. */
export const MAX_DEPTH = 256;
/** How many problems are collected before the check stops. */
export const MAX_ISSUES = 100;

class Problems {
  declare problems: Problem[];
  /** Whether looking further is pointless: there are too many problems, or the input has no end. */
  declare isFinal: boolean;
  /** Whether no other option of a union may take the input. */
  isDecisive = false;

  constructor(problems: Problem[], isFinal = false) {
    this.problems = problems;
    this.isFinal = isFinal;
  }
}

/** What a field returns in place of a value. It is returned, not thrown, because that is cheap. */
export const Refusal = /* @__PURE__ */ sharedState('Refusal', Problems);
export type Refusal = Problems;

/** Refuses a value: "expected `expected`, got `value`". */
export function refuse(
  code: IssueCode,
  expected: string,
  value: unknown,
  limit?: unknown,
): Refusal {
  return new Refusal([{ path: [], code, expected, limit, value }]);
}

/** Refuses in a sentence of its own, without showing a value. */
export function refuseWith(code: IssueCode, stock: string, limit?: unknown): Refusal {
  return new Refusal([{ path: [], code, stock, limit }]);
}

/** The refusal of a required value that is absent. */
export function missing(): Refusal {
  return refuseWith('required', 'required, but missing');
}

/** The refusal of a key that no field claims. */
export function unknownKey(): Refusal {
  return refuseWith('unknown', 'is an unknown key');
}

/** The refusal of a value that stands where the paths of fields lead through an object. */
export function notAnObject(): Refusal {
  return refuseWith('type', 'expected an object', 'object');
}

/** The refusal of input that is nested too deeply or cyclic. It ends the check. */
export function tooDeep(): Refusal {
  const refusal = refuseWith('depth', `nested over ${MAX_DEPTH} levels deep, or cyclic`, MAX_DEPTH);
  refusal.isFinal = refusal.isDecisive = true;
  return refusal;
}

/** A refusal changes as it passes each container, so every use of a kept one needs its own. */
export function copyRefusal(refusal: Refusal): Refusal {
  const problems = refusal.problems.map((problem) => ({ ...problem, path: [...problem.path] }));
  return Object.assign(new Refusal(problems), refusal, { problems });
}

/** Adds `inner`, found under `path`, to what has been refused so far. */
export function gather(all: Refusal | undefined, inner: Refusal, ...path: Key[]): Refusal {
  for (const problem of inner.problems) problem.path.unshift(...path);
  if (!all) return inner;
  for (const problem of inner.problems) all.problems.push(problem);
  all.isDecisive ||= inner.isDecisive;
  all.isFinal ||= inner.isFinal || all.problems.length > MAX_ISSUES;
  return all;
}

/** Turns the answer of a user's predicate into a refusal, or into nothing if it passed. */
export function judge(answer: unknown, code: IssueCode, expected: string): Refusal | undefined {
  if (isOfBuiltIn(answer, 'Promise')) throw new TypeError(`an async ${code} cannot guard a write`);
  if (answer && typeof answer !== 'string') return undefined;
  const stock = `expected ${expected}`;
  return new Refusal([{ path: [], code, stock, message: (answer as string) || undefined }]);
}
