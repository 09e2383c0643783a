import { assertArgument } from '../base/arguments.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { type JsonSchema, rewrite } from './subschemas.js';

/** Where every reference points until the schema is put into a dialect. */
export const DEFS = '#/$defs/';

/** What the input side and the output side of one document share. */
export class Document {
  readonly schemas = new Map<string, JsonSchema>();
  /** The names given to the `$defs` of embedded documents, by their text. */
  readonly localNames = new Map<string, Map<string, string>>();

  /** Takes a name that is still free, and that needs no escaping in a reference. */
  reserve(wanted: string, suffix = ''): string {
    const stem = wanted.replace(/[^\w.-]/g, '_');
    let name = this.schemas.has(stem) ? stem + suffix : stem;
    for (let count = 2; this.schemas.has(name); count++) name = stem + suffix + count;
    this.schemas.set(name, {});
    return name;
  }
}

/** The `$defs` of one side of a document. What needs no name stands in place. */
export class Definitions {
  readonly schemas: Map<string, JsonSchema>;
  /** The names that the caller has given, by what they stand for. */
  readonly entries = new Map<object, string>();
  private readonly document: Document;
  private readonly suffix: string;
  private readonly names = new Map<object, string>();
  private readonly open = new Set<object>();
  private readonly embedded = new Map<object, JsonSchema>();

  /** `suffix` is added to a name that is taken. */
  constructor(document = new Document(), suffix = '') {
    this.document = document;
    this.schemas = document.schemas;
    this.suffix = suffix;
  }

  private reserve(wanted: string): string {
    return this.document.reserve(wanted, this.suffix);
  }

  /** The schema that `build` makes for `source`, or a reference if it comes back to `source`. */
  once(source: object, wanted: string, build: () => JsonSchema): JsonSchema {
    if (!this.names.has(source)) {
      if (this.open.has(source)) this.names.set(source, this.reserve(wanted));
      else {
        const problem = `nested over ${MAX_DEPTH} levels deep: does a ref make a new field each time?`;
        assertArgument(this.open.size < MAX_DEPTH, 'toJsonSchema', problem);
        this.open.add(source);
        const schema = build();
        this.open.delete(source);
        const name = this.names.get(source);
        if (name === undefined) return schema;
        this.schemas.set(name, schema);
      }
    }
    return { $ref: DEFS + this.names.get(source) };
  }

  /** A reference to the schema of `source`, which gets a name if `build` leaves it in place. */
  named(source: object, wanted: string, build: () => JsonSchema): JsonSchema {
    const schema = build();
    if (schema.$ref) return schema;
    const name = this.reserve(wanted);
    this.names.set(source, name);
    this.schemas.set(name, schema);
    return { $ref: DEFS + name };
  }

  /** A document that `source` wrote on its own, made part of this one with its references intact. */
  embed(source: object, wanted: string, write: () => object): JsonSchema {
    const known = this.embedded.get(source);
    if (known) return known;
    const { $schema, $id, $defs = {}, ...body } = write() as JsonSchema;
    const locals = Object.entries($defs as Record<string, JsonSchema>);
    // Every geometry field brings the same definition, and one is enough.
    const text = JSON.stringify($defs);
    const { localNames } = this.document;
    const names =
      localNames.get(text) ?? new Map(locals.map(([name]) => [name, this.reserve(name)]));
    let own: string | undefined;

    const relink = (schema: JsonSchema): JsonSchema => {
      const { $ref } = schema;
      if (typeof $ref !== 'string' || !/^#(\/|$)/.test($ref)) return schema;
      const [, home, step = '', ...rest] = $ref.split('/');
      const local = decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~');
      const name = home === '$defs' && names.get(local);
      if (name) return { ...schema, $ref: [DEFS + name, ...rest].join('/') };
      // What `schemaOf` gave refers to this document already.
      if (home === '$defs' && this.schemas.has(local)) return schema;
      own ??= this.entries.get(source) ?? this.reserve(wanted);
      return { ...schema, $ref: DEFS + own + $ref.slice(1) };
    };

    for (const [name, local] of locals) {
      const schema = typeof local === 'boolean' ? { allOf: [local] } : local;
      this.schemas.set(names.get(name) as string, rewrite(schema, relink));
    }
    // Definitions that refer to the top of their own document serve no other.
    if (own === undefined) localNames.set(text, names);
    let schema = rewrite(body, relink);
    if (own !== undefined) {
      this.schemas.set(own, schema);
      schema = { $ref: DEFS + own };
    }
    this.embedded.set(source, schema);
    return schema;
  }
}
