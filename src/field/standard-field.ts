import { assertArgument } from '../base/arguments.js';
import { isBuiltIn, isPlainObject } from '../base/data.js';
import { cut, show } from '../base/show.js';
import { MAX_ISSUES, missing, type Problem, Refusal, refuse } from '../issue/refusal.js';
import { asDoubles, hasHugeNumber } from '../json/inexact-numbers.js';
import { GROUP } from '../text/cells.js';
import { clone, copyInput } from '../value/clone.js';
import type { Source } from '../value/source.js';
import type { RuntimeField } from '../value/spec.js';
import { createLeaf } from './field.js';

/** A problem, as the Standard Schema interface reports it. */
export interface StandardIssue {
  readonly message: string;
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined;
}

/** What a Standard Schema answers. */
export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** A schema of any library that follows Standard Schema, version 1. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** Some libraries quote the whole input in a message, so its length has a limit here. */
const MAX_MESSAGE = 300;

function toProblem({ message, path = [] }: StandardIssue): Problem {
  const keys = Array.from(path).flatMap((step) => {
    // The key of a `Map` can be anything, and an item of a `Set` has none.
    const key: unknown = typeof step === 'object' ? step?.key : step;
    if (key == null) return [];
    return typeof key === 'string' || typeof key === 'number' ? key : show(key);
  });
  return { path: keys, code: 'schema', stock: cut(message, MAX_MESSAGE) };
}

/** A schema of another library as a field. Its results are held as frozen copies. */
export function standardField(schema: StandardSchema): RuntimeField {
  const standard = schema['~standard'];
  /** Results that hold a `Date`, `Map` or `Set`, which freezing does not protect: each read gets a copy. */
  const unfreezable = new WeakSet<object>();

  function seal(value: unknown, depth: number): unknown {
    let exposed = false;
    const copy = clone(value, depth, (part) => {
      exposed ||= isBuiltIn(part);
      if (Array.isArray(part) || isPlainObject(part)) Object.freeze(part);
    });
    if (exposed) unfreezable.add(copy as object);
    return copy;
  }

  function parse(input: unknown, source: Source, depth: number): unknown {
    // No shape is known that would tell what `a[b][c]` means, and the schema might strip the key.
    if (GROUP in Object(input) && /[.[]/.test(`${Object.keys(input as object)}`))
      return refuse('type', 'one level of keys', input);
    // The schema gets a copy: each getter runs once, and a cycle never reaches it.
    const copy = copyInput(input, depth);
    if (copy instanceof Refusal) return copy;
    // The schema gets a long integer as a bigint, unless this rounds it. It may well strip it.
    const doubles = source.shape === 'inexact' ? asDoubles(copy, source) : copy;
    const isLost = doubles instanceof Refusal;
    const result = standard.validate(isLost ? copy : doubles);
    if ('then' in result) {
      result.then(undefined, () => {});
      // Zod answers with a promise when one of its callbacks throws, too.
      const problem = 'an async schema cannot guard a write, nor one whose callback throws';
      assertArgument(false, `${standard.vendor} schema`, problem);
    }
    const { issues } = result;
    if (!issues) return isLost && hasHugeNumber(result.value) ? doubles : seal(result.value, depth);
    if (input === undefined) return missing();
    const problems = Array.from(issues).slice(0, MAX_ISSUES + 1);
    return new Refusal(problems.map(toProblem), problems.length > MAX_ISSUES);
  }

  return createLeaf(
    {
      kind: 'schema',
      standard: schema,
      takesUndefined: true,
      parse,
      read: (stored: object) => (unfreezable.has(stored) ? seal(stored, 0) : stored),
      toJson: clone,
    },
    {},
  );
}
