// The way from input to a stored form, for every kind of field: convert, default, text, prepare,
// rules, parse, check. `codegen/accept-code.ts` generates the usual case of the same steps.

import { show } from '../base/show.js';
import { runAsRule } from '../base/state.js';
import { gather, judge, missing, Refusal, refuseWith } from '../issue/refusal.js';
import { asDoubles } from '../json/inexact-numbers.js';
import { acceptJson } from '../json/read.js';
import { readsText } from '../text/cells.js';
import { leafOf } from '../value/parts.js';
import { refusalFor } from '../value/refusal-for.js';
import { brokenRules, type Rule } from '../value/rule.js';
import { type Source, VALUES } from '../value/source.js';
import type { RuntimeField, Stages } from '../value/spec.js';
import { wordingFor } from '../value/wording.js';

/** Whether values from a source are what they seem: no text to read, and no rounded number. */
function isExact({ shape }: Source): boolean {
  return shape === 'json' || shape === 'values';
}

function passes(tests: readonly Rule['test'][], value: unknown): boolean {
  for (let index = 0; index < tests.length; index++)
    if (!tests[index]?.(value as never)) return false;
  return true;
}

/**
 * Form libraries give `null` for a radio button that is not picked. If the field refuses that
 * `null`, other than by its `check`, the value counts as missing.
 */
function isRefusedNull(result: unknown): boolean {
  return result instanceof Refusal && result.problems[0]?.code !== 'check';
}

/** Makes the stages of a field. They are closures, which V8 inlines into generated code. */
export function stagesOf(field: RuntimeField): Stages {
  const { spec, makeDefault, isMutable, storesInput } = field;
  const tests = field.rules.map(({ test }) => test);
  const { type, prepare, parse, takesUndefined } = spec;
  const { fromText, isJson, whenBlank } = spec.text ?? {};
  const holdsDoubles = leafOf(field)?.holdsDoubles;
  const trimsText = readsText(spec);
  const { convert: converter, takes, check, message, optional, nullable, fallback } = field.options;

  function isMissing(input: unknown, { text }: Source): boolean {
    if (text && typeof input === 'string') return !(trimsText ? input.trim() : input);
    return input === undefined;
  }

  function convert(input: unknown, source: Source, depth: number): unknown {
    if (!converter || isMissing(input, source) || source.shape === 'read') return input;
    if (input instanceof Refusal || (input === null && (nullable || source.text))) return input;
    const taken = takes?.accept(input, source, depth);
    if (taken instanceof Refusal) return taken;
    try {
      return converter(takes ? takes.read(taken) : input);
    } catch (error) {
      return refuseWith('convert', `cannot be converted: ${(error as Error)?.message ?? error}`);
    }
  }

  function acceptConverted(input: unknown, source: Source, depth: number): unknown {
    if (!isMissing(input, source)) {
      const result = acceptFilled(input, source, depth);
      if (input !== null || !source.text || !isRefusedNull(result)) return result;
    } else if (whenBlank && input !== undefined) return acceptFilled(whenBlank(), source, depth);
    if (makeDefault) return acceptFilled(convert(makeDefault(), VALUES, depth), VALUES, depth);
    return acceptFilled(undefined, source, depth);
  }

  function acceptFilled(input: unknown, source: Source, depth: number): unknown {
    return finish(parseValue(input, source, depth));
  }

  function parseValue(given: unknown, source: Source, depth: number): unknown {
    let input = given;
    if (input === undefined) {
      if (optional || fallback) return input;
      if (source.text && nullable) return null;
      if (!takesUndefined) return missing();
    }
    if (source.text && trimsText && typeof input === 'string') {
      const text = isMutable ? input : input.trim();
      if (isJson) return parseJsonCell(text, source, depth);
      input = fromText?.(text, source.text);
    }
    if (holdsDoubles && source.shape === 'inexact') input = asDoubles(input, source);
    if (input instanceof Refusal || (input === null && nullable)) return input;
    if (prepare) input = prepare(input, source);
    if (input instanceof Refusal) return input;
    const refusal = brokenRules(spec, input);
    if (!parse || (refusal && !type?.test(input as never))) return refusal ?? input;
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
    if (!(check || message) || parsed === undefined || (parsed === null && nullable)) return parsed;
    if (parsed instanceof Refusal) return withMessage(parsed);
    if (!check) return parsed;
    const value = field.read(parsed);
    let answer: unknown;
    try {
      answer = isMutable ? runAsRule(true, () => check(value)) : check(value);
    } catch (error) {
      return refusalFor(error, parsed, field, VALUES);
    }
    const refusal = answer !== true && refuseByCheck(value, answer);
    return refusal ? withMessage(refusal) : parsed;
  }

  function accept(input: unknown, source: Source, depth: number): unknown {
    if (storesInput && isExact(source) && input !== undefined && passes(tests, input)) return input;
    return acceptConverted(converter ? convert(input, source, depth) : input, source, depth);
  }

  return { accept, convert, acceptConverted, acceptFilled, finish };
}
