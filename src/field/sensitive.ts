import { share } from '../base/share.js';
import { type Problem, Refusal } from '../issue/refusal.js';
import { checkDefault, FIELD, RuntimeField } from './field.js';
import type { Source } from './kind.js';

/** The attribute whose sensitive value is being parsed or written, however deep the value lies. */
export const current = /* @__PURE__ */ share('sensitive', { attribute: '' });

function within(field: RuntimeField, run: () => unknown): unknown {
  const outer = current.attribute;
  current.attribute = field.name || outer;
  try {
    return run();
  } finally {
    current.attribute = outer;
  }
}

/** Whether the user's `check` has put the value into its message. */
function quotesValue({ code, message, value }: Problem): boolean {
  const quotable = value !== undefined && value !== '' && Object(value) !== value;
  return code === 'check' && quotable && !!message?.includes(String(value));
}

/** Takes the value out of the problems. A container's parts have seen to their own. */
function conceal<Result>(result: Result, whole: boolean): Result {
  for (const problem of result instanceof Refusal ? result.problems : []) {
    if (!whole && problem.path.length) continue;
    if (problem.code === 'convert') problem.stock = 'cannot be converted';
    if (problem.code === 'schema') problem.stock = 'refused by its schema';
    if (problem.code === 'check') problem.stock = 'expected a value that passes the check';
    if (quotesValue(problem)) problem.message = undefined;
    problem.stock ??= `expected ${problem.expected}`;
    problem.value = undefined;
    problem.path = [];
  }
  return result;
}

/**
 * Makes a field keep its input out of issues: all of it, or where it only holds a secret. It checks
 * a fixed default, and then hides it from whoever prints the options.
 */
export function makeSensitive(field: RuntimeField, whole: boolean): RuntimeField {
  const { accept, check, toJson } = RuntimeField.prototype;
  Object.assign(field, {
    sensitive: true,
    accept(this: RuntimeField, input: unknown, source: Source, depth: number): unknown {
      return conceal(
        within(this, () => accept.call(this, input, source, depth)),
        whole,
      );
    },
    check(this: RuntimeField, stored: unknown): Refusal | undefined {
      return conceal(check.call(this, stored), whole);
    },
    toJson(this: RuntimeField, stored: unknown, depth: number): unknown {
      return within(this, () => toJson.call(this, stored, depth));
    },
  });
  const { options, makeDefault } = checkDefault(field);
  return Object.assign(field, makeDefault && { options: { ...options, default: makeDefault } });
}

/**
 * A field as a part of another. A sensitive one is copied: it may serve an attribute too, now or
 * later, and that name must not take the place of its container's in an envelope.
 */
export function asPart(field: RuntimeField): RuntimeField {
  if (!field.sensitive) return field;
  return Object.assign(new RuntimeField(field.spec, field.options), field, {
    name: '',
    slot: FIELD,
  });
}
