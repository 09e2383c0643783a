import { loading } from '../base/state.js';
import { type Problem, Refusal } from '../issue/refusal.js';
import type { RuntimeField } from './kind.js';

/** Whether the user's `check` has put the value into its message. */
function quotesValue({ code, message, value }: Problem): boolean {
  const quotable = value !== undefined && value !== '' && Object(value) !== value;
  return code === 'check' && quotable && !!message?.includes(String(value));
}

function removeValue(problem: Problem): void {
  if (problem.code === 'convert') problem.stock = 'cannot be converted';
  if (problem.code === 'schema') problem.stock = 'refused by its schema';
  if (problem.code === 'check') problem.stock = 'expected a value that passes the check';
  if (quotesValue(problem)) problem.message = undefined;
  problem.stock ??= `expected ${problem.expected}`;
  problem.value = undefined;
  problem.path = [];
}

/**
 * The `conceal` of a kind that is or holds a secret. Where it only holds one, the problems of its
 * parts stay as they are: those parts have seen to their own.
 */
export function conceal<Result>(field: RuntimeField, step: () => Result): Result {
  const outer = loading.sensitiveAttribute;
  loading.sensitiveAttribute = field.name || outer;
  try {
    const result = step();
    for (const problem of result instanceof Refusal ? result.problems : []) {
      if (!field.spec.parts || !problem.path.length) removeValue(problem);
    }
    return result;
  } finally {
    loading.sensitiveAttribute = outer;
  }
}
