// Each option alone, on the model of six fields: none may send `parse` to the general loader.
import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { timePerCall } from '../harness/samplers.js';
import { badRecords, book, goodRecords, mapShape } from '../shapes.js';

const same = (value) => value;
const withOptions = (name, options) => ({ ...book, [name]: { ...book[name], ...options } });

/**
 * What sets each variant apart: its `shape`, the model's `options`, its `subclass`, the `input` that
 * it gets for a record of `book`, and a `proof` that the option is at work.
 */
const VARIANTS = {
  plain: {},
  'path as a name': {
    shape: withOptions('inStock', { path: 'in_stock' }),
    input: ({ inStock, ...rest }) => ({ ...rest, in_stock: inStock }),
  },
  'nested path': {
    shape: withOptions('price', { path: 'offer.price' }),
    input: ({ price, ...rest }) => ({ ...rest, offer: { price } }),
  },
  convert: {
    shape: withOptions('pages', { convert: (pages) => (pages === 'one' ? 1 : pages) }),
    proof: (Book, data) => assert.equal(Book.parse({ ...data, pages: 'one' }).pages, 1),
  },
  check: {
    shape: withOptions('price', { check: (price) => price !== 999.9 }),
    proof: (Book, data) => assert.throws(() => Book.parse({ ...data, price: 999.9 })),
  },
  trim: {
    shape: withOptions('title', { trim: true }),
    proof: (Book, data) => assert.equal(Book.parse({ ...data, title: ' Dune ' }).title, 'Dune'),
  },
  default: {
    shape: withOptions('format', { default: 'audio' }),
    input: ({ format, ...rest }) => (format === 'audio' ? rest : { ...rest, format }),
  },
  keep: {
    options: { unknown: 'keep' },
    proof: (Book, data) => assert.equal(Book.parse({ ...data, shelf: 4 }).toJSON().shelf, 4),
  },
  'keep with a key': {
    options: { unknown: 'keep' },
    input: (data) => ({ ...data, shelf: 4 }),
    proof: (Book, data) => assert.equal(Book.parse(data).toJSON().shelf, 4),
  },
  constructor: {
    subclass: (Base) =>
      class extends Base {
        constructor(values) {
          super(values);
          this.views = 0;
        }
      },
    proof: (Book, data) => assert.equal(Book.parse(data).views, 0),
  },
};

const WIDER = { ...book, hash: { kind: 'string' } };
const OPTIONAL = mapShape(book, (field) => ({ ...field, optional: true }));

/** Derived models, and those that declare the same fields by hand. */
const DERIVED = {
  'by hand': {},
  pick: { shape: WIDER, derive: (a, Base) => a.pick(Base, Object.keys(book)) },
  omit: { shape: WIDER, derive: (a, Base) => a.omit(Base, ['hash']) },
  'optional by hand': { shape: OPTIONAL },
  partial: { derive: (a, Base) => a.partial(Base) },
};

const parsing = (variant) => async () => {
  const { shape = book, options, input = same, proof } = variant;
  const { subclass = (Base) => class extends Base {} } = variant;
  const { a, declare } = await crowded('attrium');
  const Declared = declare(shape, undefined, options);
  const Book = subclass(variant.derive?.(a, Declared) ?? Declared);
  const records = goodRecords(book, 256);
  const inputs = JSON.parse(JSON.stringify(records.map(input)));
  for (const [index, record] of records.slice(0, 4).entries()) {
    const parsed = Book.parse(inputs[index]);
    for (const name of Object.keys(book)) assert.equal(parsed[name], record[name]);
  }
  for (const bad of badRecords(book)) assert.throws(() => Book.parse(input(bad)));
  proof?.(Book, inputs[0]);
  return timePerCall((index) => Book.parse(inputs[index & 255]));
};

/** The least that `enumerable` can cost: six own accessors and one hidden slot, with no check. */
function bareAccessors() {
  const SLOTS = Symbol('slots');
  const names = Object.keys(book);
  const accessors = names.map((_name, index) => ({
    get() {
      return this[SLOTS][index];
    },
    set(value) {
      this[SLOTS][index] = value;
    },
    enumerable: true,
  }));
  return class {
    constructor(values) {
      Object.defineProperty(this, SLOTS, { value: names.map((name) => values[name]) });
      for (let index = 0; index < names.length; index++) {
        Object.defineProperty(this, names[index], accessors[index]);
      }
    }
  };
}

const constructing = (makeClass) => async () => {
  const { declare } = await crowded('attrium');
  const Book = makeClass(declare);
  const records = goodRecords(book, 256);
  assert.deepEqual({ ...new Book(records[0]) }, records[0]);
  return timePerCall((index) => new Book(records[index & 255]));
};

export default [
  {
    name: 'enumerable',
    title: '`new` of six fields with `enumerable`',
    unit: 'ns',
    subjects: {
      attrium: constructing((declare) => declare(book, undefined, { enumerable: true })),
      'bare accessors': constructing(bareAccessors),
    },
    targets: [{ subject: 'attrium', against: ['bare accessors'], atMost: 1.6 }],
  },
  {
    name: 'each-option',
    title: '`parse` of six fields, with one option at a time',
    unit: 'ns',
    note: 'The limit leaves room for the work of the option itself, but not for leaving generated code.',
    subjects: Object.fromEntries(
      Object.entries(VARIANTS).map(([name, variant]) => [name, parsing(variant)]),
    ),
    targets: Object.keys(VARIANTS)
      .slice(1)
      .map((subject) => ({ subject, against: ['plain'], atMost: 2 })),
  },
  {
    name: 'derived',
    title: '`parse` of six fields with a derived model, and with one declared by hand',
    unit: 'ns',
    subjects: Object.fromEntries(
      Object.entries(DERIVED).map(([name, variant]) => [name, parsing(variant)]),
    ),
    targets: [
      { subject: 'pick', against: ['by hand'], atMost: 1.2 },
      { subject: 'omit', against: ['by hand'], atMost: 1.2 },
      { subject: 'partial', against: ['optional by hand'], atMost: 1.2 },
    ],
  },
];
