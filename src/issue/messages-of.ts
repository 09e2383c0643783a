import { assertArgument } from '../base/arguments.js';
import type { Key } from './refusal.js';

/** What has issues: a `ValidationError`, also after its way through JSON. */
interface HasIssues {
  readonly issues: readonly { readonly path: readonly Key[]; readonly message: string }[];
}

/** A path as the name of a form's input. A key that would read as several steps is quoted. */
function inputName(path: readonly Key[]): string {
  const steps = path.map((key, index) => {
    if (typeof key === 'number' || !/^[^.[\]]+$/.test(key)) return `[${JSON.stringify(key)}]`;
    return index ? `.${key}` : key;
  });
  return steps.join('');
}

/**
 * The messages of an error by path, for a form. Those of the whole are under `''`.
 * Without an error, as after a `safeParse` that succeeded, there are none.
 *
 * @example
 * a.messagesOf(error) // { 'lines[1].count': ['expected at least 1, got 0'] }
 */
export function messagesOf(error: HasIssues | undefined): Record<string, string[]> {
  if (error === undefined) return {};
  assertArgument(Array.isArray(error?.issues), 'messagesOf', 'expected a ValidationError');
  const byName = new Map<string, string[]>();
  for (const { path, message } of error.issues) {
    const name = inputName(path);
    const messages = byName.get(name) ?? [];
    if (!messages.includes(message)) byName.set(name, [...messages, message]);
  }
  return Object.fromEntries(byName);
}
