import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { bytesEach, timePerCall } from '../harness/samplers.js';
import { proveWrites } from '../proofs.js';
import { book, goodRecords, wide } from '../shapes.js';

const COUNT = 256;
const records = goodRecords(book, COUNT);

/** Subjects that give `sampler` their class of books and some instances of it. */
function subjects(sampler) {
  function prove(Book) {
    proveWrites(book, new Book(records[0]));
    const books = records.map((values) => new Book(values));
    return sampler(books, Book);
  }
  return {
    async attrium() {
      const { declare } = await crowded('attrium');
      return prove(class Book extends declare(book) {});
    },
    'hand-written': async () => prove((await import('../libraries/hand-written.js')).Book),
  };
}

const WIDE = wide(40);
const wideNames = Object.keys(WIDE);

/**
 * Subjects that time a pass over some instances of 40 fields. `statement` gives the source of what
 * is done to one field, since a program names its attributes and a loop over names would not.
 */
function wideSubjects(statement) {
  function time(Wide) {
    const inputs = goodRecords(WIDE, 64);
    proveWrites(WIDE, new Wide(inputs[0]));
    const pass = new Function(
      'instances',
      'inputs',
      'turn',
      `let sum = 0;
      for (let index = 0; index < 64; index++) {
        const target = instances[index];
        const values = inputs[(index + turn) & 63];
        ${wideNames.map((name) => statement(name, WIDE[name].kind)).join('\n')}
      }
      return sum;`,
    );
    const instances = inputs.map((values) => new Wide(values));
    const plain = structuredClone(inputs);
    assert.equal(pass(instances, inputs, 1), pass(plain, inputs, 1));
    for (const name of wideNames) assert.equal(instances[0][name], plain[0][name]);
    return timePerCall((turn) => pass(instances, inputs, turn), 64 * wideNames.length);
  }
  return {
    attrium: async () => time(class extends (await crowded('attrium')).declare(WIDE) {}),
    'hand-written': async () => time((await import('../libraries/hand-written.js')).classOf(WIDE)),
  };
}

const AS_NUMBER = { string: '.length', oneOf: '.length', boolean: ' ? 1 : 0' };

const within = (atMost) => ({ subject: 'attrium', against: ['hand-written'], atMost });
const speed = { unit: 'ns', launches: 5, targets: [within(1.1)] };

export default [
  {
    ...speed,
    name: 'read',
    title: 'Reading an attribute, mean of six fields',
    subjects: subjects((books) =>
      timePerCall(() => {
        let sum = 0;
        for (let index = 0; index < COUNT; index++) {
          const { isbn, title, price, pages, inStock, format } = books[index];
          sum += isbn.length + title.length + price + pages + (inStock ? 1 : 0) + format.length;
        }
        return sum;
      }, COUNT * 6),
    ),
  },
  {
    ...speed,
    name: 'write',
    title: 'A checked write, mean of six fields',
    subjects: subjects((books) =>
      timePerCall((turn) => {
        for (let index = 0; index < COUNT; index++) {
          const target = books[index];
          const values = records[(index + turn) % COUNT];
          target.isbn = values.isbn;
          target.title = values.title;
          target.price = values.price;
          target.pages = values.pages;
          target.inStock = values.inStock;
          target.format = values.format;
        }
        return books;
      }, COUNT * 6),
    ),
  },
  {
    ...speed,
    name: 'write-integer',
    title: 'A checked write of an integer in a range',
    note: 'A cheap check, so any cost of the accessor shows: among six fields the pattern hides it.',
    subjects: subjects((books) =>
      timePerCall((turn) => {
        for (let index = 0; index < COUNT; index++) {
          books[index].pages = records[(index + turn) % COUNT].pages;
        }
        return books;
      }, COUNT),
    ),
  },
  {
    ...speed,
    name: 'read-wide',
    title: 'Reading an attribute, mean of 40 fields',
    subjects: wideSubjects((name, kind) => `sum += target.${name}${AS_NUMBER[kind] ?? ''};`),
  },
  {
    ...speed,
    name: 'write-wide',
    title: 'A checked write, mean of 40 fields',
    subjects: wideSubjects((name) => `target.${name} = values.${name};`),
  },
  {
    name: 'construct',
    title: '`new` with six fields',
    unit: 'ns',
    subjects: subjects((_, Book) => timePerCall((index) => new Book(records[index % COUNT]))),
  },
  {
    name: 'memory',
    title: 'Memory of an instance with six fields',
    unit: 'B',
    launches: 1,
    rounds: 5,
    note: 'With its price, a boxed number. Without its strings, which the instances share.',
    subjects: subjects((_, Book) =>
      bytesEach((at) => new Book({ ...records[at % COUNT], price: (at % 1000) + 0.5 }), 200_000),
    ),
    targets: [within(1.15)],
  },
];
