import { readOptions } from '../base/options.js';
import { INSPECT, LAYOUT, nameOf, type Properties } from '../base/protocol.js';
import { loadersOf } from '../codegen/loaders.js';
import { SHADOWING } from '../descriptor/install.js';
import { FieldDescriptor } from '../field/field.js';
import type { StandardResult, StandardSchema } from '../field/standard-field.js';
import { layoutOf, type ModelInstance, type ModelType } from '../instance/layout.js';
import { isImitation } from '../interop/imitation.js';
import { Refusal } from '../issue/refusal.js';
import { toError, type ValidationError } from '../issue/validation-error.js';
import { acceptJson } from '../json/read.js';
import { orThrow } from '../load/construct.js';
import { cellsOf } from '../text/line-breaks.js';
import { textSource } from '../text/record.js';
import { JSON_DATA, type JsonOptions, type Source, type TextOptions } from '../value/source.js';
import type { RuntimeField, Spec } from '../value/spec.js';
import { AS_FIELD, WRITE } from '../value/symbols.js';
import { assertWritable } from '../write/check.js';
import { nodeToWrite } from '../write/links.js';
import { writeAttribute } from '../write/write.js';

type Inspect = (value: unknown, options: object) => string;

function run(type: ModelType, data: unknown, source: Source): unknown {
  if (!type?.[LAYOUT]) layoutOf('parse', type, 'function');
  return loadersOf(type)[source.shape](data, source, 0);
}

function runText(type: ModelType, record: unknown, options: TextOptions | undefined): unknown {
  const source = textSource(record, options);
  return run(type, cellsOf(record, source), source);
}

/** The error for a refusal that is not thrown. It has no stack: taking one costs more than parsing. */
function quietError(subject: object, refusal: Refusal): ValidationError {
  const stackTraceLimit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return toError(subject, refusal);
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  }
}

/** The answer of `safeParse` for a value or a `Refusal`. */
export function toResult(subject: object, result: unknown): object {
  return result instanceof Refusal
    ? { success: false, error: quietError(subject, result) }
    : { success: true, data: result };
}

/** The answer of a Standard Schema for a value or a `Refusal`. */
export function toStandardResult(subject: object, value: unknown): StandardResult<unknown> {
  return value instanceof Refusal ? { issues: quietError(subject, value).issues } : { value };
}

/** What every instance inherits. */
export const instanceMembers = {
  toJSON(this: ModelInstance): Properties {
    const layout = this[LAYOUT];
    return layout.enumerable && isImitation(this) ? { ...this } : layout.toJson(this, 0);
  },

  [WRITE]: writeAttribute,

  [SHADOWING](this: ModelInstance, name: string): void {
    assertWritable(nodeToWrite(this), name);
  },

  [INSPECT](this: ModelInstance, depth: number | null, options: object, inspect: Inspect): string {
    if ((depth ?? 0) < 0) return `[${nameOf(this)}]`;
    const values = this[LAYOUT].fields
      .filter((field) => field.held(this) !== undefined)
      .map((field) => [field.name, field.read(field.held(this), this, field.name)]);
    const others = Object.keys(this).filter(
      (name) => isImitation(this) || !this[LAYOUT].byName.has(name),
    );
    const shown = Object.fromEntries([...values, ...others.map((name) => [name, this[name]])]);
    return `${nameOf(this)} ${inspect(shown, { ...options, depth: Math.min(depth ?? 64, 64) })}`;
  },
};

/** A model as a kind of field. */
function modelSpec(type: ModelType): Spec {
  const loaders = loadersOf(type);
  return {
    sort: 'model',
    kind: 'model',
    model: type,
    sensitive: type[LAYOUT].fields.some((field) => field.sensitive),
    parts: () => type[LAYOUT].fields,
    parsers: loaders,
    parse(input, source, depth) {
      const load = (): unknown => loaders[source.shape](input, source, depth || 1);
      return source.attempts ? source.attempts.once(type, input, source, load) : load();
    },
    // Blank cells leave a nested model to its own fields, which then say what is missing.
    text: { whenMissing: () => ({}) },
    // A class that overrides toJSON has its way inside other models too.
    toJson: (child: ModelInstance & { toJSON(): unknown }, depth) =>
      child.toJSON === instanceMembers.toJSON ? child[LAYOUT].toJson(child, depth) : child.toJSON(),
  };
}

/** What every model class inherits. */
export const staticMembers = {
  parse(this: ModelType, data: unknown): unknown {
    return orThrow(this, run(this, data, JSON_DATA));
  },

  safeParse(this: ModelType, data: unknown): object {
    return toResult(this, run(this, data, JSON_DATA));
  },

  parseJson(this: ModelType, saved: unknown, options?: JsonOptions): unknown {
    // As a callback of `map`, it gets an index here.
    const text =
      typeof options === 'object'
        ? readOptions('parseJson', options, { roundNumbers: 'boolean' })
        : undefined;
    return orThrow(
      this,
      acceptJson(saved, { text }, (data, source) => run(this, data, source)),
    );
  },

  parseText(this: ModelType, record: unknown, options?: TextOptions): unknown {
    return orThrow(this, runText(this, record, options));
  },

  safeParseText(this: ModelType, record: unknown, options?: TextOptions): object {
    return toResult(this, runText(this, record, options));
  },

  get '~standard'(): StandardSchema['~standard'] {
    const type = this as unknown as ModelType;
    return {
      version: 1,
      vendor: 'attrium',
      validate: (data) => toStandardResult(type, run(type, data, JSON_DATA)),
    };
  },

  [AS_FIELD](this: ModelType): RuntimeField {
    return new FieldDescriptor(modelSpec(this), {});
  },
};
