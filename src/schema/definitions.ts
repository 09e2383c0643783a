import { assertArgument } from '../base/arguments.js';
import { MAX_DEPTH } from '../issue/refusal.js';
import { type JsonSchema, rewrite } from './subschemas.js';

/** Where every reference points until the schema is put into a dialect. */
export const DEFS = '#/$defs/';

/** The `$defs` of one document. Only what refers to itself goes there; the rest stands in place. */
export class Definitions {
  readonly schemas = new Map<string, JsonSchema>();
  private readonly names = new Map<object, string>();
  private readonly open = new Set<object>();
  private readonly embedded = new Map<object, JsonSchema>();

  /** Takes a name that is still free, and that needs no escaping in a reference. */
  private reserve(wanted: string): string {
    const stem = wanted.replace(/[^\w.-]/g, '_');
    let name = stem;
    for (let count = 2; this.schemas.has(name); count++) name = stem + count;
    this.schemas.set(name, {});
    return name;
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

  /** A document that `source` wrote on its own, made part of this one with its references intact. */
  embed(source: object, wanted: string, write: () => object): JsonSchema {
    const known = this.embedded.get(source);
    if (known) return known;
    const { $schema, $id, $defs = {}, ...body } = write() as JsonSchema;
    const locals = Object.entries($defs as Record<string, JsonSchema>);
    const names = new Map(locals.map(([name]) => [name, this.reserve(name)]));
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
      own ??= this.reserve(wanted);
      return { ...schema, $ref: DEFS + own + $ref.slice(1) };
    };

    for (const [name, local] of locals) {
      const schema = typeof local === 'boolean' ? { allOf: [local] } : local;
      this.schemas.set(names.get(name) as string, rewrite(schema, relink));
    }
    let schema = rewrite(body, relink);
    if (own !== undefined) {
      this.schemas.set(own, schema);
      schema = { $ref: DEFS + own };
    }
    this.embedded.set(source, schema);
    return schema;
  }
}
