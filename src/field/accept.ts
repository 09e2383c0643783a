// The way from input to a stored form, for every kind of field: convert, default, text, prepare,
// rules, parse, check. `glue.ts` generates the usual case of the same steps.
import { show } from '../base/show.js';
import { runAsRule } from '../base/state.js';
import {
  gather,
  judge,
  missing,
  type Problem,
  Refusal,
  refuse,
  refuseWith,
  type StockCode,
} from '../issue/refusal.js';
import { asDoubles } from './inexact-numbers.js';
import { acceptJson, jsonCell } from './json-text.js';
import type { Parse, RuntimeField, Stages } from './kind.js';
import type { Rule } from './rule.js';
import { type Source, VALUES } from './source.js';

/** The refusal for the rules that a value breaks. If it breaks the first, no other runs. */
export function brokenRules(rules: readonly Rule[], value: unknown): Refusal | undefined {
  let all: Refusal | undefined;
  for (let index = 0; index < rules.length; index++) {
    const { test, code, expected, limit } = rules[index] as Rule;
    if (test(value as never)) continue;
    all = gather(all, refuse(code, expected, value, limit));
    if (index === 0) break;
  }
  return all;
}

/** What the option `message` of a field has for one rule. Text or a function has no such key. */
function wordingFor({ options }: RuntimeField, code: StockCode): Problem['wording'] {
  return (options.message as Partial<Record<StockCode, Problem['wording']>> | undefined)?.[code];
}

/** Refuses a good value for a rule that is checked elsewhere. Only a `message` for that rule fits it. */
export function refuseAs(field: RuntimeField, code: StockCode, stock: string): Refusal {
  return new Refusal([{ path: [], code, stock, wording: wordingFor(field, code) }]);
}

/** Makes the stages of a field. They are closures, which V8 inlines into generated code. */
export function stagesOf(field: RuntimeField): Stages {
  const { spec, rules, makeDefault, isMutable } = field;
  const { fromText, prepare, parse, judgesMissing, conceal } = spec;
  const { convert: converter, takes, check, message, optional, nullable, fallback } = field.options;
  const hasRulesAlone = !(prepare || parse || check || message || spec.hideInput);

  function isMissing(input: unknown, { text }: Source): boolean {
    if (text && typeof input === 'string') return !(fromText ? input.trim() : input);
    return input === undefined;
  }

  function convert(input: unknown, source: Source, depth: number): unknown {
    if (!converter || isMissing(input, source) || source.shape === 'read') return input;
    if (input instanceof Refusal || (input === null && nullable)) return input;
    const taken = takes?.accept(input, source, depth);
    if (taken instanceof Refusal) return taken;
    try {
      return converter(takes ? takes.read(taken) : input);
    } catch (error) {
      return refuseWith('convert', `cannot be converted: ${(error as Error)?.message ?? error}`);
    }
  }

  function acceptConverted(input: unknown, source: Source, depth: number): unknown {
    // The usual case, which counts where no code can be generated.
    if (hasRulesAlone && input != null && !source.text && source.shape !== 'inexact')
      return input instanceof Refusal ? input : (brokenRules(rules, input) ?? input);
    if (!isMissing(input, source)) return acceptFilled(input, source, depth);
    if (makeDefault) return acceptFilled(convert(makeDefault(), VALUES, depth), VALUES, depth);
    return acceptFilled(undefined, source, depth);
  }

  function acceptFilled(input: unknown, source: Source, depth: number): unknown {
    const result = finish(parseValue(input, source, depth));
    if (result instanceof Refusal) spec.hideInput?.(field, result);
    return result;
  }

  function parseValue(given: unknown, source: Source, depth: number): unknown {
    let input = given;
    if (input === undefined) {
      if (optional || fallback) return input;
      if (source.text && nullable) return null;
      if (!judgesMissing) return missing();
    }
    if (source.text && fromText && typeof input === 'string') {
      input = fromText(isMutable ? input : input.trim(), source.text);
      if (fromText === jsonCell) return parseJsonCell(input, source, depth);
    }
    // A field made of others leaves numbers to them, a schema may strip them, and a field whose
    // type is no number refuses them itself.
    if (
      source.shape === 'inexact' &&
      !spec.parts &&
      !spec.wraps &&
      !spec.standard &&
      (rules[0]?.test(0 as never) ?? true)
    )
      input = asDoubles(input, source);
    if (input instanceof Refusal || (input === null && nullable)) return input;
    if (prepare) input = prepare(input, source);
    if (input instanceof Refusal) return input;
    const refusal = brokenRules(rules, input);
    if (!parse || (refusal && !rules[0]?.test(input as never))) return refusal ?? input;
    const stored = parse(input as never, source, depth);
    return stored instanceof Refusal ? gather(refusal, stored) : (refusal ?? stored);
  }

  function parseJsonCell(text: unknown, source: Source, depth: number): unknown {
    return acceptJson(text, source, (data, from) => parseValue(data, from, depth));
  }

  function refuseByCheck(value: unknown, answer: unknown): Refusal | undefined {
    const refusal = judge(answer, 'check', 'a value that passes the check');
    for (const problem of refusal?.problems ?? []) {
      problem.value = value;
      problem.stock += `, got ${show(value)}`;
    }
    return refusal;
  }

  function withMessage(refusal: Refusal): Refusal {
    for (const problem of refusal.problems) {
      const { path, code } = problem;
      // A repeat is reported at its item, but the rule is the list's.
      if (path.length <= (code === 'unique' ? 1 : 0)) problem.wording ??= wordingFor(field, code);
      if (!path.length && typeof message !== 'object') problem.wording ??= message;
    }
    return refusal;
  }

  function finish(parsed: unknown): unknown {
    if (!(check || message) || parsed == null) return parsed;
    if (parsed instanceof Refusal) return withMessage(parsed);
    if (!check) return parsed;
    const value = field.read(parsed);
    const answer = isMutable ? runAsRule(true, () => check(value)) : check(value);
    const refusal = answer !== true && refuseByCheck(value, answer);
    return refusal ? withMessage(refusal) : parsed;
  }

  const accept: Parse = converter
    ? (input, source, depth) => acceptConverted(convert(input, source, depth), source, depth)
    : acceptConverted;
  const stages = { accept, convert, acceptConverted, acceptFilled, finish };
  if (!conceal) return stages;
  return {
    ...stages,
    accept: (input, source, depth) => conceal(field, () => accept(input, source, depth)),
    finish: (parsed) => conceal(field, () => finish(parsed)),
  };
}
