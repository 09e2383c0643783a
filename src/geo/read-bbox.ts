import type { BBox } from 'geojson';
import { Fault } from './fault.js';

/** A frozen copy of a bounding box. West may exceed east: the box then spans the antimeridian. */
export function readBbox(input: unknown): BBox | Fault {
  if (!Array.isArray(input) || (input.length !== 4 && input.length !== 6)) {
    return new Fault('type', 'a bounding box of 4 or 6 numbers', input, 'bbox');
  }
  const box: number[] = Array.from(input);
  const bad = box.findIndex((one) => !Number.isFinite(one));
  if (bad >= 0) return new Fault('type', 'a finite number', box[bad], 'number').under(bad);
  const axes = box.length / 2;
  for (let axis = 1; axis < axes; axis++) {
    const [low, high] = [box[axis] as number, box[axis + axes] as number];
    if (low <= high) continue;
    const expected = axis === 1 ? 'a north of at least the south' : 'a top of at least the bottom';
    return new Fault('min', `${expected}, ${low}`, high, low).under(axis + axes);
  }
  return Object.freeze(box) as BBox;
}
