import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { useBuild } from '../harness/build.js';
import { hasRelease, releaseBuild } from '../harness/release.js';
import { timePerCall } from '../harness/samplers.js';
import { provePush, proveWrites } from '../proofs.js';
import { book, goodRecords } from '../shapes.js';
import { order } from '../workloads.js';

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

const LINES = 5;
const LIMIT = 500;

/** Orders of a few lines, and the shape of a line. `declare` makes the model of the order. */
function ordersOf(library, declare) {
  const { number, lines } = order((shape) => ({
    kind: 'model',
    shape,
    model: library.declare(shape),
  }));
  const shape = { number, limit: book.price, lines: { ...lines, length: LINES } };
  const model = declare(shape);
  const orders = goodRecords(shape, INSTANCES).map((data) =>
    library.parse(model, {
      ...data,
      limit: LIMIT,
      lines: data.lines.map((line) => ({ ...line, price: 0.5 })),
    }),
  );
  return { orders, line: lines.item.shape };
}

/** The lines of all orders, taken out beforehand so that only the write is timed. */
function timeLineWrites(orders, write) {
  const lines = orders.flatMap((one) => [...one.lines]);
  return timePerCall((index) => {
    const at = index % lines.length;
    write(lines[at], prices[index % prices.length], orders[Math.floor(at / LINES)]);
  });
}

const firstWithinLimit = ({ lines, limit }) => lines[0].price <= limit;

function childUnderInvariant({ orders }, write) {
  const [first] = orders;
  const [line, other] = first.lines;
  write(line, LIMIT, first);
  write(other, LIMIT + 1, first);
  for (const bad of [LIMIT + 1, -1, '5']) assert.throws(() => write(line, bad, first));
  assert.deepEqual([line.price, other.price], [LIMIT, LIMIT + 1]);
  return timeLineWrites(orders, write);
}

function childUnderWatcher(library) {
  const { orders, line } = ordersOf(library, library.declare);
  let heard = 0;
  for (const one of orders) library.watch(one, () => heard++);
  proveWrites(line, orders[0].lines[0]);
  heard = 0;
  setPrice(orders[0].lines[1], 0.25);
  assert.throws(() => setPrice(orders[0].lines[1], -1));
  assert.equal(heard, 1);
  return timeLineWrites(orders, setPrice);
}

/** A measure of `prepare(library)`, in which attrium is to take half the time of release 0.2. */
function halvingRelease({ note, subjects: peers, ...measure }, prepare) {
  const own = subjects(['attrium'], prepare);
  function release() {
    useBuild(releaseBuild());
    return own.attrium();
  }
  const missing =
    'Release 0.2 is left out, and the target with it: this checkout lacks its commit.';
  return {
    ...measure,
    unit: 'ns',
    note: hasRelease ? note : `${note} ${missing}`,
    subjects: { ...own, ...(hasRelease && { 0.2: release }), ...peers },
    targets: hasRelease ? [{ subject: 'attrium', against: ['0.2'], atMost: 0.5 }] : [],
  };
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
  halvingRelease(
    {
      name: 'child-invariant',
      title: `A write to one of ${LINES} lines, under an invariant of their order`,
      note:
        "The invariant compares the first line's price with the order's limit. In mobx-state-tree " +
        'an action of the order tests that before it writes. ObjectModel does not check an order ' +
        'when one of its lines changes.',
      subjects: subjects(['mobx-state-tree'], (library) => {
        const declare = (shape) =>
          library.declare(shape).actions((self) => ({
            setPrice(line, price) {
              if (line === self.lines[0] && price > self.limit) throw new RangeError('too dear');
              line.price = price;
            },
          }));
        const write = (line, price, holder) => holder.setPrice(line, price);
        return childUnderInvariant(ordersOf(library, declare), write);
      }),
    },
    (library) => {
      const declare = (shape) => library.declare(shape, firstWithinLimit);
      return childUnderInvariant(ordersOf(library, declare), setPrice);
    },
  ),
  halvingRelease(
    {
      name: 'child-watcher',
      title: `A write to one of ${LINES} lines, under a watcher of their order`,
      note: 'ObjectModel has no watchers. mobx-state-tree is set up as in `watcher`.',
      subjects: subjects(['mobx-state-tree'], childUnderWatcher),
    },
    childUnderWatcher,
  ),
  {
    name: 'push',
    title: 'A checked `push` of an integer',
    unit: 'ns',
    note: 'The mean of 100 pushes onto the list of a new instance, whose making is included.',
    subjects: subjects(Object.keys(LIBRARIES), pushing),
    targets: tenTimesFaster('ObjectModel', 'mobx-state-tree'),
  },
];
