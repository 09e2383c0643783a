import { gather, type IssueCode, type Refusal, refuse } from '../issue/refusal.js';

/** A pure test of a value. Generated code calls `test` directly, so it must stay tiny. */
export interface Rule {
  readonly code: IssueCode;
  /** Ends the words "expected …". */
  readonly expected: string;
  readonly limit: unknown;
  readonly test: (value: never) => boolean;
  /**
   * `test` as an expression on a variable, which may call the closure by the name `test`. V8
   * compiles a comparison for all the values that it has met: in a closure those of every model,
   * in generated code those of one field.
   */
  readonly inline: ((variable: string, test: string) => string) | undefined;
}

/** The rules of a kind. */
export interface Rules {
  /** Tests the type of a value. Without it, any value goes on. */
  readonly type?: Rule | undefined;
  readonly limits?: readonly Rule[] | undefined;
}

/** Makes a rule. All rules have one shape, whether or not they have an `inline` form. */
export function rule<Value>(
  code: IssueCode,
  expected: string,
  limit: unknown,
  test: (value: Value) => boolean,
  inline?: Rule['inline'],
): Rule {
  return { code, expected, limit, test, inline };
}

/** The refusal for the rules that a value breaks. The limits see only a value of the right type. */
export function brokenRules({ type, limits }: Rules, value: unknown): Refusal | undefined {
  if (type && !type.test(value as never)) return refuseBy(type, value);
  let all: Refusal | undefined;
  for (const limit of limits ?? []) {
    if (!limit.test(value as never)) all = gather(all, refuseBy(limit, value));
  }
  return all;
}

function refuseBy({ code, expected, limit }: Rule, value: unknown): Refusal {
  return refuse(code, expected, value, limit);
}
