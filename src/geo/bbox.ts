import type { BBox } from 'geojson';
import { defineField, type FieldFactory } from '../index.js';
import { Fault } from './fault.js';

/** The JSON Schema of a bounding box. */
export const BBOX_SCHEMA = {
  type: 'array',
  items: { type: 'number' },
  anyOf: [
    { minItems: 4, maxItems: 4 },
    { minItems: 6, maxItems: 6 },
  ],
};

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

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

/**
 * A field of GeoJSON bounding boxes, held frozen: west, south, east, north, or six numbers with the
 * bottom and the top. West may exceed east.
 */
export const bbox: FieldFactory<BBox, Readonly<BBox> | readonly number[]> =
  /* @__PURE__ */ defineField<BBox, Readonly<BBox> | readonly number[]>({
    kind: 'bbox',
    sql: 'json',
    jsonSchema: BBOX_SCHEMA,
    fromText(text, { refuse, decimal }) {
      const list = text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text;
      // Where a comma is the decimal mark, it cannot also part the numbers. JSON has no locale.
      const local = decimal === ',' && list === text;
      const parts = list
        .split(local || list.includes(';') ? ';' : ',', 7)
        .map((part) => (local ? part.replace(',', '.') : part).trim());
      const ambiguous = local && list.includes('.');
      if (!ambiguous && parts.every((part) => NUMBER.test(part))) return parts.map(Number);
      const expected = local
        ? '4 or 6 numbers with decimal commas, and semicolons between them'
        : "4 or 6 numbers with commas between them, or the option decimal: ','";
      return refuse(expected, text, { code: 'format', limit: 'bbox' });
    },
    parse(input, context) {
      const box = readBbox(input);
      return box instanceof Fault ? box.report(context) : box;
    },
    toJson: (box) => [...box],
    identity: (box) => box.join(),
  });
