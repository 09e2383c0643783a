import assert from 'node:assert/strict';
import { crowded } from '../crowd.js';
import { importBuild } from '../harness/build.js';
import { bytesHeld, timePerCall, timePerRun } from '../harness/samplers.js';
import { LOOPS, NESTINGS, writingBesideSealed } from '../loops.js';
import { proveParse, provePush } from '../proofs.js';
import { book, goodRecords, shelfOf } from '../shapes.js';

const MILLION = 1_000_000;
const label = (size) => size.toLocaleString('en');

/** The subjects and target of a measure that runs `prepare` at a small size and at a large one. */
const growth = (small, atMost, prepare, large = MILLION) => ({
  subjects: { [label(small)]: () => prepare(small), [label(large)]: () => prepare(large) },
  targets: [{ subject: label(large), against: [label(small)], atMost }],
});

const pushing = (unique) => ({
  name: unique ? 'push-size-unique' : 'push-size',
  title: `\`push\` and \`pop\` by length of the list${unique ? ', with `unique`' : ''}`,
  unit: 'ns',
  note: 'The `pop` keeps the length. The cost should be the same; the target allows half as much again.',
  ...growth(10, 1.5, async (length) => {
    const { declare } = await crowded('attrium');
    const item = { kind: 'integer', min: 0, max: 2 * MILLION };
    const Holder = declare({ items: { kind: 'list', item, unique } });
    const holder = Holder.parse({ items: Array.from({ length }, (_, index) => index) });
    provePush(item, holder.items, MILLION);
    if (unique) assert.throws(() => holder.items.push(3));
    return timePerCall((index) => {
      holder.items.push(MILLION + (index & 0xffff));
      return holder.items.pop();
    });
  }),
});

const LINEAR = 'Ten times the data should cost about ten times as much; the target allows 15.';

/** Gives `choose` a shelf of `length` books, and returns the operation that it makes of it. */
async function onShelf(length, choose) {
  const { a, declare } = await crowded('attrium');
  const shape = shelfOf(class Book extends declare(book) {});
  class Shelf extends declare(shape) {}
  proveParse(shape, (data) => Shelf.parse(data));
  const records = goodRecords(book, 1000);
  const books = Array.from({ length }, (_, index) => ({ ...records[index % 1000] }));
  const operation = choose({ a, Shelf, data: { label: 'All', books } });
  const result = operation().books;
  assert.deepEqual([result.length, result.at(-1).isbn], [length, books.at(-1).isbn]);
  return operation;
}

const OPERATIONS = {
  parse:
    ({ Shelf, data }) =>
    () =>
      Shelf.parse(data),
  toJSON({ Shelf, data }) {
    const shelf = Shelf.parse(data);
    return () => shelf.toJSON();
  },
  copy({ a, Shelf, data }) {
    const shelf = Shelf.parse(data);
    return () => a.copy(shelf);
  },
};

async function onPolygon(length) {
  const { a } = await crowded('attrium');
  const { geometry, bbox } = await importBuild('geo');
  class Place extends a.model({
    geometry: geometry({ bbox: 'bbox' }),
    bbox: bbox({ optional: true }),
  }) {}
  const ring = Array.from({ length }, (_, index) => {
    const angle = (2 * Math.PI * (index % (length - 1))) / (length - 1);
    return [10 + Math.cos(angle), 50 + Math.sin(angle)];
  });
  const place = (positions) =>
    new Place({ geometry: { type: 'Polygon', coordinates: [positions] } });
  assert.deepEqual(place(ring).bbox.map(Math.round), [9, 49, 11, 51]);
  assert.throws(() => place(ring.slice(0, 9)), a.ValidationError);
  return () => place(ring);
}

/** Ten times the data, in time and in memory. */
const linear = (name, what, prepare) => [
  {
    name: `${name}-time`,
    title: `Time of ${what}`,
    unit: 'ms',
    launches: 1,
    rounds: 5,
    note: LINEAR,
    ...growth(100_000, 15, async (size) => timePerRun(await prepare(size))),
  },
  {
    name: `${name}-memory`,
    title: `Memory held after ${what}`,
    unit: 'B',
    launches: 1,
    rounds: 1,
    note: LINEAR,
    ...growth(100_000, 15, async (size) => bytesHeld(await prepare(size))),
  },
];

/** Ten times the data, from `small` on, within a heap of 1 GB. */
const tenfold = (small, sampler) => ({
  flags: ['--max-old-space-size=1024'],
  launches: 1,
  rounds: 5,
  note: LINEAR,
  ...growth(small, 15, async (size) => sampler((await crowded('attrium')).a, size), small * 10),
});

export default [
  pushing(false),
  pushing(true),
  ...Object.entries(OPERATIONS).flatMap(([name, choose]) =>
    linear(name.replace('JSON', '-json'), `\`${name}\`, by number of children`, (size) =>
      onShelf(size, choose),
    ),
  ),
  {
    name: 'control-time',
    title: 'Time of making hand-written instances, by their number',
    unit: 'ms',
    launches: 1,
    rounds: 5,
    note: 'No library takes part, so this ratio is what the garbage collector makes of linear work.',
    ...growth(100_000, 15, async (length) => {
      const { Book } = await import('../libraries/hand-written.js');
      const records = goodRecords(book, 1000);
      const books = Array.from({ length }, (_, index) => ({ ...records[index % 1000] }));
      return timePerRun(() => books.map((values) => new Book(values)));
    }),
    targets: [],
  },
  ...linear('polygon', 'checking a polygon and deriving its bbox, by positions', onPolygon),
  ...LOOPS.map(({ sampler, ...loop }) => ({ unit: 'ms', ...tenfold(10_000, sampler), ...loop })),
  ...NESTINGS.map(({ sampler, ...input }) => ({ ...input, unit: 'ns', ...tenfold(10, sampler) })),
  {
    name: 'beside-sealed',
    title: 'A write, after another instance with an invariant was sealed and written to',
    unit: 'ns',
    subjects: {
      'none sealed': () => writingBesideSealed((instance) => instance),
      'one sealed': () => writingBesideSealed(Object.seal),
    },
    targets: [{ subject: 'one sealed', against: ['none sealed'], atMost: 1.25 }],
  },
];
