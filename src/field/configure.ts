import { generation } from '../descriptor/generate.js';
import { demand, readOptions } from './options.js';
import { type Messages, wording } from './validation-error.js';

/** What `configure` can change. */
export interface Configuration {
  /** `false` generates no code, and does not try to, for classes declared from now on. */
  compile?: boolean;
  /** Replaces stock messages, by issue code. Each call replaces the set before; `{}` resets. */
  messages?: Messages;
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
  for (const [code, message] of Object.entries(messages ?? {})) {
    const usable = ['string', 'function', 'undefined'].includes(typeof message);
    demand(usable, 'configure', `messages.${code}: expected text or a function`);
  }
  if (compile !== undefined) generation.allowed = compile;
  if (messages) wording.messages = { ...messages };
}
