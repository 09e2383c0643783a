// The values that a schema shows: a field's default and its examples.

import { assertArgument } from '../base/arguments.js';
import { Refusal } from '../issue/refusal.js';
import { toError } from '../issue/validation-error.js';
import { holdsSecret } from '../value/secrecy.js';
import { VALUES } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { copyOf } from './subschemas.js';

/** What `write` gives, unless that is no JSON: `unknown` and other libraries' schemas hold anything. */
function ifJson(write: () => unknown): unknown {
  try {
    return copyOf(write());
  } catch {
    return undefined;
  }
}

/** The JSON for input that a field takes, and of which it has made `stored`. */
function sampleOf(
  field: RuntimeField,
  input: unknown,
  stored: unknown,
  io: 'input' | 'output',
): unknown {
  const { convert, takes } = field.options;
  const isSecret = holdsSecret(field);
  if (io === 'output') return isSecret ? undefined : ifJson(() => field.toJson(stored, 0));
  if (takes && input !== null) return sampleOf(takes, input, takes.accept(input, VALUES, 0), io);
  // A field with `convert` or a secret writes other JSON than it takes, so the input itself is
  // shown.
  return ifJson(() => (convert || isSecret ? input : field.toJson(stored, 0)));
}

/** A fixed default in JSON form. A factory is not called: it may count, or tell the time. */
export function defaultOf(field: RuntimeField, io: 'input' | 'output'): unknown {
  const given = field.options.default;
  if (given === undefined || typeof given === 'function' || holdsSecret(field)) return undefined;
  const stored = field.accept(undefined, VALUES, 0);
  return stored instanceof Refusal ? undefined : sampleOf(field, given, stored, io);
}

function exampleOf(field: RuntimeField, example: unknown, io: 'input' | 'output'): unknown {
  const stored = field.accept(example, VALUES, 0);
  const problem = stored instanceof Refusal && toError(field, stored).issues[0]?.message;
  assertArgument(!problem, field.name || field.kind, `an example is refused: ${problem}`);
  return sampleOf(field, example, stored, io);
}

/** The examples of a field, as they come in JSON or as they are written there. */
export function examplesOf(field: RuntimeField, io: 'input' | 'output'): unknown[] | undefined {
  const all = field.options.examples?.map((example) => exampleOf(field, example, io));
  const shown = all?.filter((example) => example !== undefined);
  return shown?.length ? shown : undefined;
}
