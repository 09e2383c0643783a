import { argumentError, assertArgument } from '../base/arguments.js';
import { pathText, readPath } from '../base/path.js';
import { type Class, LAYOUT } from '../base/protocol.js';
import type { ModelType } from '../instance/layout.js';
import type { Key } from '../issue/refusal.js';
import type { AnyModel } from '../model/types.js';
import { jsonPath } from './json-path.js';

/** What has issues: a `ValidationError`, also after its way through JSON. */
interface HasIssues {
  readonly issues: readonly {
    /** Its keys, or text such as `'lines[1].count'`. */
    readonly path: readonly Key[] | string;
    readonly code?: string;
    readonly message: string;
  }[];
}

/**
 * The messages of an error by path, for a form. Those of the whole are under `''`.
 * Without an error, as after a `safeParse` that succeeded, there are none.
 * A write or a repository names attributes; with `model`, those become the keys of its JSON.
 *
 * @example
 * const { error } = Order.safeParse({ lines: [{ product: 'Tea', price: 3, count: 0 }] });
 * error && a.messagesOf(error); // { 'lines[0].count': ['expected at least 1, got 0'] }
 */
export function messagesOf(
  error: HasIssues | undefined,
  model?: Class<AnyModel>,
): Record<string, string[]> {
  const layout = (model as ModelType | undefined)?.[LAYOUT];
  if (model !== undefined && !layout) throw argumentError('messagesOf', 'a model', model);
  const models = layout ? [layout] : [];
  if (error === undefined) return {};
  assertArgument(Array.isArray(error?.issues), 'messagesOf', 'expected a ValidationError');
  const byName = new Map<string, string[]>();
  for (const { path: given, code, message } of error.issues) {
    const path = typeof given === 'string' ? (readPath(given) ?? [given]) : given;
    // An unknown key is named as it was sent, even if an attribute is spelled so.
    const known = code === 'unknown' ? path.slice(0, -1) : path;
    const name = pathText([...jsonPath(models, known), ...path.slice(known.length)]);
    const messages = byName.get(name) ?? [];
    if (!messages.includes(message)) byName.set(name, [...messages, message]);
  }
  return Object.fromEntries(byName);
}
