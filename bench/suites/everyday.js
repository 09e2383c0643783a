// The work that programs do all day, beside the two fastest peers. Their results are plain data.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { crowded } from '../crowd.js';
import { bytesEach, timePerCall } from '../harness/samplers.js';
import { proveParse } from '../proofs.js';
import { cheap, goodRecords, mapShape, shelfOf, wide } from '../shapes.js';
import { customer, customers, feed, order, row } from '../workloads.js';

const LIBRARIES = { attrium: 'attrium', 'Zod compiled': 'zod-compiled', Sury: 'sury' };

/** A library, with `parserOf(shapeOf, invariant, options)`, which gives a proven `parse` and its shape. */
async function load(name) {
  const library = await crowded(name);
  function declare(...declaration) {
    const model = library.declare(...declaration);
    return name === 'attrium' ? class extends model {} : model;
  }
  function parserOf(shapeOf, invariant, options) {
    const shape = shapeOf((inner) => ({ kind: 'model', shape: inner, model: declare(inner) }));
    const parse = library.parser(declare(shape, invariant, options));
    proveParse(shape, parse);
    return { shape, parse };
  }
  return { ...library, parserOf };
}

const AIM = { subject: 'attrium', against: ['Sury'], atMost: 1, aim: true };

const subjectsOf = (libraries, prepare) =>
  mapShape(libraries, (module) => async () => prepare(await load(module)));

/** A measure of `prepare(library)` in each library, with attrium's limit against compiled Zod. */
const measure = (name, title, atMost, prepare, more) => ({
  name,
  title,
  unit: 'ns',
  subjects: subjectsOf(LIBRARIES, prepare),
  targets: [{ subject: 'attrium', against: ['Zod compiled'], atMost }, AIM],
  ...more,
});

const COUNT = 64;
const timeEach = (inputs, step) => timePerCall((index) => step(inputs[index & (COUNT - 1)]));

const parsing = (shapeOf) => (library) => {
  const { shape, parse } = library.parserOf(shapeOf);
  return timeEach(goodRecords(shape, COUNT), parse);
};

function parsingText({ textParser }) {
  const parse = textParser(row);
  const records = goodRecords(row, COUNT);
  const rows = JSON.parse(JSON.stringify(records.map((record) => mapShape(record, String))));
  assert.deepEqual(JSON.parse(JSON.stringify(rows.map((one) => parse(one)))), records);
  const faults = [{ id: '1.5' }, { title: '' }, { price: 'x' }, { copies: '0' }, { format: 'x' }];
  for (const bad of faults) assert.throws(() => parse({ ...rows[0], ...bad }), inspect(bad));
  return timeEach(rows, parse);
}

function onCustomers(library, unknown) {
  const { shape, parse } = library.parserOf(customer, undefined, { unknown });
  const records = customers(shape, COUNT);
  assert.deepEqual(JSON.parse(JSON.stringify(parse(records[1]))), { ...records[1], tier: 'free' });
  const withExtra = () => parse({ ...records[0], extra: 1 });
  if (unknown === 'reject') assert.throws(withExtra);
  else assert.equal(withExtra().extra, undefined);
  return { records, parse };
}

const parsingCustomers = (unknown) => (library) => {
  const { records, parse } = onCustomers(library, unknown);
  return timeEach(records, parse);
};

const fitsOneVan = ({ lines }) => lines.reduce((sum, line) => sum + line.count, 0) < 5000;

function onOrders(library, invariant) {
  const { shape, parse } = library.parserOf(order, invariant);
  const records = goodRecords(shape, COUNT);
  const lines = records[0].lines.map((line) => ({ ...line, count: 100 }));
  if (invariant) assert.throws(() => parse({ ...records[0], lines }));
  return { records, parse };
}

function totalOf({ lines }) {
  let total = 0;
  for (const line of lines) total += line.count * line.price;
  return total;
}

/** The same code as another function: one that has met plain arrays too is slower on a list. */
const twinOf = (read) => new Function(`return ${read}`)();

const summing = (invariant) => (library) => {
  const { records, parse } = onOrders(library, invariant);
  assert.equal(totalOf(parse(records[0])), twinOf(totalOf)(records[0]));
  return timeEach(records, (data) => totalOf(parse(data)));
};

/** Times `read` on parsed orders, which `wrap` may alter. It must agree with the plain input. */
const reading =
  (read, wrap = (parsed) => parsed) =>
  (library) => {
    const { records, parse } = onOrders(library);
    const orders = records.map((data) => wrap(parse(structuredClone(data))));
    assert.deepEqual(orders.map(read), records.map(twinOf(read)));
    return timeEach(orders, read);
  };

const READERS = [
  ['for-of', '`for…of`', totalOf],
  ['map', '`map`', ({ lines }) => lines.map((line) => line.count)],
  ['reduce', '`reduce`', ({ lines }) => lines.reduce((sum, line) => sum + line.count, 0)],
  [
    'other-methods',
    '`filter`, `find`, `some`, `every`, `forEach` and `slice` together,',
    ({ lines }) => {
      let sum = lines.filter((line) => line.count > 50).length;
      sum += lines.find((line) => line.count > 98)?.count ?? 0;
      if (lines.some((line) => line.count > 100)) sum++;
      if (lines.every((line) => line.count > 0)) sum++;
      lines.forEach((line) => {
        sum += line.count;
      });
      return sum + lines.slice(1)[0].count;
    },
  ],
];

