// The rules of `Item` in examples/stac, for Zod. Unknown keys are kept, as they are there.
import * as z from 'zod';

const position = z.array(z.number()).min(2);
const line = z.array(position).min(2);
const ring = z
  .array(position)
  .min(4)
  .refine((positions) => positions[0]?.every((value, axis) => value === positions.at(-1)[axis]));

const shape = (type, coordinates) => z.looseObject({ type: z.literal(type), coordinates });
const simple = [
  shape('Point', position),
  shape('MultiPoint', z.array(position)),
  shape('LineString', line),
  shape('MultiLineString', z.array(line)),
  shape('Polygon', z.array(ring)),
  shape('MultiPolygon', z.array(z.array(ring))),
];
const collection = z.looseObject({
  type: z.literal('GeometryCollection'),
  geometries: z.array(z.discriminatedUnion('type', simple)),
});

const bbox = z
  .array(z.number())
  .refine((edges) => [4, 6].includes(edges.length) && edges[1] <= edges[edges.length / 2 + 1]);

// Zod's own pattern, with a space allowed for the T. A `Date` would lose digits, so text stays text.
const { source } = z.regexes.datetime({ offset: true });
const datetime = z.string().regex(new RegExp(source.replace('T', '[T ]')));

const name = z.string().min(1);
const text = z.string().optional();

const properties = z
  .looseObject({
    datetime: datetime.nullable(),
    start_datetime: datetime.optional(),
    end_datetime: datetime.optional(),
    updated: datetime.optional(),
    title: text,
    platform: text,
    'eo:cloud_cover': z.number().min(0).max(100).optional(),
  })
  .refine((one) => one.datetime || (one.start_datetime && one.end_datetime))
  .refine(
    ({ start_datetime: start, end_datetime: end }) =>
      !(start && end && Date.parse(start) > Date.parse(end)),
  );

export const Item = z.looseObject({
  type: z.literal('Feature'),
  stac_version: z.string(),
  id: name,
  collection: text,
  geometry: z.discriminatedUnion('type', [...simple, collection]).nullable(),
  bbox: bbox.optional(),
  properties,
  links: z.array(z.looseObject({ href: name, rel: name, type: text, title: text })),
  assets: z.record(
    z.string(),
    z.looseObject({ href: name, type: text, title: text, roles: z.array(z.string()).optional() }),
  ),
});
