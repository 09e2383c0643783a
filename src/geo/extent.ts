import type { BBox, Geometry, Position } from 'geojson';

/** How near to 180 degrees a cut may lie: writers round, or stop just short of the line. */
const CUT_TOLERANCE = 1e-5;

/** Calls `visit` with the positions of each connected piece of a geometry. */
export function eachPiece(geometry: Geometry, visit: (positions: Position[]) => void): void {
  switch (geometry.type) {
    case 'GeometryCollection':
      for (const member of geometry.geometries) eachPiece(member, visit);
      break;
    case 'Point':
      visit([geometry.coordinates]);
      break;
    case 'MultiPoint':
      for (const position of geometry.coordinates) visit([position]);
      break;
    case 'LineString':
      visit(geometry.coordinates);
      break;
    case 'MultiPolygon':
      for (const polygon of geometry.coordinates) for (const ring of polygon) visit(ring);
      break;
    default:
      for (const line of geometry.coordinates) visit(line);
  }
}

type Span = [low: number, high: number];

/** Widens a span to take in one axis of some positions. A position without that axis gives NaN. */
function widen(span: Span, positions: Position[], axis: number): Span {
  let [low, high] = span;
  for (const position of positions) {
    const value = position[axis] ?? Number.NaN;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

const NOTHING: Span = [Infinity, -Infinity];

/** West and east of a shape that is cut at the antimeridian: all but the widest gap in it. */
function aroundWidestGap(geometry: Geometry, whole: Span): Span {
  const spans: Span[] = [];
  eachPiece(geometry, (positions) => spans.push(widen(NOTHING, positions, 0)));
  let around = whole;
  let widest = 0;
  let reach = whole[0];
  for (const [west, east] of spans.sort(([left], [right]) => left - right)) {
    if (west - reach > widest) {
      widest = west - reach;
      around = [west, reach];
    }
    reach = Math.max(reach, east);
  }
  return around;
}

/** The bounding box of a geometry: of six numbers if all positions have a height. */
export function extentOf(geometry: Geometry): BBox | undefined {
  let [x, y, z] = [NOTHING, NOTHING, NOTHING];
  eachPiece(geometry, (positions) => {
    x = widen(x, positions, 0);
    y = widen(y, positions, 1);
    if (!Number.isNaN(z[0])) z = widen(z, positions, 2);
  });
  if (x === NOTHING) return undefined;
  const cut = Math.abs(x[0] + 180) <= CUT_TOLERANCE && Math.abs(x[1] - 180) <= CUT_TOLERANCE;
  const [west, east] = cut ? aroundWidestGap(geometry, x) : x;
  return Number.isNaN(z[0]) ? [west, y[0], east, y[1]] : [west, y[0], z[0], east, y[1], z[1]];
}
