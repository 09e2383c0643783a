import { readOptions } from '../base/options.js';
import { settings } from '../base/state.js';
import { readMessages, type StockMessages, wording } from './validation-error.js';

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
  const checked = readMessages('configure messages', messages);
  if (compile !== undefined) settings.compile = compile;
  if (messages) wording.messages = checked;
}
