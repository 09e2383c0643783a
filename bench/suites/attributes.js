import { crowded } from '../crowd.js';
import { bytesHeld, timePerCall } from '../harness/samplers.js';
import { proveWrites } from '../proofs.js';
import { book, goodRecords } from '../shapes.js';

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

const within = (atMost, aim) => ({ subject: 'attrium', against: ['hand-written'], atMost, aim });
const speed = { unit: 'ns', launches: 5, targets: [within(1.25), within(1.1, true)] };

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
    subjects: subjects((_, Book) => {
      const length = 200_000;
      const each = (make) => bytesHeld(() => Array.from({ length }, (_, at) => make(at)), length);
      const held = each((at) => new Book({ ...records[at % COUNT], price: (at % 1000) + 0.5 }));
      const reference = each(() => null);
      return () => held() - reference();
    }),
    targets: [within(1.15)],
  },
];
