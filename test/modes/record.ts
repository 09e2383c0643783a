// What a program can tell of a run: results, errors, and how often its own code was called.
import * as a from 'attrium';

const isInstance = (value) => typeof value.constructor?.safeParse === 'function';

/** A value as text, with its types, its classes and the order of its keys. */
export function render(value): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (Array.isArray(value)) return `[${Array.from(value, render).join(', ')}]`;
  const names = isInstance(value)
    ? a.attributesOf(value).map(({ name }) => name)
    : Object.keys(value);
  const parts = names.map((name) => `${name}: ${render(value[name])}`);
  return `${value.constructor?.name ?? ''} { ${parts.join(', ')} }`;
}

function renderError(error): string {
  if (!(error instanceof a.ValidationError)) return `${error.name}: ${error.message}`;
  const { name, message, issues, truncated } = error;
  return `${name}: ${message} ${render({ issues, truncated })}`;
}

export class Recorder {
  readonly entries: { step: string; accepted: boolean; result: string; calls: object }[] = [];
  private calls: Record<string, number> = {};
  private callbacks = 0;

  /** A callback that is counted each time that it runs. */
  counted(name: string, callback) {
    const label = `${name} ${this.callbacks++}`;
    return (...args) => {
      this.calls[label] = (this.calls[label] ?? 0) + 1;
      return callback(...args);
    };
  }

  /** The same data, with counted getters in place of the values of its records and arrays. */
  withGetters(data, path = 'input') {
    if (!Array.isArray(data) && data?.constructor !== Object) return data;
    const copy = Array.isArray(data) ? [] : {};
    for (const key of Object.keys(data)) {
      const value = this.withGetters(data[key], `${path}.${key}`);
      const get = this.counted(`${path}.${key}`, () => value);
      Object.defineProperty(copy, key, { get, enumerable: true, configurable: true });
    }
    return copy;
  }

  /** Runs a step and enters what came of it. Returns its result, unless it threw. */
  record(step: string, run: () => unknown) {
    const calls = (this.calls = {});
    let value: unknown;
    try {
      value = run();
    } catch (error) {
      this.calls = {};
      this.entries.push({ step, accepted: false, result: renderError(error), calls });
      return undefined;
    }
    this.calls = {};
    this.entries.push({ step, accepted: true, result: render(value), calls });
    return value;
  }
}
