import { readOptions } from '../base/options.js';
import type { Class } from '../base/protocol.js';
import type { StandardResult } from '../field/standard-field.js';
import { asField, type FieldLike, type InputOf, type ValueOf } from '../field/to-field.js';
import { toStandardResult } from '../model/members.js';
import type { AnyModel, FieldsOf, JsonInput, Wire } from '../model/types.js';
import { rootOf } from '../operation/root.js';
import { cellsOf } from '../text/line-breaks.js';
import { textSource } from '../text/record.js';
import { JSON_DATA, type TextOptions } from '../value/source.js';
import { AS_FIELD } from '../value/symbols.js';
import type { Target } from './dialects.js';
import type { Io } from './field-schema.js';
import { toJsonSchema } from './json-schema.js';
import type { JsonSchema } from './subschemas.js';

/** What Standard Schema lets a caller add for one library. attrium reads none of it. */
interface LibraryOptions {
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** A Standard Schema and a Standard JSON Schema: from `Input` to `Value`. */
export interface StandardRoot<Input, Value> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      value: unknown,
      options?: LibraryOptions | undefined,
    ) => StandardResult<Value>;
    readonly jsonSchema: Readonly<
      Record<Io, (options: { readonly target: string } & LibraryOptions) => JsonSchema>
    >;
    /** For the type checker only. */
    readonly types?: { readonly input: Input; readonly output: Value };
  };
}

/** A model as a Standard Schema and a Standard JSON Schema: from data in JSON shape to `Self`. */
export interface StandardModel<Self extends AnyModel>
  extends StandardRoot<JsonInput<FieldsOf<Self>>, Self> {}

/** Input in which any simple value may come as text. */
type OrText<Input> = unknown extends Input
  ? Input
  : Input extends Date
    ? Input
    : Input extends readonly (infer Item)[]
      ? OrText<Item>[]
      : Input extends object
        ? { [Key in keyof Input]: OrText<Input[Key]> }
        : Input | string;

type JsonInputOf<Like> =
  Like extends Class<infer Self extends AnyModel> ? JsonInput<FieldsOf<Self>> : Wire<InputOf<Like>>;

/**
 * A model class as a plain Standard Schema that is also a Standard JSON Schema, for libraries such
 * as tRPC and Hono. Its type knows the methods of the class, and no library can mistake a static
 * method of yours for its own.
 *
 * @example
 * const schema = a.standard(Book); // for tRPC: procedure.input(schema)
 * const result = schema['~standard'].validate({ title: 'Dune', price: -5 });
 * result.issues?.[0]?.message; // 'expected at least 0, got -5'
 * @throws TypeError if the argument is no model, field or schema.
 */
export function standard<Self extends AnyModel>(model: Class<Self>): StandardModel<Self>;
/**
 * Any field, model or schema as a Standard Schema. With `text`, which is `true` or the options of
 * `parseText`, it reads a form or a query.
 *
 * @example
 * const Search = a.model({ page: a.integer({ min: 1 }) });
 * const schema = a.standard(Search, { text: true }); // for Hono: sValidator('query', schema)
 * schema['~standard'].validate({ page: '2' }); // { value: new Search({ page: 2 }) }
 * @throws TypeError if `field` is no field, model or schema, or if an option is wrong.
 */
export function standard<Like extends FieldLike, Text extends boolean | TextOptions = false>(
  field: Like,
  options?: { text?: Text | undefined },
): StandardRoot<Text extends false ? JsonInputOf<Like> : OrText<JsonInputOf<Like>>, ValueOf<Like>>;
export function standard(like: unknown, options?: { text?: boolean | TextOptions }): unknown {
  const { subject, load } = rootOf('standard', like);
  const { text } = readOptions('standard', options, { text: 'boolean|object' });
  // Wrong options are refused now, and not with the first request.
  const textOptions = text && textSource({}, text === true ? {} : text).text;
  const convert = (io: Io) => (given?: { target: string }) =>
    toJsonSchema(like as FieldLike, { io, target: given?.target as Target });
  const schema = {
    '~standard': {
      version: 1,
      vendor: 'attrium',
      validate(data: unknown): StandardResult<unknown> {
        const source = textOptions ? textSource(data, textOptions) : JSON_DATA;
        return toStandardResult(subject, load(cellsOf(data, source), source));
      },
      jsonSchema: { input: convert('input'), output: convert('output') },
    },
  };
  // As a field it is the field itself, so that a parent's rules reach into the value.
  return Object.defineProperty(schema, AS_FIELD, { value: () => asField(like) });
}
