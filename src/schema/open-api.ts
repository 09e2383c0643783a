import { argumentError, assertArgument } from '../base/arguments.js';
import { isRecord } from '../base/data.js';
import { readOptions } from '../base/options.js';
import { asField, type FieldLike, toField } from '../field/to-field.js';
import type { RuntimeField } from '../value/spec.js';
import { DEFS, Definitions, Document } from './definitions.js';
import { type OpenApiVersion, toComponent } from './dialects.js';
import { definitionKeyOf, type Io, spelledOutSchema } from './field-schema.js';
import { copyOf, type JsonSchema } from './subschemas.js';

/** The options of `toOpenApi`. */
export interface OpenApiOptions {
  /** By default `'3.1'`. */
  version?: OpenApiVersion | undefined;
  /** The side of the entries that name none. By default `'input'`. */
  io?: Io | undefined;
}

/** A model or a field, or one side of it: what a request may hold, or what a response holds. */
type Entry = FieldLike | { readonly input: FieldLike } | { readonly output: FieldLike };

const OPTIONS = { version: "'3.1'|'3.0'", io: "'input'|'output'" };

function readEntry(name: string, entry: unknown, usual: Io): { field: RuntimeField; io: Io } {
  const subject = `toOpenApi: entry ${JSON.stringify(name)}`;
  assertArgument(
    /^[\w.-]+$/.test(name),
    subject,
    'a name has only A-Z, a-z, 0-9, ".", "_" and "-"',
  );
  if (asField(entry) || !isRecord(entry)) return { field: toField(subject, entry), io: usual };
  const io = Object.keys(entry).join();
  assertArgument(
    io === 'input' || io === 'output',
    subject,
    'expected a model or a field, alone or as either { input } or { output }',
  );
  return { field: toField(subject, entry[io]), io };
}

/**
 * The `components` of an OpenAPI document, with a schema under each name. Entries of one side refer
 * to each other by `$ref`. What else needs a name, such as a recursive model, is added.
 *
 * @example
 * a.toOpenApi({ NewBook: { input: Book }, Book: { output: Book } }, { version: '3.0' })
 */
export function toOpenApi<Name extends string>(
  entries: Readonly<Record<Name, Entry>>,
  options?: OpenApiOptions,
): { schemas: Record<Name, JsonSchema> & Record<string, JsonSchema> } {
  if (!isRecord(entries) || asField(entries)) {
    throw argumentError('toOpenApi', 'models or fields by name, as in { Book }', entries);
  }
  const { version = '3.1', io: usual = 'input' } = readOptions('toOpenApi', options, OPTIONS);
  const document = new Document();
  const sides = {
    input: new Definitions(document, 'Input'),
    output: new Definitions(document, 'Output'),
  };

  // All names are taken first, so that an entry can refer to a later one.
  const named = Object.entries(entries).map(([name, entry]) => {
    const { field, io } = readEntry(name, entry, usual);
    const definitions = sides[io];
    document.reserve(name);
    const declaration = definitionKeyOf(field);
    if (!definitions.entries.has(declaration)) definitions.entries.set(declaration, name);
    return { name, field, context: { io, definitions, discriminates: true } };
  });
  for (const { name, field, context } of named) {
    const schema = spelledOutSchema(field, context);
    // A schema of another library that refers to itself has been put under its name already.
    if (schema.$ref !== DEFS + name) document.schemas.set(name, schema);
  }

  const schemas = [...document.schemas].map(([name, one]) => [name, toComponent(version, one)]);
  return copyOf({ schemas: Object.fromEntries(schemas) });
}
