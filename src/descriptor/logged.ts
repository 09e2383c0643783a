import { assertFunction } from '../base/arguments.js';
import {
  type Class,
  classOf,
  type Descriptor,
  UNATTACHED,
  unattached,
  WRAPPED,
} from '../base/protocol.js';
import { assertDescriptor, INSTALLED, type Installable } from './install.js';
import { innermost } from './lookup.js';
import { FORGET, type Forgetful } from './unset.js';

/** One read, write or deletion that has succeeded. */
export interface LogEntry {
  readonly action: 'get' | 'set' | 'delete';
  /** The class of the instance. */
  readonly owner: Class;
  readonly name: string;
  /** What was read or written; `undefined` for a deletion. */
  readonly value: unknown;
}

type Inner = Forgetful & Installable;

function wrap(inner: Inner, log: (entry: LogEntry) => void): Descriptor {
  const core = innermost(inner);
  let name: string | undefined;
  const report = (action: LogEntry['action'], instance: unknown, value?: unknown) => {
    log({ action, owner: classOf(instance), name: name ?? '', value });
    return value;
  };

  // The wrapper has just the hooks of the inner descriptor, and so the same precedence.
  const wrapper: Inner & Record<symbol, unknown> = {
    doc: inner.doc,
    setName(owner, attribute) {
      name = attribute;
      inner.setName?.(owner, attribute);
    },
    [WRAPPED]: inner,
    [INSTALLED]: inner[INSTALLED]?.bind(inner),
    [UNATTACHED]() {
      const free = unattached(inner);
      return name === undefined && free === inner ? wrapper : wrap(free, log);
    },
  };
  if (inner.get) {
    wrapper.get = (instance, owner) => report('get', instance, inner.get?.(instance, owner));
  }
  if (inner.set) {
    wrapper.set = (instance, value) => {
      inner.set?.(instance, value);
      // The input of a field may be, or hold, a secret in the clear. What it stored is safe to show.
      report('set', instance, isField(core) ? core.get?.(instance, classOf(instance)) : value);
    };
  }
  for (const hook of ['delete', FORGET] as const) {
    if (!inner[hook]) continue;
    wrapper[hook] = (instance: unknown) => {
      inner[hook]?.(instance);
      report('delete', instance);
    };
  }
  return wrapper;
}

function isField(descriptor: Descriptor): boolean {
  return 'sensitive' in descriptor;
}

/**
 * Reports each read, write and deletion of a descriptor or field to `log`, once it has succeeded.
 *
 * @example
 * a.define(Person, { age: a.logged(a.integer({ min: 0 }), console.log) });
 */
// biome-ignore lint/suspicious/noExplicitAny: a constraint that every descriptor must meet
export function logged<D extends Descriptor<any, any>>(
  descriptor: D,
  log: (entry: LogEntry) => void,
): D {
  assertDescriptor(logged, 'descriptor', descriptor);
  assertFunction('logged', log);
  // It stands wherever the inner descriptor can, and gives its attribute the same type.
  return wrap(descriptor, log) as D;
}
