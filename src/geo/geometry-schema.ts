import type { Geometry } from 'geojson';
import { BBOX_SCHEMA } from './bbox.js';
import { RESERVED, TYPES } from './read-geometry.js';

function arrayOf(items: object, minItems?: number): object {
  return { type: 'array', items, ...(minItems && { minItems }) };
}

function anyOfTypes(types: readonly Geometry['type'][]): object {
  const position = arrayOf({ type: 'number' }, 2);
  const line = arrayOf(position, 2);
  const polygon = arrayOf(arrayOf(position, 4));
  const content = {
    Point: { coordinates: position },
    MultiPoint: { coordinates: arrayOf(position) },
    LineString: { coordinates: line },
    MultiLineString: { coordinates: arrayOf(line) },
    Polygon: { coordinates: polygon },
    MultiPolygon: { coordinates: arrayOf(polygon) },
    GeometryCollection: { geometries: arrayOf({ $ref: '#/$defs/Geometry' }) },
  };
  const reserved = Object.fromEntries(RESERVED.map((name) => [name, { not: {} }]));
  return {
    anyOf: types.map((type) => ({
      type: 'object',
      properties: { type: { const: type }, ...content[type], bbox: BBOX_SCHEMA, ...reserved },
      required: ['type', ...Object.keys(content[type])],
    })),
  };
}

/** The JSON Schema of a geometry field. It cannot say that a ring is closed. */
export function geometrySchema(
  types: readonly Geometry['type'][],
  io: 'input' | 'output',
  nullable: boolean,
): object {
  const own = anyOfTypes(types);
  const geometry = nullable ? { anyOf: [own, { type: 'null' }] } : own;
  const feature = {
    type: 'object',
    properties: { type: { const: 'Feature' }, geometry },
    required: ['type', 'geometry'],
  };
  return {
    ...(io === 'input' ? { anyOf: [own, feature] } : own),
    ...(types.includes('GeometryCollection') && { $defs: { Geometry: anyOfTypes(TYPES) } }),
  };
}
