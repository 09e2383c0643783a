import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { timePerCall } from '../harness/samplers.js';
import { provePush, proveWrites } from '../proofs.js';
import { book, goodRecords } from '../shapes.js';

const LIBRARIES = {
  attrium: 'attrium',
  ObjectModel: 'objectmodel',
  'mobx-state-tree': 'mobx-state-tree',
};

const subjects = (names, prepare) =>
  Object.fromEntries(
    names.map((name) => [name, async () => prepare(await crowded(LIBRARIES[name]))]),
  );

// The counts share no factor, so no write repeats the value that an instance holds.
const INSTANCES = 64;
const prices = Array.from({ length: 251 }, (_, index) => 1 + index * 1.25);

const booksOf = ({ parse }, model) =>
  goodRecords(book, INSTANCES).map((data) => parse(model, { ...data, price: 0.5, pages: 500 }));

function setPrice(target, price) {
  target.price = price;
}

const timeWrites = (books, write) =>
  timePerCall((index) => write(books[index % INSTANCES], prices[index % prices.length]));

const affordable = (price, pages) => price <= pages;

function underInvariant(books, write) {
  const [first] = books;
  write(first, 500);
  for (const bad of [501, -1, '5']) assert.throws(() => write(first, bad));
  assert.equal(first.price, 500);
  return timeWrites(books, write);
}

function underWatcher(library) {
  const books = booksOf(library, library.declare(book));
  proveWrites(book, books[0]);
  let heard = 0;
  for (const one of books) library.watch(one, () => heard++);
  setPrice(books[0], 0.25);
  assert.throws(() => setPrice(books[0], -1));
  assert.equal(heard, 1);
  return timeWrites(books, setPrice);
}

function pushing({ declare, parse }) {
  const item = { kind: 'integer', min: 0, max: 1000 };
  const model = declare({ scores: { kind: 'list', item } });
  provePush(item, parse(model, { scores: [] }).scores);
  const pushes = 100;
  return timePerCall((turn) => {
    const holder = parse(model, { scores: [] });
    for (let index = 0; index < pushes; index++) holder.scores.push((turn + index) % 1000);
    return holder;
  }, pushes);
}

const tenTimesFaster = (...against) => [{ subject: 'attrium', against, atMost: 0.1 }];

export default [
  {
    name: 'invariant',
    title: 'A write under one invariant',
    unit: 'ns',
    note: 'mobx-state-tree has no invariants, so an action tests the rule before it writes.',
    subjects: {
      ...subjects(['attrium', 'ObjectModel'], (library) => {
        const model = library.declare(book, (self) => affordable(self.price, self.pages));
        return underInvariant(booksOf(library, model), setPrice);
      }),
      ...subjects(['mobx-state-tree'], (library) => {
        const model = library.declare(book).actions((self) => ({
          setPrice(price) {
            if (!affordable(price, self.pages)) throw new RangeError('too dear');
            self.price = price;
          },
        }));
        return underInvariant(booksOf(library, model), (target, price) => target.setPrice(price));
      }),
    },
    targets: tenTimesFaster('ObjectModel', 'mobx-state-tree'),
  },
  {
    name: 'watcher',
    title: 'A write under one watcher',
    unit: 'ns',
    note:
      'ObjectModel has no watchers. mobx-state-tree uses `onPatch`, on an unprotected tree so that ' +
      'it pays for no action, with the checks turned on that it skips in production.',
    subjects: subjects(['attrium', 'mobx-state-tree'], underWatcher),
    targets: tenTimesFaster('mobx-state-tree'),
  },
  {
    name: 'push',
    title: 'A checked `push` of an integer',
    unit: 'ns',
    note: 'The mean of 100 pushes onto the list of a new instance, whose making is included.',
    subjects: subjects(Object.keys(LIBRARIES), pushing),
    targets: tenTimesFaster('ObjectModel', 'mobx-state-tree'),
  },
];
