// The fields without parts: the stock kinds of test/modes, and those that it does not have.
import * as a from 'attrium';
import { LEAVES as LEAVES_OF_MODES } from '../modes/leaves.js';
import { code } from './source.js';

interface Leaf {
  /** The factory, by its name in a program, and the arguments before its options. */
  callee: string;
  first?: unknown[];
  options?: object[];
  good: unknown[];
  near: unknown[];
}

const NOON = '2024-05-17T12:00:00Z';
const point = (...coordinates) => ({ type: 'Point', coordinates });
// biome-ignore format: a line is easier to read on one line
const LINE = { type: 'LineString', coordinates: [[4, 52], [2, 48]] };

export const GEOMETRY: Leaf = {
  callee: 'geo.geometry',
  options: [{}, { types: ['Point', 'LineString'] }, { strict: true }],
  good: [point(1, 2), point(-3, 4), LINE],
  near: [point(1), point(200, 0), { type: 'Feature', geometry: LINE, properties: null }],
};

export const BOX: Leaf = {
  callee: 'geo.bbox',
  good: [[0, 0, 9, 9]],
  near: [[0, 9, 9, 0], '0,0,1,1', LINE],
};

export const COUNT: Leaf = {
  callee: 'a.integer',
  options: [{}, { min: 0, max: 9 }],
  good: [0, 1, 2, 3, 5, 9],
  near: [-1, 10, '3', code('12345678901234567890')],
};

const stock = LEAVES_OF_MODES.flatMap(({ make, ...leaf }) =>
  Object.entries(a)
    .filter(([, factory]) => factory === make)
    .map(([name]) => ({ callee: `a.${name}`, ...leaf })),
);

export const LEAVES: Leaf[] = [
  ...stock,
  GEOMETRY,
  BOX,
  { callee: 'geo.dtype', good: ['float32', '<f4', 'int'], near: ['float3'] },
  {
    callee: 'a.email',
    options: [
      { requireDot: true },
      { takes: code('a.string({ trim: true })'), convert: code('(text) => text.toLowerCase()') },
    ],
    good: ['a@example.com', 'B@Example.com'],
    near: [' A@Example.com ', 'a@example', 5],
  },
  {
    callee: 'a.decimal',
    options: [{}, { scale: 2 }, { precision: 5, scale: 2, min: '0' }, { multipleOf: '0.05' }],
    good: ['19.90', '19.9', '0', 12.5],
    near: ['0.001', '-1', '1e3', '1,5', '12345.00', 0.1 + 0.2],
  },
  {
    callee: 'a.bytes',
    options: [{}, { minLength: 1, maxLength: 3 }],
    good: [Uint8Array.of(1), Uint8Array.of(255, 0, 7)],
    near: [Uint8Array.of(), Uint8Array.of(1, 2, 3, 4), 'AQ==', 'AQ', '*'],
  },
  { callee: 'a.oneOf', first: [['a', 'b"c']], good: ['a', 'b"c'], near: ['A', ' a'] },
  {
    callee: 'a.oneOf',
    first: [[1, 'one', true, null]],
    good: [1, 'one', true, null],
    near: ['1', '1.000', false],
  },
  { callee: 'a.instanceOf', first: [code('Date')], good: [new Date(5)], near: [NOON] },
  {
    callee: 'temporal.instant',
    options: [{}, { min: '2020-01-01T00:00:00Z' }],
    good: [NOON, '2024-05-17T14:00:00+02:00'],
    near: ['2019-01-01T00:00:00Z', '2024-05-17', new Date(0)],
  },
  { callee: 'temporal.plainDate', good: ['2024-02-29', '2000-01-01'], near: ['2023-02-29', NOON] },
  { callee: 'temporal.duration', good: ['90m', 'PT1H30M', '2D'], near: ['90', { minutes: 5 }] },
  { callee: 'temporal.interval', good: ['2024-01-01/..'], near: ['2024-02-01/2024-01-01'] },
  { callee: 'even', options: [{}, { limit: 4 }], good: [0, 2, 4], near: [3, 6, 13] },
  { callee: 'caseless', good: ['a', 'A', 'b'], near: [1] },
  { callee: 'hidden', good: ['pin', 'key'], near: ['too long'] },
  { callee: 'wrapped', good: [[1], [1, 2]], near: [[-1], [1, 2, 3], '1'] },
  { callee: 'a.ref', first: [code('() => shouting')], good: ['a', 'B'], near: [1, ''] },
];
