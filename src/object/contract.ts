import { assertFunction } from '../base/arguments.js';
import { isBranded } from '../base/attribute-error.js';
import { readOptions } from '../base/options.js';
import { type Class, nameOf, UNATTACHED } from '../base/protocol.js';
import { cut } from '../base/show.js';

const CONTRACT_ERROR = Symbol.for('attrium.ContractError');

/** A precondition or postcondition of a `contract` did not hold. */
export class ContractError extends Error {
  override name = 'ContractError';
  /** `'pre'` blames the caller, and `'post'` the method. */
  readonly condition: 'pre' | 'post';

  constructor(message: string, condition: 'pre' | 'post') {
    super(message);
    this.condition = condition;
    Object.defineProperty(this, CONTRACT_ERROR, {});
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` may be a subclass
    return isBranded(value, CONTRACT_ERROR, this, ContractError);
  }
}

/** `true`, `false`, or the reason for a refusal, as for `check` and invariants. */
type Answer = boolean | string;

/** Only a method that gives a promise can wait for a condition. */
type Verdict<Result> = Result extends PromiseLike<unknown> ? Answer | Promise<Answer> : Answer;

interface Conditions<This, Args extends unknown[], Result> {
  pre?: (this: This, ...args: Args) => Verdict<Result>;
  post?: (this: This, result: Awaited<Result>, ...args: Args) => Verdict<Result>;
}

/** A checked method. It is also a descriptor that gives that method, as Python's functions are. */
export interface Contract<This, Args extends unknown[], Result> {
  (this: This, ...args: Args): Result;
  get(instance: This, owner: Class): (...args: Args) => Result;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Goes on with a value at once, or when it has arrived. */
function whenReady(value: unknown, proceed: (value: unknown) => unknown): unknown {
  const isPromise = typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
  return isPromise ? Promise.resolve(value).then(proceed) : proceed(value);
}

function excerptOf(condition: Method): string {
  return cut(String(condition).replace(/\s+/g, ' '));
}

function enforce(method: Method, conditions: { pre?: Method; post?: Method }): Method {
  let attribute: string | undefined;

  function check(kind: 'pre' | 'post', self: unknown, args: unknown[]): unknown {
    const condition = conditions[kind];
    if (!condition) return undefined;
    return whenReady(condition.apply(self, args), (holds) => {
      if (holds && typeof holds !== 'string') return;
      const name = attribute ?? (method.name || 'anonymous');
      const where = self == null ? name : `${nameOf(self)}.${name}`;
      throw new ContractError(
        `${where}: ${kind}condition failed: ${holds || excerptOf(condition)}`,
        kind,
      );
    });
  }

  function run(this: unknown, ...args: unknown[]): unknown {
    return whenReady(check('pre', this, args), () => {
      const outcome = method.apply(this, args);
      if (!conditions.post) return outcome;
      return whenReady(outcome, (result) =>
        whenReady(check('post', this, [result, ...args]), () => result),
      );
    });
  }

  // An async method never throws, so its callers get a failed precondition as a rejection.
  async function runAsync(this: unknown, ...args: unknown[]): Promise<unknown> {
    return run.apply(this, args);
  }

  const checked = Reflect.get(method, Symbol.toStringTag) === 'AsyncFunction' ? runAsync : run;
  Object.defineProperties(checked, {
    name: { value: method.name },
    length: { value: method.length },
  });
  return Object.assign(checked, {
    get: () => checked,
    setName(_owner: Class, name: string) {
      attribute = name;
    },
    [UNATTACHED]: () => (attribute === undefined ? checked : enforce(method, conditions)),
  });
}

/**
 * A method that checks `pre(...args)` before it runs and `post(result, ...args)` afterwards, both
 * with its `this`. A false one throws `ContractError`. For a promise, `post` gets what it resolves to.
 *
 * @example
 * const root = a.contract(Math.sqrt, { pre: (x) => x >= 0, post: (result) => result >= 0 });
 */
export function contract<This, Args extends unknown[], Result>(
  method: (this: This, ...args: Args) => Result,
  // `Parameters` stands in for `NoInfer`, which would make a condition list every argument.
  conditions: Conditions<This, Parameters<(...args: Args) => void>, NoInfer<Result>>,
): Contract<This, Args, Result>;
export function contract(method: Method, conditions: { pre?: Method; post?: Method }): Method {
  assertFunction('contract', method);
  readOptions('contract', conditions, { pre: 'function', post: 'function' });
  return enforce(method, { ...conditions });
}
