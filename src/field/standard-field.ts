import { createField, type Engine } from './field.js';
import { demand } from './options.js';
import { clone, isBuiltIn, isPlain } from './plain.js';
import { type Key, missing, type Problem, Refusal, tooDeep } from './refusal.js';
import { ValidationError } from './validation-error.js';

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

function toProblem({ message, path = [] }: StandardIssue): Problem {
  const keys = Array.from(path, (step) => (typeof step === 'object' ? step.key : step) as Key);
  return { path: keys, code: 'schema', stock: message };
}

/** A schema of another library as a field. Its results are held as frozen copies. */
export function standardField(schema: StandardSchema): Engine {
  const standard = schema['~standard'];
  /** Results that hold a `Date`, `Map` or `Set`, which freezing does not protect: each read gets a copy. */
  const unfreezable = new WeakSet<object>();

  function seal(value: unknown, depth: number): unknown {
    let exposed = false;
    const copy = clone(value, depth, (part) => {
      exposed ||= isBuiltIn(part);
      if (Array.isArray(part) || isPlain(part)) Object.freeze(part);
    });
    if (exposed) unfreezable.add(copy as object);
    return copy;
  }

  function parse(input: unknown, _source: unknown, depth: number): unknown {
    const result = standard.validate(input);
    if ('then' in result) {
      result.then(undefined, () => {});
      demand(false, `${standard.vendor} schema`, 'an async schema cannot guard a write');
    }
    if (result.issues) {
      return input === undefined ? missing() : new Refusal(Array.from(result.issues, toProblem));
    }
    try {
      return seal(result.value, depth);
    } catch (error) {
      if (error instanceof ValidationError) return tooDeep();
      throw error;
    }
  }

  return createField(
    {
      kind: 'schema',
      standard: schema,
      judgesMissing: true,
      parse,
      read: (stored: object) => (unfreezable.has(stored) ? seal(stored, 0) : stored),
      toJson: clone,
    },
    {},
  );
}