function countByIndex({ lines }) {
  let sum = 0;
  for (let index = 0; index < lines.length; index++) sum += lines[index].count;
  return sum;
}

/** The subjects for a way of reading that no method of a list can stand in for. */
const besideProxy = (read) => ({
  attrium: async () => reading(read)(await load('attrium')),
  'bare Proxy': async () =>
    reading(read, ({ lines }) => ({
      lines: new Proxy(lines, { get: (target, key) => target[key] }),
    }))(await load('zod-compiled')),
  'plain array': async () => reading(read)(await load('zod-compiled')),
});

/** Times `read` on the customers of a library. It must give the instant of `createdAt`. */
async function readingDatetime(module, read) {
  const { records, parse } = onCustomers(await load(module));
  const parsed = records.map((data) => parse(data));
  assert.deepEqual(
    parsed.map((one) => read(one).getTime()),
    records.map(({ createdAt }) => Date.parse(createdAt)),
  );
  return timeEach(parsed, read);
}

/** The bytes of what `make` gives for a record of `shape`. It must not hand back its input. */
function weighing(shape, make) {
  const records = goodRecords(shape, COUNT);
  assert.notEqual(make(records[0]), records[0]);
  assert.deepEqual(JSON.parse(JSON.stringify(make(records[0]))), records[0]);
  return bytesEach((index) => make(records[index % COUNT]), 10_000);
}

/** Copies a record as an object literal in a program's source does. */
const literalOf = (shape) =>
  new Function('data', `return { ${Object.keys(shape).map((name) => `${name}: data.${name}`)} }`);

function memory(width) {
  const shape = wide(width);
  const { subjects, ...common } = measure(
    `memory-${width}`,
    `Memory of an instance with ${width} fields`,
    undefined,
    (library) => weighing(shape, library.parserOf(() => shape).parse),
  );
  return {
    ...common,
    unit: 'B',
    launches: 1,
    rounds: 3,
    note: 'Without the strings, which the instances share. The plain object is an object literal.',
    subjects: { ...subjects, 'plain object': () => weighing(shape, literalOf(shape)) },
    targets: [{ subject: 'attrium', against: ['plain object'], atMost: 1.15 }, AIM],
  };
}

export default [
  measure('text-row', '`parseText` of a row of five columns', 1.25, parsingText, {
    note: 'Zod uses `z.coerce`, and Sury `S.to`. Both read any text that `Number` reads.',
  }),
  measure('customer', '`parse`, a customer of 16 fields', 1, parsingCustomers(), {
    note:
      'A uuid, an email address, a URL, a day, two timestamps, two optionals, a default, a list, ' +
      'a dict and a child. Each library has its own idea of the formats.',
  }),
  measure('customer-reject', 'The same, refusing unknown keys', 1, parsingCustomers('reject')),
  measure('events', '`parse`, a list of 20 events in a tagged union', 1.25, parsing(feed)),
  measure(
    'wide',
    '`parse`, 40 plain fields',
    1.25,
    parsing(() => wide(40)),
  ),
  measure(
    'children',
    '`parse`, a parent with ten children of six cheap checks',
    1.15,
    parsing((child) => shelfOf(child(cheap).model, cheap)),
  ),
  measure(
    'order',
    '`parse`, an order of 50 lines under an invariant that reads them',
    1.5,
    (library) => {
      const { records, parse } = onOrders(library, fitsOneVan);
      return timeEach(records, parse);
    },
  ),
  measure('order-sum', 'Parsing an order of 50 lines and summing them', 2, summing()),
  {
    name: 'order-sum-invariant',
    title: 'The same, with the invariant',
    unit: 'ns',
    subjects: subjectsOf({ ...LIBRARIES, Zod: 'zod' }, summing(fitsOneVan)),
    targets: [{ subject: 'attrium', against: ['Zod'], atMost: 1 }, AIM],
  },
  ...READERS.map(([name, what, read]) =>
    measure(`list-${name}`, `${what} over 50 items`, 2, reading(read)),
  ),
  {
    name: 'list-spread',
    title: 'Spreading 50 items into an array',
    unit: 'ns',
    note: 'V8 copies a real array at once, and takes any Proxy item by item. `slice()` is the quick way.',
    subjects: besideProxy(({ lines }) => [...lines].length),
  },
  {
    name: 'list-index',
    title: 'An index loop over 50 items',
    unit: 'ns',
    note: 'The bare Proxy is around a plain array, and its `get` trap only passes the read on.',
    subjects: besideProxy(countByIndex),
    targets: [{ subject: 'attrium', against: ['bare Proxy'], atMost: 1.25, aim: true }],
  },
  {
    name: 'read-datetime',
    title: 'Reading a `datetime`',
    unit: 'ns',
    note: 'The peers keep the text, so their users call `new Date(text)`.',
    subjects: {
      attrium: () => readingDatetime('attrium', (one) => one.createdAt),
      'new Date(text)': () => readingDatetime('zod-compiled', (one) => new Date(one.createdAt)),
    },
    targets: [{ subject: 'attrium', against: ['new Date(text)'], atMost: 1.25 }],
  },
  measure('stringify', '`JSON.stringify` of the customer', 1.25, (library) => {
    const { records, parse } = onCustomers(library);
    const parsed = records.map((data) => parse(data));
    return timeEach(parsed, (one) => JSON.stringify(one));
  }),
  memory(40),
  memory(200),
];
