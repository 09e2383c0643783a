import { assertArgument } from '../base/arguments.js';
import type { Class } from '../base/protocol.js';
import { LAYOUT } from '../base/protocol.js';
import type { StandardResult, StandardSchema } from '../field/standard-field.js';
import { AS_FIELD } from '../field/symbols.js';
import { asField } from '../field/to-field.js';
import type { AnyModel, FieldsOf, JsonInput } from '../instance/types.js';
import type { Target } from './dialects.js';
import type { Io } from './field-schema.js';
import { toJsonSchema } from './json-schema.js';
import type { JsonSchema } from './subschemas.js';

/** What Standard Schema lets a caller add for one library. attrium reads none of it. */
interface LibraryOptions {
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** A model as a Standard Schema and a Standard JSON Schema: from data in JSON shape to `Self`. */
export interface StandardModel<Self extends AnyModel> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      value: unknown,
      options?: LibraryOptions | undefined,
    ) => StandardResult<Self>;
    readonly jsonSchema: Readonly<
      Record<Io, (options: { readonly target: string } & LibraryOptions) => JsonSchema>
    >;
    /** For the type checker only. */
    readonly types?: { readonly input: JsonInput<FieldsOf<Self>>; readonly output: Self };
  };
}

/**
 * A model class as a plain Standard Schema that is also a Standard JSON Schema. Its type knows the
 * methods of the class, and no library can mistake a static method of yours for its own.
 *
 * @example
 * procedure.input(a.standard(Book)).mutation(({ input }) => input.label)
 */
export function standard<Self extends AnyModel>(model: Class<Self>): StandardModel<Self> {
  assertArgument(
    typeof model === 'function' && LAYOUT in model,
    'standard',
    'expected a model class',
  );
  const schema = model as unknown as StandardSchema;
  const convert = (io: Io) => (options?: { target: string }) =>
    toJsonSchema(schema, { io, target: options?.target as Target });
  const jsonSchema = { input: convert('input'), output: convert('output') };
  // A model answers at once, with an instance of the class that it was reached through.
  const standardModel = { '~standard': { ...schema['~standard'], jsonSchema } };
  // As a field it is the model itself, so that a parent's rules reach into the instance.
  return Object.defineProperty(standardModel, AS_FIELD, {
    value: () => asField(model),
  }) as StandardModel<Self>;
}
