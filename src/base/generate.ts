import { share } from './share.js';

/** Whether code may be generated. It turns false for good at the first refusal by the host. */
export const generation = /* @__PURE__ */ share('generation', { allowed: true, count: 0 });

/**
 * Runs `body` as a function whose variables are the entries of `scope`, and returns its result;
 * `undefined` where code generation is off or forbidden. Users' text belongs in `scope`, or in
 * `body` through `JSON.stringify`.
 */
export function generate<T>(label: string, scope: object, body: string): T | undefined {
  if (!generation.allowed) return undefined;
  // The count makes each source unique: V8 shares type feedback between equal sources.
  const url = `attrium/${label.replace(/\W/g, '_')}.${generation.count++}.js`;
  let run: (...values: unknown[]) => T;
  try {
    run = new Function(
      ...Object.keys(scope),
      `'use strict';${body}\n//# sourceURL=${url}`,
    ) as never;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    generation.allowed = false;
    return undefined;
  }
  return run(...Object.values(scope));
}
