import type { Position } from 'geojson';
import { Fault } from './fault.js';

type Read<Result> = (input: unknown) => Result | Fault;

function readPosition(input: unknown): Position | Fault {
  if (!Array.isArray(input) || input.length < 2) {
    return new Fault('type', 'a position of two or more numbers', input, 'position');
  }
  const x = input[0];
  const y = input[1];
  // A literal that only ever sees numbers is stored unboxed.
  if (input.length === 2 && Number.isFinite(x) && Number.isFinite(y)) return [x, y];
  const position: Position = [x, y, ...input.slice(2)];
  for (let axis = 0; axis < position.length; axis++) {
    if (Number.isFinite(position[axis])) continue;
    return new Fault('type', 'a finite number', position[axis], 'number').under(axis);
  }
  return position;
}

function readAll<Item>(input: unknown, items: string, read: Read<Item>): Item[] | Fault {
  if (!Array.isArray(input)) return new Fault('type', `an array of ${items}`, input, 'array');
  const copy: Item[] = new Array(input.length);
  for (let index = 0; index < copy.length; index++) {
    const item = read(input[index]);
    if (item instanceof Fault) return item.under(index);
    copy[index] = item;
  }
  return copy;
}

function readPositions(input: unknown): Position[] | Fault {
  return readAll(input, 'positions', readPosition);
}

function readLine(input: unknown): Position[] | Fault {
  const line = readPositions(input);
  if (line instanceof Fault || line.length >= 2) return line;
  return new Fault('minLength', 'a line of at least 2 positions', line, 2);
}

function readRing(input: unknown): Position[] | Fault {
  const ring = readPositions(input);
  if (ring instanceof Fault) return ring;
  if (ring.length < 4) {
    return new Fault('minLength', 'a closed ring of at least 4 positions', ring, 4);
  }
  const first = ring[0] as Position;
  const last = ring.at(-1) as Position;
  if (first.length === last.length && first.every((one, axis) => one === last[axis])) return ring;
  const expected = 'a closed ring, whose last position repeats its first';
  return new Fault('format', expected, ring, 'ring');
}

function readPolygon(input: unknown): Position[][] | Fault {
  return readAll(input, 'rings', readRing);
}

/** For each type of geometry that has coordinates: a checked copy of them, by RFC 7946. */
export const COORDINATES = {
  Point: readPosition,
  MultiPoint: readPositions,
  LineString: readLine,
  MultiLineString: (input) => readAll(input, 'lines', readLine),
  Polygon: readPolygon,
  MultiPolygon: (input) => readAll(input, 'polygons', readPolygon),
} satisfies Record<string, Read<unknown>>;
