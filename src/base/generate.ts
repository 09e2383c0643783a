import type { Properties } from './protocol.js';
import { settings } from './state.js';

/** Puts each line at the depth of its braces, for whoever meets the code in a debugger. */
function indent(code: string): string {
  let depth = 0;
  return code.replace(/^\s*(.+)/gm, (_match, line: string) => {
    if (line.startsWith('}')) depth--;
    return '  '.repeat(line.endsWith('{') ? depth++ : depth) + line;
  });
}

/**
 * The variables of a piece of generated code. Users' text enters the code as a variable, or as a
 * `literal`.
 */
export class Scope {
  readonly #variables: Properties;
  #count = 0;

  /** `variables` are those that the code calls by their own names. */
  constructor(variables: Properties = {}) {
    this.#variables = variables;
  }

  /** A new identifier that looks like `hint`. */
  name(hint: string): string {
    return `${hint.replace(/^(?=\d)|\W/g, '_')}_${this.#count++}`;
  }

  /** The name of a new variable that holds `value`. */
  bind(hint: string, value: unknown): string {
    const name = this.name(hint);
    this.#variables[name] = value;
    return name;
  }

  /** Runs `body` as a function and returns its result; `undefined` if the host forbids that. */
  run<Result>(label: string, body: string): Result | undefined {
    if (settings.isCompileForbidden) return undefined;
    // The count makes each source unique: V8 shares type feedback between equal sources.
    const url = `attrium/${label.replace(/\W/g, '_')}.${settings.generatedCount++}.js`;
    const source = `'use strict';\n${indent(body)}\n//# sourceURL=${url}`;
    let run: (...values: unknown[]) => Result;
    try {
      run = new Function(...Object.keys(this.#variables), source) as never;
    } catch (error) {
      if (error instanceof SyntaxError) throw error;
      settings.isCompileForbidden = true;
      return undefined;
    }
    return run(...Object.values(this.#variables));
  }
}

/** A string, number, boolean or `null` as code on one line. */
export function literal(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u2028\u2029]/g,
    (separator) => `\\u${separator.charCodeAt(0).toString(16)}`,
  );
}

/** Runs `body` with `variables`, and returns its result; `undefined` where generation is off. */
export function generate<Result>(
  label: string,
  variables: Properties,
  body: string,
): Result | undefined {
  return settings.compile ? new Scope(variables).run(label, body) : undefined;
}
