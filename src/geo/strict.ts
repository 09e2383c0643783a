// What RFC 7946 demands and much real data ignores, so that it is checked only under `strict`.
import type { BBox, Geometry } from 'geojson';
import { eachPiece } from './extent.js';
import { Fault } from './fault.js';

/** The greatest longitude and latitude, in either direction. */
export const GLOBE = [180, 90] as const;

/** Refuses an option `strict` that is no boolean. */
export function checkStrict(kind: string, options: { strict?: boolean } | undefined): void {
  const { strict = false } = options ?? {};
  if (typeof strict !== 'boolean') throw new TypeError(`${kind}: option strict: expected boolean`);
}

/** The fault of the longitude at `start` and the latitude behind it, if they lie off the globe. */
function cornerFault(numbers: readonly number[], start: number): Fault | undefined {
  for (const axis of [0, 1] as const) {
    const value = numbers[start + axis] as number;
    const most = GLOBE[axis];
    if (Math.abs(value) <= most) continue;
    const expected = `a ${axis ? 'latitude' : 'longitude'} from -${most} to ${most}`;
    const [code, limit] = value > 0 ? (['max', most] as const) : (['min', -most] as const);
    return new Fault(code, expected, value, limit).under(start + axis);
  }
  return undefined;
}

function firstFault<Item>(
  items: readonly Item[],
  faultOf: (item: Item) => Fault | undefined,
): Fault | undefined {
  for (let index = 0; index < items.length; index++) {
    const fault = faultOf(items[index] as Item);
    if (fault) return fault.under(index);
  }
  return undefined;
}

function coordinatesFault(coordinates: readonly unknown[]): Fault | undefined {
  return typeof coordinates[0] === 'number'
    ? cornerFault(coordinates as number[], 0)
    : firstFault(coordinates as unknown[][], coordinatesFault);
}

/** The fault of a well-formed box that reaches off the globe. */
export function strictBboxFault(box: BBox): Fault | undefined {
  return cornerFault(box, 0) ?? cornerFault(box, box.length / 2);
}

/** Where only some positions have a height, a box of either size describes them. */
function dimensionsFault(geometry: Geometry, box: BBox): Fault | undefined {
  const sizes = new Set<number>();
  eachPiece(geometry, (positions) => {
    for (const position of positions) sizes.add(position.length > 2 ? 6 : 4);
  });
  const [size = box.length] = sizes;
  if (size === box.length || sizes.size > 1) return undefined;
  return new Fault('format', `a bbox of ${size} numbers, two for each dimension`, box, 'bbox');
}

/** The first fault that `strict` finds in a well-formed geometry. */
export function strictFault(geometry: Geometry): Fault | undefined {
  const fault =
    geometry.type === 'GeometryCollection'
      ? firstFault(geometry.geometries, strictFault)?.under('geometries')
      : coordinatesFault(geometry.coordinates)?.under('coordinates');
  const { bbox } = geometry;
  if (fault || !bbox) return fault;
  return (strictBboxFault(bbox) ?? dimensionsFault(geometry, bbox))?.under('bbox');
}
