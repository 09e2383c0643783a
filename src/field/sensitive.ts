// Keeps the plain values of secrets out of issues.
import { isDate, isPlainObject } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { type Problem, Refusal } from '../issue/refusal.js';
import type { FieldTable, Kind, RuntimeField } from './kind.js';
import { LOAD_RELATIVE } from './symbols.js';
import { anyPart } from './traits.js';

/** A message that shares this many characters in a row with a value may be quoting a piece of it. */
const PIECE = 4;

/** The parts of an object as a callback can read them, with the keys that are data. */
function contentOf(object: object): unknown[] {
  const fields = (object as { [LAYOUT]?: FieldTable })[LAYOUT]?.storedFields;
  if (fields) {
    return fields.flatMap((field) => {
      try {
        return [field.read(field.held(object), object)];
      } catch {
        // An invariant may run on a stand-in, which lacks the values that were refused.
        return [];
      }
    });
  }
  if (isDate(object)) return [object.toJSON(), String(object), object.toLocaleString(), +object];
  if (Symbol.iterator in object) return [...(object as Iterable<unknown>)];
  if (isPlainObject(object)) return Object.entries(object);
  return [...Object.values(object as Properties), String(object)];
}

/** The simple values inside `values`, at any depth, as text. */
export function textsIn(values: readonly unknown[]): Set<string> {
  const texts = new Set<string>();
  const found = new Set(values);
  for (const value of found) {
    if (value == null || value === '') continue;
    if (typeof value === 'object') for (const part of contentOf(value)) found.add(part);
    else texts.add(String(value));
  }
  return texts;
}

/** Whether the message from a `check` or an invariant has in it a piece of what that was given. */
function quotesValue({ code, message, value }: Problem): boolean {
  if (!message || (code !== 'check' && code !== 'invariant')) return false;
  // Bytes have too many spellings to look for.
  if (ArrayBuffer.isView(value)) return true;
  const words = message.toLowerCase();
  return [...textsIn([value])].some((text) => {
    const lower = text.toLowerCase();
    for (let start = 0; start <= Math.max(lower.length - PIECE, 0); start++) {
      if (words.includes(lower.slice(start, start + PIECE))) return true;
    }
    return false;
  });
}

function removeValue(problem: Problem): void {
  if (problem.code === 'convert') problem.stock = 'cannot be converted';
  if (problem.code === 'schema') problem.stock = 'refused by its schema';
  if (problem.code === 'check') problem.stock = 'expected a value that passes the check';
  problem.stock ??= `expected ${problem.expected}`;
  problem.value = undefined;
}

/** The `conceal` of a kind that is or holds a secret. */
export function conceal<Result>(field: RuntimeField, step: () => Result): Result {
  const outer = loading.sensitiveAttribute;
  loading.sensitiveAttribute = field.name || outer;
  try {
    const result = step();
    // A kind that only holds a secret has seen to its problems, by `hideInput`.
    for (const problem of result instanceof Refusal && !field.spec.parts ? result.problems : []) {
      if (quotesValue(problem)) problem.message = undefined;
      removeValue(problem);
      problem.isInside ||= problem.path.length > 0;
      problem.path = [];
    }
    return result;
  } finally {
    loading.sensitiveAttribute = outer;
  }
}

/** A function that tells whether `test` holds for a field or a part of it, at any depth. */
function partFinder(test: (part: RuntimeField) => unknown): (field: RuntimeField) => boolean {
  // Only a no is kept: a yes may come from a `ref` whose target does not exist yet.
  const without = new WeakSet<Kind>();
  return (field) => {
    if (without.has(field.spec)) return false;
    const isFound = anyPart(field, test, ({ spec }) => spec.parts?.());
    if (!isFound) without.add(field.spec);
    return isFound;
  };
}

/** The `findSecret` of the kinds that are made of others. It looks behind references too. */
export const findSecret = /* @__PURE__ */ partFinder((part) => part.sensitive);

/** Whether input for a field may have a secret in it, or a value that a derived model leaves out. */
export const isConfidential = /* @__PURE__ */ partFinder(
  (part) => part.sensitive || part.spec.model?.prototype[LOAD_RELATIVE],
);

/**
 * Their `hideInput`. What is refused in place of something that holds a secret is often its JSON,
 * not yet parsed. The problems of the parts stay as they are: those have seen to their own.
 */
export function hideInput(field: RuntimeField, { problems }: Refusal): void {
  const own = problems.filter(({ path }) => !path.length);
  if (own.length && isConfidential(field)) own.forEach(removeValue);
}
