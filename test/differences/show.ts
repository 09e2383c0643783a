// Values and errors as text, with only what the public API lets a program see.
import * as a from 'attrium';
import { Secret } from 'attrium/secret';

/** The classes that a program has declared. Their instances are never taken apart by key. */
export const declared = new WeakSet<object>();

export function isInstance(value): boolean {
  const Class = Object.getPrototypeOf(value)?.constructor;
  return declared.has(Class) || typeof Class?.safeParse === 'function';
}

const isField = (value) => typeof value.describe === 'function' && typeof value.kind === 'string';

interface View {
  /** Names for objects, which show in place of their content. */
  names?: Map<object, string>;
  /** Read each attribute of an instance. Otherwise it shows as its JSON, which hands out no part. */
  reads?: boolean;
}

/** The text that `run` returns, or what it throws. */
export function orError(run: () => string): string {
  try {
    return run();
  } catch (error) {
    return `throws ${showError(error)}`;
  }
}

/** A value with its types, its classes, the order of its keys, and whether it is frozen. */
export function show(value, view: View = {}, above: object[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return declared.has(value) ? `class ${value.name}` : 'function';
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value);
  if (view.names?.has(value)) return view.names.get(value);
  if (above.includes(value)) return 'cycle';
  if (value instanceof Date) return `Date(${value.getTime()})`;
  if (value instanceof Error) return showError(value, view);
  if (value instanceof Secret) return 'Secret';
  if (value instanceof RegExp || value instanceof Uint8Array)
    return `${value.constructor.name}(${value})`;
  if (value[Symbol.toStringTag]?.startsWith('Temporal.')) return `Temporal(${value})`;

  const inner = (part) => show(part, view, [...above, value]);
  const list = (keys: string[]) =>
    keys.map((key) => `${key}: ${orError(() => inner(value[key]))}`).join(', ');
  if (isInstance(value)) {
    const { name } = value.constructor;
    if (!view.reads) return `${name} ${orError(() => inner(value.toJSON?.()))}`;
    return `${name} { ${list(a.attributesOf(value).map((attribute) => attribute.name))} }`;
  }
  if (isField(value)) return `Field(${value.describe()})`;
  const frozen = Object.isFrozen(value) ? 'frozen ' : '';
  if (Array.isArray(value)) return `${frozen}[${Array.from(value, inner).join(', ')}]`;
  const prototype = Object.getPrototypeOf(value);
  const label = prototype === Object.prototype ? '' : `${prototype?.constructor.name ?? 'bare'} `;
  return `${frozen}${label}{ ${list(Object.keys(value))} }`;
}

/** An error with its classes, its message, and all that its issues say. */
export function showError(error, view: View = {}): string {
  if (!(error instanceof Error)) return show(error, view);
  const classes = {
    ValidationError: a.ValidationError,
    AttributeError: a.AttributeError,
    TypeError,
  };
  const is = Object.keys(classes).filter((name) => error instanceof classes[name]);
  const details = ['issues', 'truncated', 'errors', 'cause']
    .filter((key) => error[key] !== undefined)
    .map(
      (key) => ` ${key}: ${show(key === 'issues' ? error.issues.map(sorted) : error[key], view)}`,
    );
  return `${error.name} (${is.join(', ')}) ${JSON.stringify(error.message)}${details.join('')}`;
}

/** The order of an issue's keys means nothing. */
const sorted = (issue: object) =>
  Object.fromEntries(Object.entries(issue).sort(([one], [other]) => (one < other ? -1 : 1)));
