import { nameOf, type Properties } from '../base/protocol.js';
import { SHADOWING } from '../descriptor/install.js';
import { RuntimeField } from '../field/field.js';
import { comparison } from '../field/identity.js';
import { readJson } from '../field/json-text.js';
import { JSON_DATA, type Source } from '../field/kind.js';
import { EXPOSE, WRITE } from '../field/slot.js';
import type { StandardSchema } from '../field/standard-field.js';
import { AS_FIELD } from '../field/to-field.js';
import type { TextOptions } from '../field/types.js';
import { type Instance, LAYOUT, layoutOf, type ModelType } from '../instance/layout.js';
import { Refusal } from '../issue/refusal.js';
import { toError, type ValidationError } from '../issue/validation-error.js';
import { orThrow } from '../load/construct.js';
import { textSource } from '../load/text-record.js';
import { expose } from '../write/links.js';
import { assertWritable, writeAttribute } from '../write/write.js';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Inspect = (value: unknown, options: object) => string;

function run(type: ModelType, data: unknown, source: Source): unknown {
  const layout = type?.[LAYOUT] ?? layoutOf('parse', type, 'function');
  return data instanceof Refusal ? data : layout.load(type, data, source, 0);
}

/** The error for a refusal that is not thrown. It has no stack: taking one costs more than parsing. */
function quietError(type: ModelType, refusal: Refusal): ValidationError {
  const stackTraceLimit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return toError(type, refusal);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

function toResult(type: ModelType, result: unknown): object {
  return result instanceof Refusal
    ? { success: false, error: quietError(type, result) }
    : { success: true, data: result };
}

/** What every instance inherits. */
export const instanceMembers = {
  toJSON(this: Instance): Properties {
    return this[LAYOUT].toJson(this, 0);
  },

  [WRITE](this: Instance, field: RuntimeField, stored: unknown): void {
    writeAttribute(this, field, stored);
  },

  [SHADOWING](this: Instance, name: string): void {
    assertWritable(expose(this), name);
  },

  [EXPOSE](this: Instance): void {
    expose(this);
  },

  [INSPECT](this: Instance, depth: number | null, options: object, inspect: Inspect): string {
    if ((depth ?? 0) < 0) return `[${nameOf(this)}]`;
    const values = this[LAYOUT].fields
      .filter((field) => field.held(this) !== undefined)
      .map((field) => [field.name, field.read(field.held(this), this, field.name)]);
    const others = Object.keys(this).filter((name) => !this[LAYOUT].byName.has(name));
    const shown = Object.fromEntries([...values, ...others.map((name) => [name, this[name]])]);
    return `${nameOf(this)} ${inspect(shown, { ...options, depth: Math.min(depth ?? 64, 64) })}`;
  },
};

/** What every model class inherits. */
export const staticMembers = {
  parse(this: ModelType, data: unknown): unknown {
    return orThrow(this, run(this, data, JSON_DATA));
  },

  safeParse(this: ModelType, data: unknown): object {
    return toResult(this, run(this, data, JSON_DATA));
  },

  parseJson(this: ModelType, saved: unknown): unknown {
    return orThrow(this, run(this, readJson(saved), JSON_DATA));
  },

  parseText(this: ModelType, record: unknown, options?: TextOptions): unknown {
    return orThrow(this, run(this, record, textSource(record, options)));
  },

  safeParseText(this: ModelType, record: unknown, options?: TextOptions): object {
    return toResult(this, run(this, record, textSource(record, options)));
  },

  get '~standard'(): StandardSchema['~standard'] {
    const type = this as unknown as ModelType;
    return {
      version: 1,
      vendor: 'attrium',
      validate(data) {
        const value = run(type, data, JSON_DATA);
        return value instanceof Refusal ? { issues: quietError(type, value).issues } : { value };
      },
    };
  },

  [AS_FIELD](this: ModelType): RuntimeField {
    const { load, fields } = this[LAYOUT];
    const spec = {
      kind: 'model',
      model: this,
      deep: true,
      inner: () => fields,
      parse: (input: unknown, source: Source, depth: number) =>
        load(this, input, source, depth || 1),
      // A class that overrides toJSON has its way inside other models too, but not in a comparison.
      toJson: (child: Instance & { toJSON(): unknown }, depth: number) =>
        child.toJSON === instanceMembers.toJSON || comparison.running
          ? child[LAYOUT].toJson(child, depth)
          : child.toJSON(),
    };
    return Object.assign(new RuntimeField(spec, {}), {
      sensitive: fields.some((field) => field.sensitive),
    });
  },
};
