import type { Feature, Geometry } from 'geojson';
import { json, type ParseContext } from '../index.js';
import { COORDINATES } from './coordinates.js';
import { Fault } from './fault.js';
import { readBbox } from './read-bbox.js';
import { strictFault } from './strict.js';

/** The seven types of geometry. */
export const TYPES: readonly Geometry['type'][] = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
];

/** The members by which RFC 7946 tells a Feature or a FeatureCollection. No geometry has them. */
export const RESERVED = ['geometry', 'properties', 'features'];

/** Each collection is two levels of JSON, of which there may be 256. */
const MAX_COLLECTIONS = 128;

const FOREIGN = /* @__PURE__ */ json();

type Context = ParseContext<unknown>;

function readMembers(input: unknown, context: Context, depth: number): Geometry[] | Fault {
  if (!Array.isArray(input)) return new Fault('type', 'an array of geometries', input, 'array');
  if (depth >= MAX_COLLECTIONS) return new Fault('depth', 'less nesting', input);
  const members: Geometry[] = [];
  for (let index = 0; index < input.length; index++) {
    const member = readGeometry(input[index], TYPES, context, depth + 1);
    if (member instanceof Fault) return member.under(index);
    members.push(member);
  }
  return members;
}

function readOther(name: string, value: unknown, context: Context): unknown {
  if (name === 'bbox') return readBbox(value);
  if (RESERVED.includes(name)) {
    return new Fault('unknown', `no member ${name}, which GeoJSON keeps for features`, value);
  }
  const foreign = context.through(FOREIGN, value, true);
  return foreign.refused ? new Fault('type', 'a JSON value', value, 'json') : foreign.value;
}

/** A checked copy of a geometry, with its foreign members and its order of keys; or its first fault. */
function readGeometry(
  input: unknown,
  types: readonly Geometry['type'][],
  context: Context,
  depth = 0,
): Geometry | Fault {
  if (typeof input !== 'object' || !input || Array.isArray(input)) {
    return new Fault('type', 'a GeoJSON geometry', input, 'geometry');
  }
  const copy: Record<string, unknown> = { ...input };
  const type = copy.type as Geometry['type'];
  if (!types.includes(type)) {
    return new Fault('oneOf', `a geometry of type ${types.join(', ')}`, type, [...types]).under(
      'type',
    );
  }
  const main = type === 'GeometryCollection' ? 'geometries' : 'coordinates';
  const content =
    type === 'GeometryCollection'
      ? readMembers(copy[main], context, depth)
      : COORDINATES[type](copy[main]);
  if (content instanceof Fault) return content.under(main);
  copy[main] = content;
  for (const name of Object.keys(copy)) {
    if (name === 'type' || name === main) continue;
    const value = copy[name] === undefined ? undefined : readOther(name, copy[name], context);
    if (value instanceof Fault) return value.under(name);
    if (value === undefined) delete copy[name];
    else copy[name] = value;
  }
  return Object.freeze(copy) as unknown as Geometry;
}

/** What a field's options say about the geometries that it takes. */
export interface ShapeRules {
  types?: readonly Geometry['type'][];
  strict?: boolean;
  nullable?: boolean;
}

/** A checked copy of a geometry, or of that of a Feature; or its first fault. */
export function readShape(
  input: unknown,
  { types = TYPES, strict, nullable }: ShapeRules,
  context: Context,
): Geometry | null | Fault {
  const isFeature = (input as Feature | null)?.type === 'Feature';
  const given = isFeature ? (input as Feature).geometry : input;
  if (given === null && nullable) return null;
  const geometry = readGeometry(given, types, context);
  const fault = geometry instanceof Fault ? geometry : strict && strictFault(geometry);
  if (!fault) return geometry;
  return isFeature ? fault.under('geometry') : fault;
}
