import type { BBox, Feature, Geometry } from 'geojson';
import {
  defineField,
  type FieldContext,
  type FieldFactory,
  type ParseContext,
  type TextOptions,
} from '../index.js';
import { extentOf } from './extent.js';
import { Fault } from './fault.js';
import { bboxSchema, geometrySchema } from './geometry-schema.js';
import { readBbox } from './read-bbox.js';
import { readShape } from './read-geometry.js';
import { checkStrict, strictBboxFault } from './strict.js';

/** The options of `bbox`. */
export interface BboxOptions {
  /** Demands longitudes from -180 to 180 and latitudes from -90 to 90, as RFC 7946 does. */
  strict?: boolean;
}

type BboxInput = Readonly<BBox> | readonly number[] | Geometry | Feature<Geometry, unknown>;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function fromText(text: string, { refuse, decimal }: FieldContext<unknown> & TextOptions): unknown {
  const list = text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text;
  // Where a comma is the decimal mark, it cannot also part the numbers. JSON has no locale.
  const local = decimal === ',' && list === text;
  const parts = list
    .split(local || list.includes(';') ? ';' : ',', 7)
    .map((part) => (local ? part.replace(',', '.') : part).trim().replaceAll('\u2212', '-'));
  const ambiguous = local && list.includes('.');
  if (!ambiguous && parts.every((part) => NUMBER.test(part))) return parts.map(Number);
  const expected = local
    ? '4 or 6 numbers with decimal commas, and semicolons between them'
    : "4 or 6 numbers with commas between them, or the option decimal: ','";
  return refuse(expected, text, { code: 'format', limit: 'bbox' });
}

function readBox(input: unknown, context: ParseContext<BboxOptions>): BBox | Fault {
  const box = readBbox(input);
  return box instanceof Fault || !context.options.strict ? box : (strictBboxFault(box) ?? box);
}

function readExtent(input: unknown, context: ParseContext<BboxOptions>): BBox | Fault {
  const geometry = readShape(input, { strict: !!context.options.strict }, context);
  if (geometry instanceof Fault) return geometry;
  const box = geometry && extentOf(geometry);
  if (box) return Object.freeze(box) as BBox;
  return new Fault('type', 'a geometry that has positions', input, 'bbox');
}

const BBOX = /* @__PURE__ */ defineField<BBox, BboxInput, BBox, BboxOptions>({
  kind: 'bbox',
  options: ['strict'],
  sql: 'json',
  jsonSchema({ options: { strict = false }, io }) {
    if (io === 'output') return bboxSchema(strict);
    const { anyOf, $defs } = geometrySchema({ strict }, io);
    return { anyOf: [bboxSchema(strict), ...anyOf], $defs };
  },
  fromText,
  parse(input, context) {
    const isShape = typeof input === 'object' && 'type' in Object(input);
    const box = isShape ? readExtent(input, context) : readBox(input, context);
    return box instanceof Fault ? box.report(context) : box;
  },
  toJson: (box) => [...box],
  identity: (box) => box.join(),
});

/**
 * A field of GeoJSON bounding boxes, held frozen: west, south, east, north, or six numbers with the
 * bottom and the top. West may exceed east. A geometry or a Feature gives the box around it.
 */
export const bbox: FieldFactory<BBox, BboxInput, BBox, BboxOptions> = (options?: object) => {
  checkStrict('bbox', options);
  return BBOX(options as never) as never;
};
