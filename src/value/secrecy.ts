// Which fields hold a secret, and how its plain value is kept out of issues.

import { isDate, isPlainObject } from '../base/data.js';
import { LAYOUT, type Properties } from '../base/protocol.js';
import { loading } from '../base/state.js';
import { type Problem, Refusal, refuse, refuseWith } from '../issue/refusal.js';
import { anyPart, leafOf, modelOf } from './parts.js';
import type { FieldTable, ModelSpec, Parse, RuntimeField, Spec } from './spec.js';
import { LOAD_RELATIVE } from './symbols.js';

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
        // An invariant may run on a probe, which lacks the values that were refused.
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

/** Runs `step` with `name` as the current attribute. A secret binds its envelope to that name. */
export function underAttribute<Result>(name: string, step: () => Result): Result {
  const outer = loading.sensitiveAttribute;
  loading.sensitiveAttribute = name || outer;
  try {
    return step();
  } finally {
    loading.sensitiveAttribute = outer;
  }
}

/** Runs a step of a sensitive field under the name of its attribute, and cleans what it refuses. */
function conceal(field: RuntimeField, step: () => unknown): unknown {
  const result = underAttribute(field.name, step);
  // Where a field only holds a secret, that one has cleaned its own problems.
  for (const problem of result instanceof Refusal && leafOf(field) ? result.problems : []) {
    if (quotesValue(problem)) problem.message = undefined;
    removeValue(problem);
    problem.isInside ||= problem.path.length > 0;
    problem.path = [];
  }
  return result;
}

/** A function that tells whether `test` holds for a field or a part of it, at any depth. */
function partFinder(test: (part: RuntimeField) => unknown): (field: RuntimeField) => boolean {
  // Only the answer `false` is cached: `true` may come from a `ref` whose target does not exist
  // yet.
  const without = new WeakSet<Spec>();
  return (field) => {
    if (without.has(field.spec)) return false;
    const isFound = anyPart(field, test);
    if (!isFound) without.add(field.spec);
    return isFound;
  };
}

/** Whether a field is or holds a secret, behind a `ref` too. */
export const holdsSecret = /* @__PURE__ */ partFinder((part) => part.sensitive);

/** Whether input for a field may have a secret in it, or a value that a derived model leaves out. */
const isConfidential = /* @__PURE__ */ partFinder(
  (part) => part.sensitive || modelOf(part)?.prototype[LOAD_RELATIVE],
);

/**
 * Takes the input out of a result, if that is the refusal of a whole value which may hold a secret:
 * such input is often the value's JSON, not yet parsed.
 */
export function hideInput<Result>(field: RuntimeField, result: Result): Result {
  const own = result instanceof Refusal ? result.problems.filter(({ path }) => !path.length) : [];
  if (own.length && isConfidential(field)) own.forEach(removeValue);
  return result;
}

/** Refuses input that is no record of the values of a model, and shows it only if that is safe. */
export function refuseRecord(model: ModelSpec['model'], expected: string, input: unknown): Refusal {
  return model.prototype[LOAD_RELATIVE] || model[LAYOUT].fields.some(holdsSecret)
    ? refuseWith('type', `expected ${expected}`, 'object')
    : refuse('type', expected, input, 'object');
}

/** Wraps the steps of a field that is a secret or may hold one, so that none gives it away. */
export function guardSteps(field: RuntimeField): void {
  for (const name of leafOf(field)
    ? []
    : (['accept', 'acceptConverted', 'acceptFilled'] as const)) {
    const step = field[name];
    const hiding: Parse = (input, source, depth) => hideInput(field, step(input, source, depth));
    Object.assign(field, { [name]: hiding });
  }
  for (const name of field.sensitive ? (['accept', 'finish', 'toJson'] as const) : []) {
    const step = field[name] as (...args: unknown[]) => unknown;
    Object.assign(field, { [name]: (...args: unknown[]) => conceal(field, () => step(...args)) });
  }
}
