import type { Feature, Geometry } from 'geojson';
import {
  defineField,
  type Exact,
  type FieldOptions,
  type FieldWith,
  json,
  type ParseContext,
  type Refused,
} from '../index.js';
import { extentOf } from './extent.js';
import { Fault } from './fault.js';
import { geometrySchema } from './geometry-schema.js';
import { readShape, TYPES } from './read-geometry.js';
import { checkStrict } from './strict.js';

/** The options of `geometry`. */
export interface GeometryOptions {
  /** The types that it takes; by default all seven. A collection's members may be of any type. */
  types?: readonly Geometry['type'][];
  /** The attribute of the model that holds its bounding box, and follows each assignment. */
  bbox?: string;
  /** Demands positions on the globe, and two numbers for each dimension in a `bbox` member. */
  strict?: boolean;
}

type Own = GeometryOptions & { nullable?: boolean };

const JSON_TEXT = /* @__PURE__ */ json();

/** The stored geometries that have been read, and so are frozen down to their positions. */
const exposed = /* @__PURE__ */ new WeakSet<object>();

function freeze(value: object): void {
  if (Array.isArray(value) && typeof value[0] !== 'object') Object.freeze(value);
  else {
    for (const part of Array.isArray(value) ? value : Object.values(value)) {
      if (typeof part === 'object' && part) freeze(part);
    }
    Object.freeze(value);
  }
}

/** Freezing the positions costs more than checking them, so it waits until they are handed out. */
function expose(stored: Geometry): Geometry {
  if (!exposed.has(stored)) {
    freeze(stored);
    exposed.add(stored);
  }
  return stored;
}

/** A copy of JSON data that is not frozen. */
function thaw(value: unknown): unknown {
  if (typeof value !== 'object' || !value) return value;
  if (Array.isArray(value)) {
    const isPair =
      value.length === 2 && typeof value[0] === 'number' && typeof value[1] === 'number';
    return isPair ? [value[0], value[1]] : value.map(thaw);
  }
  const copy: Record<string, unknown> = { ...value };
  for (const name of Object.keys(copy)) copy[name] = thaw(copy[name]);
  return copy;
}

function parse(given: unknown, context: ParseContext<Own>): Geometry | Refused {
  let input = given;
  if (typeof input === 'string') {
    // Only text from `parseText` is read as JSON; any other string comes back as it is.
    const decoded = context.through(JSON_TEXT, input);
    if (decoded.refused) return decoded.refused;
    input = decoded.value;
  }
  const geometry = readShape(input, context.options, context);
  return geometry instanceof Fault ? geometry.report(context) : (geometry as Geometry);
}

/** The options with a copy of `types`, after refusing what is wrong with the own ones. */
function checkOptions(options: Own | undefined): Own | undefined {
  checkStrict('geometry', options);
  const { types, bbox } = options ?? {};
  if (bbox !== undefined && typeof bbox !== 'string') {
    throw new TypeError('geometry: option bbox: expected the name of an attribute');
  }
  if (types === undefined) return options;
  if (!Array.isArray(types) || !types.length || !types.every((type) => TYPES.includes(type))) {
    throw new TypeError(`geometry: option types: expected an array of some of ${TYPES.join(', ')}`);
  }
  return { ...options, types: Object.freeze([...types]) };
}

/** The geometries that the options allow. */
type Allowed<Options> = Options extends { types: readonly (infer Type)[] }
  ? Extract<Geometry, { type: Type }>
  : Geometry;

type Takes<Options> =
  | Allowed<Options>
  | Feature<Allowed<Options> | (Options extends { nullable: true } ? null : never), unknown>;

/**
 * A field of GeoJSON geometries by RFC 7946, held as a frozen copy. A Feature gives its geometry.
 *
 * @example
 * a.model({ area: geometry({ types: ['Polygon'], bbox: 'box' }), box: bbox({ optional: true }) })
 */
export function geometry<Self = unknown, const Options = unknown>(
  options?: Exact<
    Options,
    FieldOptions<Geometry, Geometry | Feature<Geometry, unknown>, Self> & GeometryOptions
  >,
): FieldWith<Allowed<Options>, Takes<Options>, Allowed<Options>, Options, Self> {
  const checked = checkOptions(options);
  const factory = defineField<Geometry, unknown, unknown, Own>({
    kind: 'geometry',
    options: ['types', 'bbox', 'strict'],
    sql: 'json',
    // Having the hook is what makes a blank cell a missing value.
    fromText: (text) => text,
    parse,
    read: expose,
    toJson: thaw,
    leads: checked?.bbox === undefined ? undefined : { name: checked.bbox, derive: extentOf },
    jsonSchema: ({ options, io }) => geometrySchema(options, io),
  });
  // The hooks work on any geometry; the signature narrows the types by the options.
  return factory(checked as never) as never;
}
