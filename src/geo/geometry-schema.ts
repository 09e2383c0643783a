import type { Geometry } from 'geojson';
import { RESERVED, type ShapeRules, TYPES } from './read-geometry.js';
import { GLOBE } from './strict.js';

function arrayOf(items: object, minItems?: number): object {
  return { type: 'array', items, ...(minItems && { minItems }) };
}

function onGlobe(): object[] {
  return GLOBE.map((most) => ({ type: 'number', minimum: -most, maximum: most }));
}

/** The JSON Schema of a bounding box. */
export function bboxSchema(strict: boolean): object {
  const sizes = [onGlobe(), [...onGlobe(), { type: 'number' }]].map((corner) => ({
    minItems: corner.length * 2,
    maxItems: corner.length * 2,
    ...(strict && { prefixItems: [...corner, ...corner] }),
  }));
  return { type: 'array', items: { type: 'number' }, anyOf: sizes };
}

function anyOfTypes(types: readonly Geometry['type'][], strict: boolean): { anyOf: object[] } {
  const position = { ...arrayOf({ type: 'number' }, 2), ...(strict && { prefixItems: onGlobe() }) };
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
      properties: {
        type: { const: type },
        ...content[type],
        bbox: bboxSchema(strict),
        ...reserved,
      },
      required: ['type', ...Object.keys(content[type])],
    })),
  };
}

/** The JSON Schema of a geometry field. It cannot say that a ring is closed, or that a bbox suits it. */
export function geometrySchema(
  { types = TYPES, strict = false, nullable }: ShapeRules,
  io: 'input' | 'output',
): { anyOf: object[]; $defs?: object } {
  const own = anyOfTypes(types, strict);
  const geometry = nullable ? { anyOf: [own, { type: 'null' }] } : own;
  const feature = {
    type: 'object',
    properties: { type: { const: 'Feature' }, geometry },
    required: ['type', 'geometry'],
  };
  return {
    ...(io === 'input' ? { anyOf: [own, feature] } : own),
    ...(types.includes('GeometryCollection') && { $defs: { Geometry: anyOfTypes(TYPES, strict) } }),
  };
}
