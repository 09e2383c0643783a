import { readOptions } from '../base/options.js';
import { settings } from '../base/state.js';
import { ISSUE_CODES } from './refusal.js';
import { type StockMessages, wording } from './validation-error.js';

/** What `configure` can change. */
export interface Configuration {
  /** `false` generates no code, and does not try to, for classes declared from now on. */
  compile?: boolean;
  /** Replaces stock messages, by issue code. Each call replaces the set before; `{}` resets. */
  messages?: StockMessages;
}

/**
 * Changes the settings of the whole program.
 *
 * @example
 * a.configure({ messages: { min: ({ limit }) => `mindestens ${limit}` } })
 */
export function configure(configuration: Configuration): void {
  const types = { compile: 'boolean', messages: 'object' };
  const { compile, messages } = readOptions('configure', configuration, types);
  const codes = [...ISSUE_CODES, 'reference'];
  const wordings = Object.fromEntries(codes.map((code) => [code, 'string|function']));
  const checked = readOptions('configure messages', messages, wordings);
  if (compile !== undefined) settings.compile = compile;
  if (messages) wording.messages = checked;
}
