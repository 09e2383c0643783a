// The fields without parts, each with input that it takes and input that it nearly takes.
import * as a from 'attrium';

const even = a.defineField({
  kind: 'even',
  parse: (input, { refuse }) =>
    typeof input === 'number' && input % 2 === 0 ? input / 2 : refuse('an even number', input),
  read: (half) => half * 2,
  toJson: (half) => half * 2,
  fromText: Number,
});

const shouting = {
  '~standard': {
    version: 1,
    vendor: 'test',
    validate: (value) =>
      typeof value === 'string'
        ? { value: value.toUpperCase() }
        : { issues: [{ message: 'no text' }] },
  },
};

const UUID = '123e4567-e89b-12d3-a456-426614174000';
const NOON = '2024-05-17T12:00:00Z';

/** A field gets one of `options`. Whichever it is, the field takes each of `good`. */
export const LEAVES = [
  {
    make: a.string,
    options: [
      {},
      { minLength: 1, maxLength: 3 },
      { pattern: /^\S+$/g },
      { trim: true, minLength: 1 },
    ],
    good: ['a', 'abc', '😀😀😀'],
    near: ['', ' ', ' a ', 'abcd', '😀😀😀😀'],
  },
  {
    make: a.email,
    options: [{}, { trim: true }, { maxLength: 20 }],
    good: ['a@example.com', 'zoë@example.org'],
    near: [' a@example.com ', 'a@', 'a@b@example.com', 'a.rather.long.name@example.com'],
  },
  {
    make: (options) =>
      a.email({
        convert: (text) => text.toLowerCase(),
        ...options,
        takes: a.string({ trim: true }),
      }),
    options: [{}],
    good: ['a@example.com', ' A@Example.com '],
    near: [5, ['a@example.com'], 'A@', ' '],
  },
  {
    make: a.uuid,
    options: [{}, { trim: true }],
    good: [UUID, UUID.toUpperCase()],
    near: [`${UUID} `, UUID.slice(1)],
  },
  {
    make: a.url,
    options: [{}, { protocols: ['https'] }],
    good: ['https://example.com', 'https://bücher.example/a?b=1'],
    near: ['http://example.com', 'ftp://example.com', 'example.com', 'https://'],
  },
  {
    make: a.number,
    options: [{}, { min: 0, max: 100 }, { gt: -1, lt: 100.5 }, { multipleOf: 0.01 }],
    good: [0, -0, 0.07, 12.5, 100],
    near: [-1, 100.5, 0.001, 1e21, NaN, Infinity, '1,5', '1.234,5', ' 12 ', '0x10'],
  },
  {
    make: a.integer,
    options: [{}, { min: 0 }, { min: 0, lt: 2010 }, { multipleOf: 2 }],
    good: [0, 2, 2008],
    near: [-2, 1, 1.5, 2010, 2 ** 53, '2008.0', '9.78044E+12', '+2', '02'],
  },
  { make: a.bigint, options: [{}, { min: 0n }], good: [0n, 2n ** 70n], near: [-1n, 1, '1', '1.0'] },
  { make: a.boolean, options: [{}], good: [true, false], near: ['Yes', ' off ', 'maybe', 0, 1] },
  {
    make: (options) => a.oneOf(['a', 'b"c'], options),
    options: [{}],
    good: ['a', 'b"c'],
    near: ['A', ' a'],
  },
  {
    make: (options) => a.oneOf([1, 'one', true], options),
    options: [{}],
    good: [1, 'one', true],
    near: ['1', false],
  },
  {
    make: a.date,
    options: [{}, { min: '2000-01-01' }],
    good: ['2024-02-29', '2000-01-01'],
    near: ['2023-02-29', '1999-12-31', '03/04/2020', ' 2024-02-29 ', NOON],
  },
  {
    make: a.datetime,
    options: [{}, { assumeUtc: true }, { max: '2030-01-01T00:00:00Z' }],
    good: [NOON, '2024-05-17 22:31:08.1234567+05:45', new Date(0)],
    near: [NOON.slice(0, -1), '2031-01-01T00:00:00Z', '2016-12-31T23:59:60Z', new Date(NaN)],
  },
  {
    make: a.json,
    options: [{}],
    good: [1, 'x', { b: [null], a: {} }],
    near: [[undefined], NaN, '{'],
  },
  { make: a.unknown, options: [{}], good: [1, 'x', { a: [1] }], near: [undefined] },
  {
    make: (options) => a.instanceOf(Date, options),
    options: [{}],
    good: [new Date(5)],
    near: [NOON],
  },
  { make: even, options: [{}], good: [0, 4], near: [3] },
  { make: (options) => a.ref(() => shouting, options), options: [{}], good: ['a'], near: [1] },
];

/** What any field may be given in place of its input. */
export const WRONG = [
  undefined,
  undefined,
  null,
  null,
  '',
  'text',
  7,
  true,
  [],
  [1],
  {},
  new Map(),
];
